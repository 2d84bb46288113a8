#pragma once

#include "sim/scene/scene.h"
#include "sim/scene/scene_table.h"

namespace millscape {

/// Sets a scene's program, its cuts and its stock.
void read_program_scene(SceneTable& root, const std::filesystem::path& folder, Scene& scene);

}  // namespace millscape
