#pragma once

#include "sim/scene/scene.h"
#include "sim/scene/scene_table.h"
#include "sim/scene/tool_library.h"

namespace millscape {

/// A tool's description from a library, if that has it, or else from the program's comments. `name` picks one
/// of the library's tools, whatever its number. Throws InputError if several could be meant.
DescribedTool find_description(const ProgramTool& tool, const std::vector<DescribedTool>& library,
                               const std::optional<std::string>& name, std::string& source);

/// Fills in the keys that a cutter needs and its description lacks, and lists them as assumed.
void complete(DescribedTool& tool);

/// "tool 3", or "the tool" for a program that names none.
std::string tool_called(std::optional<int> number);

/// Finds a cutter for each tool that the program's uses need. It sets the program's tools, and returns a cut
/// for each.
std::vector<Cut> read_tools(SceneTable& root, SceneTable& section, const std::filesystem::path& folder,
                            Program& program);

}  // namespace millscape
