#pragma once

#include <set>

#include "api/internals.h"
#include "sim/simulation.h"

namespace millscape {

/// A run's report, after its files have been written. The page takes its title from `scene_name`.
Outcome run_outcome(Simulation& simulation, const std::string& scene_name,
                    const std::filesystem::path& folder, const RunOptions& options);

/// The body of a run's page, made quickly and with no files.
std::string live_page(Simulation& simulation, const std::string& scene_name, bool with_chips);

/// The words of `run_file_kinds` that the options ask for. Throws InputError.
std::set<std::string> wanted_kinds(const RunOptions& options);
void add_timings(const std::map<std::string, double>& timings_s, Json& report, Summary& summary);

}  // namespace millscape
