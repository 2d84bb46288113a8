#pragma once

#include <string>
#include <vector>

#include "sim/gcode/tool_path.h"
#include "sim/scene/tool_library.h"

namespace millscape {

/// A scene to start from, with what a program and a library say and what had to be assumed.
struct ProgramDraft {
  std::string toml;
  std::vector<std::string> to_check;
};

/// `file` is the program's as the scene is to name it. Throws InputError.
ProgramDraft draft_scene(const ToolPath& path, const std::string& file, const std::string& units,
                         const std::vector<DescribedTool>& library);

}  // namespace millscape
