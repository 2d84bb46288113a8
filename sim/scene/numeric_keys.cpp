#include "sim/scene/numeric_keys.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/scene/scene_json.h"

namespace millscape {
namespace {

std::string without_item(const NumericKey& key) {
  return key.is_item() ? key.name.substr(0, key.name.rfind('.')) : key.name;
}

}  // namespace

std::vector<NumericKey> all_numeric_keys(const Scene& scene) {
  Json json = scene_json(scene);
  for (size_t index = 0; index < scene.cuts.size() && !scene.program; ++index) {
    const Cut& cut = scene.cuts[index];
    Json& table = scene.cuts.size() == 1 ? json["cut"] : json["cuts"][index];
    table["feed_per_tooth"] = cut.feed_per_tooth();
    if (cut.spindle_speed_rpm) table["feed_rate"] = cut.feed_per_rev * *cut.spindle_speed_rpm;
  }
  std::vector<NumericKey> keys;
  const Json flat = flattened(json);
  for (const auto& [name, value] : flat.items()) {
    if (value.is_number()) keys.push_back({name, value.get<double>()});
  }
  return keys;
}

bool NumericKey::is_item() const { return parse_number(split(name, '.').back()).has_value(); }

std::string NumericKey::word() const { return std::string(split(without_item(*this), '.').back()); }

std::vector<NumericKey> numeric_keys(const Scene& scene, const std::string& name) {
  const std::string wanted = '.' + (name == "feed" ? "feed_per_rev" : name);
  const std::vector<NumericKey> all = all_numeric_keys(scene);
  std::vector<NumericKey> found;
  std::vector<std::string> meanings;
  std::vector<std::string> names;
  for (const NumericKey& key : all) {
    names.insert(names.end(), {without_item(key), key.word()});
    const bool is_whole_list = ('.' + without_item(key)).ends_with(wanted);
    if (!is_whole_list && !('.' + key.name).ends_with(wanted)) continue;
    found.push_back(key);
    const std::string meaning = is_whole_list ? without_item(key) : key.name;
    if (meanings.empty() || meanings.back() != meaning) meanings.push_back(meaning);
  }
  if (meanings.size() > 1)
    throw InputError(fmt::format("'{}' may be any of {}: say which", name, fmt::join(meanings, ", ")),
                     {name, "", 0});
  if (!found.empty()) return found;
  const auto meant = closest_word(name, names);
  throw InputError(fmt::format("'{}' is not a numeric key of this scene{}", name,
                               meant ? fmt::format("; did you mean '{}'?", *meant)
                                     : "; if it is an optional key, give it a value in the scene first"),
                   {name, "", 0});
}

}  // namespace millscape
