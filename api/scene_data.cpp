#include "millscape/scene_data.h"

#include <fmt/format.h>

#include <utility>

#include "api/internals.h"
#include "sim/scene/keys.h"
#include "sim/study/study.h"

namespace millscape {

SceneData SceneData::from_file(const std::filesystem::path& path, std::vector<std::string> settings) {
  SceneData scene = from_toml(SceneSource(path, {}).text(), path);
  scene.settings_ = std::move(settings);
  return scene;
}

SceneData SceneData::from_toml(std::string text, std::filesystem::path path) {
  SceneData scene;
  scene.path_ = std::move(path);
  scene.text_ = std::move(text);
  return scene;
}

SceneData& SceneData::set(const std::string& key, double value) { return apply(setting(key, value)); }

// A JSON string is a TOML one too.
SceneData& SceneData::set_text(const std::string& key, const std::string& text) {
  return apply(key + '=' + json_line(text));
}

SceneData& SceneData::set_list(const std::string& key, const std::vector<double>& values) {
  return apply(fmt::format("{}=[{}]", key, fmt::join(values, ", ")));
}

SceneData& SceneData::set_pairs(const std::string& key, const std::vector<std::array<double, 2>>& pairs) {
  std::string items;
  for (const auto& [first, second] : pairs) items += fmt::format("[{}, {}], ", first, second);
  return apply(fmt::format("{}=[{}]", key, items));
}

SceneData& SceneData::apply(const std::string& setting) {
  settings_.push_back(setting);
  has_own_settings_ = true;
  return *this;
}

SceneSource Internals::source_of(const SceneData& scene) {
  return {scene.path_, scene.settings_, scene.text_};
}

InputError Internals::reworded(const InputError& error, const SceneData& scene) {
  return scene.has_own_settings_ ? InputError(reason_of(error), error.place()) : error;
}

std::string scene_keys_json() { return json_text(keys_json()); }

}  // namespace millscape
