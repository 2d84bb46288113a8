#pragma once

#include <span>

#include "sim/passes/pass.h"

namespace millscape::bench {

/// The paper's method in OpenCASCADE: revolves each pass's edge and subtracts it. For down milling on
/// circular paths with no helix or eccentricity. Returns the volume that is left.
double revolve_and_subtract(const Box& stock, std::span<const Pass> passes);

}  // namespace millscape::bench
