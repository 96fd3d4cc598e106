// Whether any demand that waits for a destination could still be routed. Routing others uses up fibres, ports
// and room, and a new tour offers no way that its fibres and ports did not. So while nothing is freed, a
// destination with no prospect never gains one.
#pragma once
#include "grooming/layout.hpp"

namespace coppice {

/// It errs only towards true: it ignores wavelengths' colours, the limits on a tour, and ways that meet
/// themselves.
bool has_prospect(const Layout& layout, RouterId destination);

}  // namespace coppice
