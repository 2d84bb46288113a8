#pragma once

#include "api/files/run_output.h"

namespace millscape {

/// Throws InputError if a STEP file would be past all use.
void check_step_size(Simulation& simulation);

/// The files that go to CAD. Each first warns if it will be too large for that.
void write_stl_solid(RunOutput& run);
void write_stl_chips(RunOutput& run);
void write_step_solid(RunOutput& run);
void write_step_sheet(RunOutput& run);
/// Of a probe on a program's part, whose object in the report then describes it.
void write_probe_sheet(RunOutput& run, const std::string& name, Json& owner);

void warn_of_crossings(Json& report, const std::string& name, size_t triangles);

}  // namespace millscape
