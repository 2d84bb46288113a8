#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "millscape/monitor.h"
#include "millscape/report.h"

namespace millscape {

struct PathOptions {
  std::string units{};                       ///< "mm" or "inch", for a program that states none.
  std::optional<double> rapid_mm_per_min{};  ///< Without it, the time leaves out the rapid moves.
};

/// The lengths, extent, time and tools of a G-code program, with no cutter compensation.
Report program_path(const std::filesystem::path& file, const PathOptions& options = {},
                    const Monitor& monitor = {});

struct ProgramSceneOptions {
  std::string units{};            ///< "mm" or "inch", for a program that states none.
  std::filesystem::path tools{};  ///< A tool library of Fusion or FreeCAD.
};

/// Writes a scene for a program, with the tools that were found and a guess at the stock. Its notes say what
/// was assumed. No file is ever overwritten.
Report write_program_scene(const std::filesystem::path& program, const std::filesystem::path& file,
                           const ProgramSceneOptions& options = {});

}  // namespace millscape
