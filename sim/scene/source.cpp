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
  Scene scene = parse_scene(text_, all, path_);
  if (scene.program) throw needs_a_cut();
  return scene;
}

Scene SceneSource::any_scene() const { return parse_scene(text_, overrides_, path_); }

InputError needs_a_cut() {
  return {
      "this needs a scene with a [cut]. One with a [program] can only be run, for its part and its probes",
      {"program", "", 0}};
}

std::string setting(const std::string& key, double value) { return fmt::format("{}={}", key, value); }

}  // namespace millscape
