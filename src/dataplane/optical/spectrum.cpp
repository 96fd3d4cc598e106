#include "dataplane/optical/spectrum.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace coppice {

void Spectrum::light(LinkId link, std::optional<std::size_t> wavelength, const std::string& user) {
  const auto fail = [&](const std::string& problem) {
    problems_.add(fmt::format("{}: the fibre from {} to {} {}", user,
                              quote(topology_.name(topology_.tail(link))),
                              quote(topology_.name(topology_.head(link))), problem));
  };
  const std::size_t needed = std::max(++lit_[link], wavelength.value_or(0) + 1);
  used_ = std::max(used_, needed);
  if (wavelength) {
    const auto [held, fresh] = users_.try_emplace({link, *wavelength}, user);
    if (!fresh) return fail(fmt::format("already carries wavelength {}, for {}", *wavelength, held->second));
  }
  if (wavelengths_ && needed > *wavelengths_)
    fail(fmt::format("has only {}, and this needs {}", counted(*wavelengths_, "wavelength"), needed));
}

}  // namespace coppice
