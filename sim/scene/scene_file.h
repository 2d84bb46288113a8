#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "sim/scene/scene.h"

namespace millscape {

/// Reads a scene from TOML text. Each override is KEY=VALUE, where a number in the key counts list items
/// from 1: "cutter.runout.2=0.01". `path` names the text in errors, and places the files that it refers to.
/// Throws InputError.
Scene parse_scene(std::string_view text, const std::vector<std::string>& overrides = {},
                  const std::filesystem::path& path = "scene");

}  // namespace millscape
