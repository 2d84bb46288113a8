#pragma once

#include "cli/outputs.h"

namespace millscape::cli {

/// The files that go to CAD. Each first warns if it will be too large for that.
void write_stl_solid(RunOutput& run);
void write_step_solid(RunOutput& run);
void write_step_sheet(RunOutput& run);

}  // namespace millscape::cli
