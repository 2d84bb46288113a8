#include "sim/scene/program_draft.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/files/input.h"
#include "sim/scene/scene_json.h"
#include "sim/scene/tool_reader.h"

namespace millscape {
namespace {

/// A comment ends with its line, whatever a program's text holds.
std::string comment_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 127; }, ' ');
  return "# " + text + '\n';
}

/// Returns its radius, as far as that is known.
double draft_tool(ProgramTool written, const std::vector<DescribedTool>& library, ProgramDraft& draft) {
  std::string source;
  DescribedTool tool;
  try {
    tool = find_description(written, library, std::nullopt, source);
  } catch (const InputError& error) {
    tool = described_by_comment(written);
    source = "comment";
    draft.to_check.push_back(fmt::format("The library {}.", error.what()));
  }
  if (tool.cutter.is_null() && tool.refusal.empty() && written.likely_diameter) {
    written.diameter = written.likely_diameter;
    if (lower_case(written.description).find("ball") != std::string::npos)
      written.corner_radius = *written.diameter / 2;
    tool = described_by_comment(written);
    tool.assumed.insert(tool.assumed.begin(),
                        fmt::format("a diameter of {:g} mm, from its name", *written.diameter));
  }
  const bool is_known = !tool.cutter.is_null();
  if (is_known) complete(tool);
  const std::string remark =
      is_known ? fmt::format("For {}, the {} gives the rest, but these are assumed: {}.",
                             tool_called(written.number), source, fmt::join(tool.assumed, "; "))
               : fmt::format("Give the diameter and the teeth of {}: {}.", tool_called(written.number),
                             tool.refusal.empty() ? "the program does not describe it" : tool.refusal);
  draft.to_check.push_back(remark);
  Json keys = Json::object();
  if (written.number) keys["number"] = *written.number;
  if (!tool.name.empty()) keys["name"] = as_utf8(tool.name);
  keys.update(tool.mounting);
  keys["cutter"] = is_known ? tool.cutter : Json::object();
  const std::string tables = toml_of({{"program", {{"tool", Json::array({keys})}}}});
  draft.toml += '\n' + comment_line(remark) + tables.substr(tables.find("[[")) +
                (is_known ? "" : "# diameter = 10\n# teeth = 2\n");
  return is_known ? tool.cutter["diameter"].get<double>() / 2 : 0;
}

std::string corner_text(const Vec3& corner) {
  return fmt::format("[{:g}, {:g}, {:g}]", corner.x() + 0.0, corner.y() + 0.0, corner.z() + 0.0);
}

/// Most programs count Z from the stock's top. Otherwise that is taken to be as high as any feed goes
/// sideways.
double likely_top(const ToolPath& path) {
  Interval levels{1e300, -1e300};
  for (const ToolUse& use : path.uses) {
    for (const ProgramMove& move : use.moves) {
      if (move.is_rapid) continue;
      levels[0] = std::min(levels[0], move.bounds().min().z());
      if (move.arc || move.from.head<2>() != move.to.head<2>()) levels[1] = std::max(levels[1], move.to.z());
    }
  }
  return levels[0] < 0 ? 0 : std::ceil(std::max(levels[0], levels[1]) + 0.5);
}

}  // namespace

ProgramDraft draft_scene(const ToolPath& path, const std::string& file, const std::string& units,
                         const std::vector<DescribedTool>& library) {
  ProgramDraft draft{"# Lengths are in mm. The manual's page on programs explains each key.\n\n" +
                         toml_of({{"program", {{"file", file}}}}),
                     path.notes};
  if (!units.empty()) draft.toml += fmt::format("units = \"{}\"\n", units);
  const double top = likely_top(path);
  std::map<std::optional<int>, double> radii;
  Box reached;
  for (const ToolUse& use : path.uses) {
    for (const ProgramMove& move : use.moves) {
      if (move.is_rapid) continue;
      if (!radii.contains(use.tool.number)) radii[use.tool.number] = draft_tool(use.tool, library, draft);
      const Vec3 aside = Vec3(1, 1, 0) * (radii[use.tool.number] + 2);
      if (const Box box = move.bounds(); box.min().z() < top)
        reached.extend(box.min() - aside).extend(box.max() + aside);
    }
  }
  if (reached.isEmpty()) throw InputError(file + ": the program has no feed move, so it cuts nothing");
  const Vec3 from = (reached.min() - 2 * Vec3::UnitZ()).array().floor();
  const Vec3 to(std::ceil(reached.max().x()), std::ceil(reached.max().y()), top);
  const std::string remark = fmt::format(
      "The stock is a guess: a block round all that the tools reach, with its top at Z = {:g}. Give the true "
      "one, or moves that start beside it will cut or hit it.",
      top);
  draft.to_check.push_back(remark);
  draft.toml += fmt::format("\n{}[stock]\nfrom = {}\nto = {}\n", comment_line(remark), corner_text(from),
                            corner_text(to));
  draft.toml +=
      "\n# For the tooth marks at a place:\n# [[probe]]\n# name = \"wall\"\n# at = [0, 0, 0]\n# size = [4, "
      "2]\n"
      "\n# For the loads along the program:\n# [material]\n# name = \"C45\"\n";
  return draft;
}

}  // namespace millscape
