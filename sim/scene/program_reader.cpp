#include "sim/scene/program_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/number.h"
#include "sim/gcode/compensation.h"
#include "sim/gcode/program.h"
#include "sim/scene/stock_reader.h"
#include "sim/scene/tool_reader.h"

namespace millscape {
namespace {

void read_moves(SceneTable& section, const std::filesystem::path& folder, Program& program) {
  ProgramSetup setup{.unit_advice = R"(program.units = "mm" or "inch")"};
  if (section.has("units")) {
    program.units = section.row("units").words[section.word("units") % 2];
    setup.mm_per_unit = mm_per_unit(*program.units);
  }
  for (SceneTable& table : section.tables("offset")) {
    const std::string code = table.text("code").value_or("");
    const auto number = work_offset_named(code);
    if (!number) throw table.error("code", R"(must be a work offset, such as "G55" or "G54.1 P2")");
    program.work_offsets[code] = table.point("origin");
    if (!setup.work_offsets.try_emplace(*number, program.work_offsets[code]).second)
      throw table.error("code", "is that of an earlier [[program.offset]] too; keep one");
  }
  program.file = read_path(section, "file", folder);
  try {
    ToolPath path = read_program(program.file, setup);
    program.uses = std::move(path.uses);
    program.notes = std::move(path.notes);
  } catch (const InputError& error) {
    throw section.error("file", error.what());
  }
  program.file = std::filesystem::weakly_canonical(program.file);
}

std::vector<ToolUse> compensated_uses(const Program& program, const std::vector<Cut>& cuts,
                                      Compensation kind) {
  std::vector<ToolUse> uses = program.uses;
  for (size_t index = 0; index < uses.size(); ++index) {
    const int tool = program.use_tools[index];
    if (tool < 0) continue;
    uses[index].moves =
        compensated(uses[index].moves, program.tools[tool].radius_offset +
                                           (kind == Compensation::radius ? cuts[tool].cutter.radius() : 0));
  }
  return uses;
}

/// A path that was written for wear alone seldom leaves room for the whole radius.
void compensate(SceneTable& section, const std::vector<Cut>& cuts, Program& program) {
  if (section.has("compensation")) program.compensation = section.choice<Compensation>("compensation");
  const auto uses_any = [&](const auto& is_aside) {
    return std::ranges::any_of(program.uses,
                               [&](const ToolUse& use) { return std::ranges::any_of(use.moves, is_aside); });
  };
  if (!uses_any(&ProgramMove::side)) return;
  if (!program.compensation &&
      uses_any([](const ProgramMove& move) { return move.side != 0 && !move.stated_offset; })) {
    try {
      program.uses = compensated_uses(program, cuts, program.compensation.emplace(Compensation::radius));
      program.warnings.emplace_back(
          R"(G41 and G42 are taken to hold the tool aside by its whole radius. If the program's D offsets hold only the wear, set program.compensation = "wear")");
      return;
    } catch (const InputError& error) {
      program.compensation = Compensation::wear;
      program.warnings.push_back(fmt::format(
          R"(the D offsets of G41 and G42 are taken to hold only the wear, since a control would stop if they held the radius: {}. Set program.compensation to "wear" or "radius")",
          error.what()));
    }
  }
  try {
    program.uses = compensated_uses(program, cuts, program.compensation.value_or(Compensation::wear));
  } catch (const InputError& error) {
    throw section.error("file", error.what());
  }
}

void apply_settings(Program& program) {
  for (size_t index = 0; index < program.uses.size(); ++index) {
    const int tool = program.use_tools[index];
    const double lift = tool < 0 ? 0 : program.tools[tool].length_offset;
    for (ProgramMove& move : program.uses[index].moves) {
      if (move.speed_rpm == 0) move.speed_rpm = program.spindle_speed_rpm.value_or(0);
      move.from.z() += lift;
      move.to.z() += lift;
      if (move.arc && move.arc->axis != 2) move.arc->centre[1 - move.arc->axis] += lift;
    }
  }
}

}  // namespace

void read_program_scene(SceneTable& root, const std::filesystem::path& folder, Scene& scene) {
  for (const char* key : {"cut", "cuts", "window", "dynamics"}) {
    if (root.has(key)) throw root.error(key, "has no meaning beside a [program]; remove one of them");
  }
  SceneTable section = root.table("program");
  Program program;
  read_moves(section, folder, program);
  program.spindle_speed_rpm = section.optional_number("spindle_speed");
  program.rapid_mm_per_min = section.optional_number("rapid");
  program.seed = section.integer("seed");
  scene.cuts = read_tools(root, section, folder, program);
  compensate(section, scene.cuts, program);
  apply_settings(program);
  program.stock = read_program_stock(root, folder, scene);

  if (root.has("design")) {
    SceneTable design = root.table("design");
    program.design = read_solid_file(design, folder);
    program.design_tolerance = design.number("tolerance");
    if (!program.design->solid->bounds.intersects(program.stock))
      throw design.error(
          "file",
          "lies wholly outside the stock: it must have the program's coordinates and the right design.unit");
  }
  program.maps_finish = root.has("finish");
  SceneTable finish = root.table("finish");
  program.finish_limit = finish.optional_number("limit");
  program.finish_samples = static_cast<int>(finish.integer("samples"));
  scene.program = std::make_shared<const Program>(std::move(program));
}

}  // namespace millscape
