#pragma once

#include <string>

#include "sim/io/json.h"
#include "sim/simulation.h"

namespace millscape {

/// The parts of a run's report, each of which works out only what it needs. See docs/results.md.
Json surface_json(Simulation& simulation);
Json roughness_json(Simulation& simulation);
Json areal_json(Simulation& simulation);
Json cells_json(Simulation& simulation, int cut);
Json chips_json(Simulation& simulation, int cut);

/// The whole report, but for what depends on the files that are written.
Json report_json(Simulation& simulation);

/// Every cell on the stock, with its place and sizes.
std::string cells_csv(Simulation& simulation);

}  // namespace millscape
