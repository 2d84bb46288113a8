#pragma once

#include <filesystem>

#include "sim/scene/scene.h"
#include "sim/scene/scene_table.h"

namespace millscape {

/// Of a scene that has its cuts. A file is looked for from `folder`.
void read_stock(SceneTable& root, const std::filesystem::path& folder, Scene& scene);

/// Of a scene that has its stock.
double read_voxel(SceneTable& root, const Scene& scene);

/// Under a program. Returns the box round the stock, in the program's coordinates.
Box read_program_stock(SceneTable& root, const std::filesystem::path& folder, Scene& scene);

/// A file that a key names, beside the scene or as a setting gives it.
std::filesystem::path read_path(SceneTable& table, std::string_view key, const std::filesystem::path& folder);
/// From a table's `file` and `unit`.
SolidFile read_solid_file(SceneTable& table, const std::filesystem::path& folder);

}  // namespace millscape
