#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/blanks/solid.h"
#include "sim/gcode/tool_path.h"

namespace millscape {

/// A file of a solid.
struct SolidFile {
  std::filesystem::path path;  ///< Absolute.
  std::optional<std::string> unit;
  std::shared_ptr<const Solid> solid;
};

/// What the control's D offsets hold.
enum class Compensation { radius, wear };
inline const std::vector<std::string_view> kCompensationWords{"radius", "wear"};

/// A tool as a program uses it, but for its cutter.
struct MountedTool {
  std::optional<int> number{};
  std::string name{};
  std::string source{};  ///< Where its description came from: scene, library, comment or cutter.
  /// What does not cut: a shank from a height up, and the holder from the cutter's overhang up.
  std::optional<double> shank_diameter{};
  std::optional<double> shoulder_length{};
  std::optional<double> holder_diameter{};
  double radius_offset = 0;
  double length_offset = 0;
};

/// A G-code program, and how it is run.
struct Program {
  std::filesystem::path file;  ///< Absolute.
  std::optional<std::string> units;
  std::map<std::string, Vec3> work_offsets;
  std::optional<Compensation> compensation;  ///< As it was given, or as it was assumed if it is used.
  std::optional<double> spindle_speed_rpm;
  std::optional<double> rapid_mm_per_min;
  std::int64_t seed = 0;

  /// One for each of the scene's cuts, which hold their cutters.
  std::vector<MountedTool> tools;
  /// Of the tool's tip, with all offsets applied.
  std::vector<ToolUse> uses;
  /// For each use, an index into `tools`; or −1 if it has none, and cuts nothing.
  std::vector<int> use_tools;

  Box stock;
  std::optional<SolidFile> design;
  double design_tolerance = 0;
  /// Whether the scene asks for the map of the finish.
  bool maps_finish = false;
  std::optional<double> finish_limit;
  int finish_samples = 0;

  std::vector<std::string> notes;     ///< What had to be assumed ...
  std::vector<std::string> warnings;  ///< ... and where that may well be wrong.
};

}  // namespace millscape
