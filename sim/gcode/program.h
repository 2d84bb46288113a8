#pragma once

#include <filesystem>
#include <map>

#include "sim/gcode/tool_path.h"

namespace millscape {

/// They end a loop that has no end, before time or memory runs out.
struct ProgramLimits {
  int lines_run = 10'000'000;
  int moves = 2'000'000;
};

/// What the machine knows beside the program.
struct ProgramSetup {
  std::optional<double> mm_per_unit{};  ///< Until the program states its own.
  std::string unit_advice = "--units mm or --units inch";
  std::map<int, Vec3> work_offsets{};  ///< By `work_offset_named`.
};

/// From the word that a command takes: "mm", "inch" or none. Throws InputError.
ProgramSetup setup_with_units(const std::string& units);

/// The number of a work offset such as "G55" or "G54.1 P3".
std::optional<int> work_offset_named(std::string_view name);

/// The moves of a three-axis G-code program, with cutter compensation marked but not applied. Throws
/// InputError, with the line, for whatever might move the tool and is not understood.
ToolPath parse_program(std::string_view text, const std::string& name, const ProgramSetup& setup = {},
                       const ProgramLimits& limits = {});
/// The same for a file, which must move the tool.
ToolPath read_program(const std::filesystem::path& file, const ProgramSetup& setup);

}  // namespace millscape
