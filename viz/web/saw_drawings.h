#pragma once

#include <vector>

#include "sim/formulas/saw.h"
#include "viz/web/plot.h"

namespace millscape {

/// A tooth from the side, and both hands from in front.
std::vector<Plot> saw_drawings(const SawTooth& tooth);

}  // namespace millscape
