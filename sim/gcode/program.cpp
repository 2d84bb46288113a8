#include "sim/gcode/program.h"

#include <algorithm>

#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/gcode/control.h"
#include "sim/gcode/flow.h"
#include "sim/gcode/tool_comments.h"

namespace millscape {
namespace {

ToolPath path_from(const gcode::Listing& listing, gcode::Control& control, int most_lines) {
  follow(listing, most_lines, [&](const gcode::Block& block) { control.run(block); });
  ToolPath path = std::move(control.path());
  const auto described = tools_in_comments(listing, control.cutting_unit());
  for (ToolUse& use : path.uses) {
    if (const auto found = described.find(use.tool.number.value_or(-1)); found != described.end())
      use.tool = found->second;
    if (!use.tool.diameter && !use.tool.likely_diameter)
      use.tool.likely_diameter = gcode::diameter_in(use.tool.description, control.cutting_unit());
  }
  return path;
}

}  // namespace

ToolPath parse_program(std::string_view text, const std::string& name, const ProgramSetup& setup,
                       const ProgramLimits& limits) {
  const gcode::Listing listing(text, name);
  gcode::Control usual(setup, false, limits.moves);
  try {
    return path_from(listing, usual, limits.lines_run);
  } catch (const InputError& error) {
    if (!usual.doubts_centres()) throw;
    // Some controls are set to take arcs' centres as absolute, and their programs do not say so.
    gcode::Control absolute(setup, true, limits.moves);
    try {
      ToolPath path = path_from(listing, absolute, limits.lines_run);
      path.notes.emplace_back(
          "I, J and K are taken as the coordinates of the arcs' centres, as with G90.1, since only then do "
          "all the arcs end on their circles.");
      return path;
    } catch (const InputError& other) {
      // The reading that got further is the likelier.
      if (other.place().line > error.place().line) throw;
    }
    throw;
  }
}

ProgramSetup setup_with_units(const std::string& units) {
  if (!units.empty() && units != "mm" && units != "inch") throw InputError("--units: must be mm or inch");
  return {mm_per_unit(units)};
}

ToolPath read_program(const std::filesystem::path& file, const ProgramSetup& setup) {
  constexpr size_t kMostMebibytes = 64;
  const std::string name = as_utf8(file.string());
  ToolPath path = parse_program(text_of(read_bytes(file, kMostMebibytes), name), name, setup);
  if (std::ranges::all_of(path.uses, [](const ToolUse& use) { return use.moves.empty(); }))
    throw InputError(name + ": the program never moves the tool");
  return path;
}

}  // namespace millscape
