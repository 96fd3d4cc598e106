#include "optics/ta2s.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace coppice {

Ta2sSwitch::Shares Ta2sSwitch::transfer(double delta_n) const {
  const double phase = 2 * std::numbers::pi * delta_n * arm_um / wavelength_um;
  const double a = std::pow(kept_at_pi, std::abs(phase) / std::numbers::pi);
  const double kept = (1 - tap) * std::pow(10, -3 * mmi_db / 10);
  const double beat = 2 * std::sqrt(kappa1 * kappa2 * (1 - kappa1) * (1 - kappa2)) * a * std::cos(phase);
  return {kept * std::max((1 - kappa1) * (1 - kappa2) * a * a + kappa1 * kappa2 - beat, 0.0),
          kept * std::max((1 - kappa1) * kappa2 * a * a + kappa1 * (1 - kappa2) + beat, 0.0)};
}

double mmi_length_um(double width_um, double refractive_index, double wavelength_um) {
  return 2 * width_um * width_um * refractive_index / (3 * wavelength_um);
}

std::size_t nodes_reached(double tap, double hop_db, double budget_db) {
  const double spare_db = budget_db - loss_db(tap);
  return spare_db < 0 ? 0 : static_cast<std::size_t>(spare_db / hop_db) + 1;
}

}  // namespace coppice
