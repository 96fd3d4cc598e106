#include "dataplane/optical/spectrum.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.hpp"

namespace coppice {

std::uint32_t& Spectrum::holder(LinkId link, std::size_t wavelength) {
  if (const auto far = far_holders_.find({link, wavelength}); far != far_holders_.end()) return far->second;
  if (wavelength >= 16 * lit_[link]) return far_holders_[{link, wavelength}];
  if (holders_[link].size() <= wavelength) holders_[link].resize(wavelength + 1);
  return holders_[link][wavelength];
}

void Spectrum::light(LinkId link, std::optional<std::size_t> wavelength, const std::string& user) {
  const auto fail = [&](const std::string& problem) {
    problems_.add(fmt::format("{}: the fibre from {} to {} {}", user,
                              quote(topology_.name(topology_.tail(link))),
                              quote(topology_.name(topology_.head(link))), problem));
  };
  const std::size_t needed = std::max(++lit_[link], wavelength.value_or(0) + 1);
  used_ = std::max(used_, needed);
  if (wavelength) {
    std::uint32_t& held = holder(link, *wavelength);
    if (held != 0)
      return fail(fmt::format("already carries wavelength {}, for {}", *wavelength, users_[held - 1]));
    if (users_.empty() || users_.back() != user) users_.push_back(user);
    held = narrow(users_.size());
  }
  if (wavelengths_ && needed > *wavelengths_)
    fail(fmt::format("has only {}, and this needs {}", counted(*wavelengths_, "wavelength"), needed));
}

}  // namespace coppice
