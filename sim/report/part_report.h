#pragma once

#include "sim/files/json.h"
#include "sim/part/part.h"
#include "sim/report/summary.h"

/// The report of a scene with a program. See docs/programs.md.
namespace millscape {

/// The finish is mapped if the scene asks for that, or the caller does.
Json part_report(Part& part, bool with_finish = false);
Json path_probe_json(const Part& part, PathProbe& probe);

std::vector<std::string> part_notes(Part& part, const Json& report);
void add_path_probe_notes(const Part& part, const PathProbe& probe, const Json& json,
                          std::vector<std::string>& notes);
/// What a user must hear of even if they read nothing else.
std::vector<std::string> part_warnings(const Part& part, const Json& report);

Summary::Figures part_headline(const Json& report);
/// Without its probes and notes.
Summary part_summary(const Json& report);

/// A row for each place at which the loads were found, and for each sample of the finish.
std::string path_loads_csv(Part& part);
std::string finish_csv(Part& part);

}  // namespace millscape
