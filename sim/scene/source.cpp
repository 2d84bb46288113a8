#include "sim/scene/source.h"

#include <fmt/core.h>

#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"

namespace millscape {
namespace {

std::string scene_text(const std::filesystem::path& path) {
  std::string text = text_of(read_bytes(path, 64), path.string());
  return trimmed(text).starts_with('{') ? toml_in_report(text, path.string()) : text;
}

}  // namespace

SceneSource::SceneSource(std::filesystem::path path, std::vector<std::string> overrides)
    : path_(std::move(path)), overrides_(std::move(overrides)), text_(scene_text(path_)) {}

SceneSource::SceneSource(std::filesystem::path path, std::vector<std::string> overrides, std::string text)
    : path_(std::move(path)), overrides_(std::move(overrides)), text_(std::move(text)) {}

Scene SceneSource::with(const std::vector<std::string>& settings) const {
  std::vector<std::string> all = overrides_;
  all.insert(all.end(), settings.begin(), settings.end());
  return parse_scene(text_, all, path_);
}

std::string setting(const std::string& key, double value) { return fmt::format("{}={}", key, value); }

}  // namespace millscape
