// Checks that a directed fibre carries each wavelength once. Light-trees and tours both go through this.
#pragma once
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "network/topology.hpp"
#include "support/problems.hpp"

namespace coppice {

class Spectrum {
 public:
  Spectrum(const Topology& topology, std::optional<std::size_t> wavelengths, Problems& problems)
      : topology_(topology),
        wavelengths_(wavelengths),
        problems_(problems),
        lit_(topology.link_count()),
        holders_(topology.link_count()) {}

  /// `user` names a tree or a tour in messages. With no wavelength, it takes any, through a converter.
  void light(LinkId link, std::optional<std::size_t> wavelength, const std::string& user);

  [[nodiscard]] const PerLink<std::size_t>& lit() const { return lit_; }
  /// One more than the highest wavelength in use, or the most on one fibre if that is more.
  [[nodiscard]] std::size_t wavelengths_used() const { return used_; }

 private:
  /// One more than the position in `users_` of who holds a wavelength, or 0.
  std::uint32_t& holder(LinkId link, std::size_t wavelength);

  const Topology& topology_;
  std::optional<std::size_t> wavelengths_;
  Problems& problems_;
  PerLink<std::size_t> lit_;
  std::vector<std::string> users_;
  PerLink<std::vector<std::uint32_t>> holders_;  ///< By wavelength.
  /// Those of wavelengths so far above the others on their link that a list would waste memory.
  std::map<std::pair<LinkId, std::size_t>, std::uint32_t> far_holders_;
  std::size_t used_ = 0;
};

}  // namespace coppice
