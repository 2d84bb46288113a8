#pragma once

#include "sim/io/json.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A scene with the keys of its file, in mm and degrees and with defaults filled in.
Json scene_json(const Scene& scene);

/// The same as a scene file, which needs no other file and reads back as the same scene.
std::string scene_toml(const Scene& scene);

/// The scene that the text of a report holds, as TOML. Throws InputError.
std::string toml_in_report(const std::string& report, const std::string& name);

}  // namespace millscape
