#pragma once

#include <vector>

#include "sim/metrology/calibration/calibration.h"
#include "sim/simulation.h"
#include "viz/web/plot.h"

namespace millscape {

/// Over a revolution: in total, for each tooth, and beside the same cutter with a smooth edge.
std::vector<Plot> force_plots(Simulation& simulation);

std::vector<Vec2> resultant_over_a_turn(Simulation& simulation);

/// The means against the feed, each record's revolution under the simulated one, and the part of each that
/// was used.
std::vector<Plot> calibration_plots(const Calibration& calibration, const std::vector<ForceRecord>& records);

}  // namespace millscape
