#include <fmt/format.h>

#include <map>

#include "api/internals.h"
#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/gcode/program.h"
#include "sim/version.h"

namespace millscape {
namespace {

constexpr size_t kMostProgramMebibytes = 64;
constexpr int kPathDigits = 9;

struct PathTotals {
  double feed_length = 0;
  double rapid_length = 0;
  double time_s = 0;  ///< Infinite once a move has no feed.
  Box fed{};

  void add(const ToolUse& use, std::optional<double> rapid_mm_per_min) {
    time_s += use.dwell_s;
    for (const ProgramMove& move : use.moves) {
      const double length = move.length();
      (move.is_rapid ? rapid_length : feed_length) += length;
      if (!move.is_rapid) fed.extend(move.bounds());
      if (const auto speed = move.is_rapid ? rapid_mm_per_min : move.feed_mm_per_min)
        time_s += 60 * length / *speed;
    }
  }

  [[nodiscard]] Json json() const {
    // A point of an arc that lies on an axis is not quite zero.
    const auto corner = [&](const Vec3& point) {
      const Vec3 tidy = (point * 1e6).array().round() / 1e6 + 0.0;
      return fed.isEmpty() ? Json() : Json{tidy.x(), tidy.y(), tidy.z()};
    };
    return {{"feed_length_mm", figure(feed_length, kPathDigits)},
            {"feed_from_mm", corner(fed.min())},
            {"feed_to_mm", corner(fed.max())},
            {"rapid_length_mm", figure(rapid_length, kPathDigits)},
            {"time_s", std::isfinite(time_s) ? figure(time_s) : Json()}};
  }
};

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
  if (!options.units.empty() && options.units != "mm" && options.units != "inch")
    throw InputError("--units: must be mm or inch");
  if (options.rapid_mm_per_min) within("--rapid", options.rapid_mm_per_min, 1, 1e6);
  const std::string name = as_utf8(file.string());
  ToolPath path =
      parse_program(text_of(read_bytes(file, kMostProgramMebibytes), name), name, mm_per_unit(options.units));
  PathTotals totals;
  for (const ToolUse& use : path.uses) totals.add(use, options.rapid_mm_per_min);
  if (totals.feed_length + totals.rapid_length == 0)
    throw InputError(name + ": the program never moves the tool");
  path.notes.push_back(
      fmt::format("The time is that of the feed moves{}. It leaves out acceleration and tool changes.",
                  options.rapid_mm_per_min ? ", rapid moves and dwells"
                                           : " and dwells; give --rapid to add the rapid moves"));

  Json document = new_report({{"file", name}});
  document.update(totals.json());
  document.update({{"tools", tools_json(path, options.rapid_mm_per_min)}, {"notes", path.notes}});
  return {document, path_summary(document)};
}

}  // namespace

Report program_path(const std::filesystem::path& file, const PathOptions& options, const Monitor& monitor) {
  return reported(monitor, [&] { return path_outcome(file, options); });
}

}  // namespace millscape
