#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/gcode/tool_path.h"

namespace millscape {

/// A tool as a library or a comment describes it.
struct DescribedTool {
  std::optional<int> number{};
  std::string name{};
  /// With the keys of a scene's [cutter], as far as they are known; or null, and the reason.
  Json cutter{};
  std::string refusal{};
  /// With the keys of a [[program.tool]], for the shank and the holder.
  Json mounting = Json::object();
  std::vector<std::string> assumed{};  ///< Each completes "assumed: ".
};

/// Fusion's .tools or .json, or FreeCAD's .fctl, whose bits are looked for from its path. Holders are left
/// out. Throws InputError.
std::vector<DescribedTool> parse_tool_library(const std::string& bytes, const std::filesystem::path& path);
std::vector<DescribedTool> read_tool_library(const std::filesystem::path& path);

/// Its cutter is null if the comments give no sure diameter.
DescribedTool described_by_comment(const ProgramTool& tool);

}  // namespace millscape
