// The Tap-and-2-Split switch of Fernández's thesis (sec. 3.2): a tap, then a Mach-Zehnder interferometer.
#pragma once
#include <cstddef>

#include "optics/nodes.hpp"

namespace coppice {

struct Ta2sSwitch {
  double kappa1 = 0.5;  ///< The share that each coupler sends across.
  double kappa2 = 0.5;
  double arm_um = 100;
  double wavelength_um = 1.55;
  double tap = kTap;
  double mmi_db = 0.1;       ///< Of each of three.
  double kept_at_pi = 0.97;  ///< The driven arm's amplitude at a phase of pi; fitted to the published 0.7 dB.

  struct Shares {
    double bar;
    double cross;
  };
  /// Of the input power, when one arm's refractive index changes by `delta_n` (eqs. 3.5 and 3.6).
  [[nodiscard]] Shares transfer(double delta_n) const;
};

/// Eq. 3.1.
double mmi_length_um(double width_um, double refractive_index, double wavelength_um);

/// How many nodes in a row hear the signal, if each taps it and then loses `hop_db`.
std::size_t nodes_reached(double tap, double hop_db, double budget_db);

}  // namespace coppice
