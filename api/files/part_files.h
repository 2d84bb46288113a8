#pragma once

#include "api/internals.h"
#include "sim/part/part.h"

namespace millscape {

/// As `run_outcome` and `live_page`, for a scene with a program.
Outcome part_outcome(Part& part, const std::string& scene_name, const std::filesystem::path& folder,
                     const RunOptions& options);
std::string live_part_page(Part& part, const std::string& scene_name);

}  // namespace millscape
