#pragma once

#include "api/internals.h"
#include "sim/simulation.h"

namespace millscape {

/// A run's report, after its files have been written. The page takes its title from `scene_name`.
Outcome run_outcome(Simulation& simulation, const std::string& scene_name,
                    const std::filesystem::path& folder, const RunOptions& options);

}  // namespace millscape
