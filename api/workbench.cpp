#include "millscape/workbench.h"

#include "api/internals.h"
#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/scene/form.h"
#include "sim/scene/scene_json.h"
#include "sim/study/variable.h"
#include "viz/drawing/cutter_sketch.h"
#include "viz/plugins.h"

namespace millscape {
namespace {

SceneSource text_source(const SceneData& scene) { return {scene.path(), {}, scene.toml()}; }

}  // namespace

SceneData with_fields(const SceneData& scene, const FormFields& fields) {
  return SceneData::from_toml(text_with_fields(text_source(scene), fields), scene.path());
}

SceneData with_case(const SceneData& scene, const FormFields& inputs) {
  FormFields fields;
  for (const auto& [name, value] : inputs) {
    const auto number = parse_number(value);
    const auto variable = number ? variable_for(text_source(scene), name) : std::nullopt;
    if (!variable) {
      fields.emplace_back(name, value);
      continue;
    }
    for (const std::string& setting : variable->settings(*number))
      fields.push_back(split_assignment("", setting, ""));
  }
  return with_fields(scene, fields);
}

std::string given_fields_json(const SceneData& scene) { return json_text(fields_in_text(scene.toml())); }

std::string understood_fields_json(const SceneData& scene) {
  const Scene understood = text_source(scene).any_scene();
  Json fields = flattened(scene_json(understood));
  for (const NumericKey& key : all_numeric_keys(understood)) fields[key.name] = key.value;
  return json_text(fields);
}

std::string cutter_svg(const SceneData& scene) {
  const Scene understood = text_source(scene).any_scene();
  if (!understood.program) return cutter_sketch(understood.last_cut());
  // A program's tool has no one depth.
  Cut cut = understood.cuts.front();
  cut.axial_depth = cut.cutter.flute_length.value_or(cut.cutter.diameter);
  return cutter_sketch(cut);
}

void confine_scenes_to(const std::filesystem::path& folder) { confine_names_to(folder); }

void serve(const ServeOptions& options, const std::function<void(const std::string&)>& on_ready) {
  serve_plugin().serve(options, on_ready);
}

}  // namespace millscape
