#pragma once

#include "sim/files/json.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A scene with the keys of its file, in mm and degrees and with defaults filled in.
Json scene_json(const Scene& scene);

/// The same without the values that were only assumed, so that they stay so.
Json scene_file_json(const Scene& scene);

std::string toml_of(const Json& scene);

/// A scene file that reads back as the same scene. It names only programs and solids, by their full paths.
inline std::string scene_toml(const Scene& scene) { return toml_of(scene_file_json(scene)); }

/// The scene that the text of a report holds, as TOML. Throws InputError.
std::string toml_in_report(const std::string& report, const std::string& name);

}  // namespace millscape
