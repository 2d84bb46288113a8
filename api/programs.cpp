#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "api/internals.h"
#include "sim/files/input.h"
#include "sim/gcode/program.h"
#include "sim/report/path_totals.h"
#include "sim/version.h"

namespace millscape {
namespace {

/// Each tool that makes a feed move, in the order of first use.
Json tools_json(const ToolPath& path, std::optional<double> rapid_mm_per_min) {
  std::vector<const ProgramTool*> tools;
  std::map<std::optional<int>, PathTotals> totals;
  for (const ToolUse& use : path.uses) {
    if (!totals.contains(use.tool.number)) tools.push_back(&use.tool);
    totals[use.tool.number].add(use, rapid_mm_per_min);
  }
  const auto if_known = [](std::optional<double> size) { return size ? figure(*size) : Json(); };
  Json rows = Json::array();
  for (const ProgramTool* tool : tools) {
    if (totals[tool->number].fed.isEmpty()) continue;
    rows.push_back({{"number", tool->number ? Json(*tool->number) : Json()},
                    {"description", tool->description},
                    {"diameter_mm", if_known(tool->diameter)},
                    {"corner_radius_mm", if_known(tool->corner_radius)}});
    rows.back().update(totals[tool->number].json());
  }
  return rows;
}

Summary path_summary(const Json& document) {
  Summary::Figures figures{{"feed moves", value_text(document["feed_length_mm"], "{:.1f}"), "mm"},
                           {"rapid moves", value_text(document["rapid_length_mm"], "{:.1f}"), "mm"},
                           {"time", value_text(document["time_s"], "{:.1f}"), "s"}};
  if (document["tools"].empty()) return Summary().add(figures).add_notes(document);
  for (int axis = 0; axis < 3; ++axis) {
    const double from = document["feed_from_mm"][axis];
    const double to = document["feed_to_mm"][axis];
    figures.push_back({fmt::format("extent in {}", "XYZ"[axis]), fmt::format("{:.3f}", to - from), "mm",
                       fmt::format("the feed moves reach from {:.3f} to {:.3f}", from, to)});
  }
  return Summary()
      .add(figures)
      .add_table(document["tools"], {{"tool", "number", "{:.0f}"},
                                     {"diameter mm", "diameter_mm"},
                                     {"corner mm", "corner_radius_mm"},
                                     {"feed mm", "feed_length_mm", "{:.1f}"},
                                     {"time s", "time_s", "{:.1f}"},
                                     {"description", "description"}})
      .add_notes(document);
}

Outcome path_outcome(const std::filesystem::path& file, const PathOptions& options) {
  if (options.rapid_mm_per_min) within("--rapid", options.rapid_mm_per_min, 1, 1e6);
  ToolPath path = read_program(file, setup_with_units(options.units));
  PathTotals totals;
  int compensated_line = 0;
  for (const ToolUse& use : path.uses) {
    totals.add(use, options.rapid_mm_per_min);
    const auto aside = std::ranges::find_if(use.moves, &ProgramMove::side);
    if (compensated_line == 0 && aside != use.moves.end()) compensated_line = aside->line;
  }
  if (compensated_line > 0)
    path.notes.push_back(fmt::format(
        "Cutter compensation is left out, so this is the path as it is written (first on line {}).",
        compensated_line));
  path.notes.push_back(time_note(options.rapid_mm_per_min.has_value(), "--rapid"));

  Json document = new_report({{"file", as_utf8(file.string())}});
  document.update(totals.json());
  document.update({{"tools", tools_json(path, options.rapid_mm_per_min)}, {"notes", path.notes}});
  return {document, path_summary(document)};
}

}  // namespace

Report program_path(const std::filesystem::path& file, const PathOptions& options, const Monitor& monitor) {
  return reported(monitor, [&] { return path_outcome(file, options); });
}

}  // namespace millscape
