#pragma once

#include "sim/gcode/tool_path.h"

namespace millscape {

/// They end a loop that has no end, before time or memory runs out.
struct ProgramLimits {
  int lines_run = 10'000'000;
  int moves = 2'000'000;
};

/// The moves of a three-axis G-code program, with no cutter compensation. `mm_per_unit` holds until the
/// program states its own. Throws InputError, with the line, for whatever might move the tool and is not
/// understood.
ToolPath parse_program(std::string_view text, const std::string& name, std::optional<double> mm_per_unit = {},
                       const ProgramLimits& limits = {});

}  // namespace millscape
