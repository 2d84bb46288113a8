#pragma once

#include <optional>

#include "sim/scene/scene.h"

namespace millscape {

/// The pitches of the helices that a wall's chip spans; with a whole number, the torque is even. Nothing for
/// a raster, a face cut, a file's solid or unlike helix angles, or where earlier cuts have left the flutes no
/// one depth of material to take.
std::optional<double> uniformity(const Scene& scene, int cut);

}  // namespace millscape
