#pragma once

#include <vector>

#include "sim/mesh/mesh.h"
#include "sim/passes/toolpath.h"

namespace millscape {

/// What one tooth takes, undeformed, in one revolution of steady cutting.
struct Chip {
  double volume = 0;
  int pieces = 0;
  double greatest_thickness = 0;
};

/// For each tooth of one of the scene's cuts.
std::vector<Chip> measure_chips(const Scene& scene, const Toolpath& toolpath, int cut);

/// A chip where it is cut, in the middle of the stock: a closed shell for each piece, facing outwards.
/// Empty if the tooth cuts nothing. Its points come in pairs, on either side of the chip.
Mesh chip_solid(const Scene& scene, const Toolpath& toolpath, int cut, int tooth);

}  // namespace millscape
