#include "sim/scene/tool_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/scene/cutter_reader.h"
#include "sim/scene/scene_json.h"
#include "sim/scene/stock_reader.h"
#include "sim/scene/toml_text.h"

namespace millscape {
namespace {

constexpr int kAssumedTeeth = 2;
constexpr double kAssumedCoreRatio = 0.8;

/// As far as a comment's decimals can tell.
bool is_same_size(const Json& cutter, double diameter, double corner_radius) {
  return std::abs(cutter.value("diameter", 0.0) - diameter) < 0.005 * diameter &&
         std::abs(cutter.value("corner_radius", 0.0) - corner_radius) < 0.005 * diameter;
}

void read_mounting(SceneTable& table, MountedTool& tool) {
  for (const auto& [key, size] : {std::pair("shank_diameter", &tool.shank_diameter),
                                  {"shoulder_length", &tool.shoulder_length},
                                  {"holder_diameter", &tool.holder_diameter}}) {
    if (table.has(key)) *size = table.number(key);
  }
  tool.radius_offset = table.number("radius_offset");
  tool.length_offset = table.number("length_offset");
}

class ToolReader {
 public:
  ToolReader(SceneTable& root, SceneTable& section, std::filesystem::path folder, Program& program)
      : section_(section), folder_(std::move(folder)), program_(program), tables_(section.tables("tool")) {
    if (root.has("cutter")) read_cutter(root, folder_, usual_.emplace());
    for (SceneTable& table : tables_) {
      const auto number = table.optional_integer("number");
      if (std::ranges::find(numbers_, number) != numbers_.end())
        throw table.error("number", "is that of an earlier [[program.tool]] too; keep one");
      numbers_.push_back(number);
    }
    if (!section.has("tools")) return;
    const std::filesystem::path path = read_path(section, "tools", folder_);
    try {
      library_ = read_tool_library(path);
    } catch (const InputError& error) {
      throw section.error("tools", error.what());
    }
  }

  std::vector<Cut> read() {
    const auto feeds = [](const ToolUse& use) {
      return !std::ranges::all_of(use.moves, &ProgramMove::is_rapid);
    };
    for (const ToolUse& use : program_.uses) {
      if (feeds(use) && index_of(use.tool.number) < 0) add(use.tool);
    }
    // A tool that only makes rapid moves matters only if it is known.
    for (const ToolUse& use : program_.uses) {
      const bool is_known =
          table_of(use.tool.number) != nullptr || (usual_ && (use.tool.number || cuts_.empty()));
      if (index_of(use.tool.number) < 0 && !use.moves.empty() && is_known) add(use.tool);
      program_.use_tools.push_back(index_of(use.tool.number));
    }
    if (cuts_.empty()) throw section_.error("file", "makes only rapid moves, with no known tool");
    for (const auto& number : numbers_) {
      if (index_of(number) < 0)
        program_.warnings.push_back(
            fmt::format("the scene describes {}, which the program never moves",
                        number ? tool_called(static_cast<int>(*number)) : "a tool with no number"));
    }
    return std::move(cuts_);
  }

 private:
  [[nodiscard]] int index_of(std::optional<std::int64_t> number) const {
    const auto found =
        std::ranges::find_if(program_.tools, [&](const MountedTool& tool) { return tool.number == number; });
    return found != program_.tools.end() ? static_cast<int>(found - program_.tools.begin()) : -1;
  }

  SceneTable* table_of(std::optional<std::int64_t> number) {
    const auto found = std::ranges::find(numbers_, number);
    return found != numbers_.end() ? &tables_[found - numbers_.begin()] : nullptr;
  }

  void add(const ProgramTool& written) {
    SceneTable* table = table_of(written.number);
    const auto name = table != nullptr ? table->text("name") : std::nullopt;
    MountedTool tool{written.number, name.value_or(written.description), "scene"};
    Cut cut;
    if (table != nullptr && table->has("cutter")) {
      read_cutter(*table, folder_, cut);
    } else {
      cut = described_elsewhere(written, name, tool);
    }
    if (table != nullptr) read_mounting(*table, tool);
    cut.tool_name = tool_called(written.number);
    if (tool.holder_diameter && !cut.shank)
      throw section_.error(
          "tool",
          fmt::format("gives {} a holder_diameter, which needs its cutter's overhang", cut.tool_name));
    if (tool.shank_diameter && !tool.shoulder_length && !cut.cutter.flute_length)
      throw section_.error(
          "tool",
          fmt::format("gives {} a shank_diameter, which needs a shoulder_length or its cutter's flute_length",
                      cut.tool_name));
    if (written.diameter && std::abs(*written.diameter / cut.cutter.diameter - 1) > 0.005)
      program_.warnings.push_back(
          fmt::format("{} is cut with the {}'s diameter of {:g} mm, but the program's comment says {:g} mm",
                      cut.tool_name, tool.source, cut.cutter.diameter, *written.diameter));
    program_.tools.push_back(tool);
    cuts_.push_back(cut);
  }

  Cut described_elsewhere(const ProgramTool& written, const std::optional<std::string>& name,
                          MountedTool& tool) {
    const std::string called = tool_called(written.number);
    DescribedTool found;
    try {
      found = find_description(written, library_, name, tool.source);
    } catch (const InputError& error) {
      throw section_.error("tools", error.what());
    }
    const bool is_comment = tool.source == "comment";
    if (usual_ && is_comment && found.refusal.empty() &&
        (found.cutter.is_null() ||
         (is_same_size(found.cutter, usual_->cutter.diameter, usual_->cutter.corner_radius) &&
          !found.cutter.contains("corner_chamfer")))) {
      tool.source = "cutter";
      const auto is_another = [&](const ToolUse& use) {
        return use.tool.number && use.tool.number != written.number;
      };
      if (std::ranges::any_of(program_.uses, is_another) || !library_.empty())
        program_.notes.push_back(fmt::format("The scene's [cutter] serves as {}.", called));
      return *usual_;
    }
    if (found.cutter.is_null())
      throw section_.error(
          "tool",
          fmt::format("is missing for {}{}: {}. Give it a [[program.tool]] with a [program.tool.cutter]{}",
                      called,
                      found.name.empty() ? "" : fmt::format(" ({})", shortened(found.name, kMostQuoted)),
                      found.refusal.empty() ? "nothing says for certain what size it is" : found.refusal,
                      found.refusal.empty() ? ", or give the scene a [cutter]" : ""));
    if (usual_ && is_comment) {
      found.cutter.update({{"teeth", usual_->cutter.teeth}, {"helix", usual_->cutter.mean_helix_deg()}});
      found.assumed.emplace_back("the teeth and the helix of the scene's [cutter], which has another shape");
    }
    complete(found);
    tool.name = found.name;
    program_.notes.push_back(
        fmt::format("{} is taken from the {}. Assumed: {}.",
                    written.number ? fmt::format("Tool {}", *written.number) : "The tool",
                    is_comment ? "program's comment" : "library", fmt::join(found.assumed, "; ")));
    return cut_from(found, tool);
  }

  /// The keys are checked as a scene's own would be.
  Cut cut_from(const DescribedTool& found, MountedTool& tool) {
    Json keys = found.mounting;
    keys["cutter"] = found.cutter;
    try {
      const toml::table parsed =
          parse_toml(toml_of({{"program", {{"tool", Json::array({keys})}}}}), "its description");
      SceneTable own = SceneTable(parsed, "its description").table("program").tables("tool").front();
      Cut cut;
      read_cutter(own, folder_, cut);
      read_mounting(own, tool);
      return cut;
    } catch (const InputError& error) {
      throw section_.error("tool", fmt::format("is missing for {}, which cannot be as the {} has it ({})",
                                               tool_called(tool.number), tool.source, error.what()));
    }
  }

  SceneTable& section_;
  std::filesystem::path folder_;
  Program& program_;
  std::vector<SceneTable> tables_;
  std::vector<std::optional<std::int64_t>> numbers_;  ///< Of those.
  std::optional<Cut> usual_;
  std::vector<DescribedTool> library_;
  std::vector<Cut> cuts_;
};

}  // namespace

DescribedTool find_description(const ProgramTool& tool, const std::vector<DescribedTool>& library,
                               const std::optional<std::string>& name, std::string& source) {
  DescribedTool commented = described_by_comment(tool);
  std::vector<const DescribedTool*> found;
  for (const DescribedTool& entry : library) {
    if (name ? entry.name == *name : tool.number && entry.number == tool.number) found.push_back(&entry);
  }
  if (name && !library.empty() && found.empty())
    throw InputError(fmt::format("has no tool named '{}'", shortened(*name, kMostQuoted)));
  const auto differs = [&](const DescribedTool* entry) {
    return entry->cutter.is_null() || !is_same_size(entry->cutter, commented.cutter["diameter"],
                                                    commented.cutter.value("corner_radius", 0.0));
  };
  if (!commented.cutter.is_null() && !std::ranges::all_of(found, differs)) std::erase_if(found, differs);
  source = found.empty() ? "comment" : "library";
  if (found.empty()) return commented;
  const auto is_unlike = [&](const DescribedTool* entry) {
    return entry->cutter != found.front()->cutter || entry->mounting != found.front()->mounting;
  };
  if (const auto other = std::ranges::find_if(found, is_unlike); other != found.end())
    throw InputError(
        fmt::format("has {} tools that could be {}, such as '{}' and '{}': give it a [[program.tool]] with "
                    "its number and its name",
                    found.size(), tool_called(tool.number), shortened(found.front()->name, kMostQuoted),
                    shortened((*other)->name, kMostQuoted)));
  return *found.front();
}

void complete(DescribedTool& tool) {
  if (!tool.cutter.contains("teeth")) {
    tool.cutter["teeth"] = kAssumedTeeth;
    tool.assumed.push_back(fmt::format("{} teeth, on which the finish and the forces depend", kAssumedTeeth));
  }
  if (tool.cutter.contains("overhang")) {
    tool.cutter["core_ratio"] = kAssumedCoreRatio;
    tool.assumed.push_back(fmt::format("a core of {:g} diameters", kAssumedCoreRatio));
  }
  tool.assumed.push_back(
      fmt::format("{}no serration and no runout", tool.cutter.contains("helix") ? "" : "no helix, "));
}

std::string tool_called(std::optional<int> number) {
  return number ? fmt::format("tool {}", *number) : "the tool";
}

std::vector<Cut> read_tools(SceneTable& root, SceneTable& section, const std::filesystem::path& folder,
                            Program& program) {
  return ToolReader(root, section, folder, program).read();
}

}  // namespace millscape
