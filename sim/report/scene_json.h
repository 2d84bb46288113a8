#pragma once

#include "sim/report/json.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A scene with the keys of its file, in mm and degrees and with defaults filled in.
Json scene_json(const Scene& scene);

/// The same as a scene file, which needs no other file and reads back as the same scene.
std::string scene_toml(const Scene& scene);

}  // namespace millscape
