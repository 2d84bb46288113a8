#include "sim/metrology/fit/free_keys.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "sim/base/error.h"

namespace millscape {
namespace {

bool is_bearing(const NumericKey& key) { return is_runout_angle(key) || key.word() == "phase_step"; }

/// Along which axis of a map a key spaces the marks, if it does.
std::optional<int> spacing_axis(const NumericKey& key) {
  if (key.word().starts_with("feed")) return 0;
  return key.word() == "pitch" || key.word() == "stepover" ? std::optional(1) : std::nullopt;
}

/// A change that is large for a key.
double unit_of(const NumericKey& key, const Cut& cut, double relief) {
  const std::string word = key.word();
  if (word == "runout" || word == "axial_runout" || word == "eccentricity" || word == "readings")
    return relief;
  if (word == "axis_tilt") return degrees(relief / engaged_length(cut));
  if (is_bearing(key)) return 90;
  if (word == "lead" && cut.is_face()) return degrees(relief / cut.cutter.radius());
  if (word == "helix" || word == "lead" || word == "tilt" || word.ends_with("_angle")) return 10;
  if (spacing_axis(key)) return 0.05 * key.value;
  return std::max(0.3 * std::abs(key.value), word == "shift" ? cut.cutter.pitch() / 10 : relief);
}

}  // namespace

FreeKeys::FreeKeys(const SceneSource& source, const std::vector<std::string>& names, double relief)
    : source_(source), given_(source.scene()) {
  for (const std::string& name : names) {
    if (name == "scale") {
      frees_scale_ = true;
      continue;
    }
    const std::vector<NumericKey> found = numeric_keys(given_, name);
    for (const NumericKey& key : found) {
      if (key.word() == "teeth" || key.word() == "seed" || key.word() == "tooth_angles")
        throw InputError(fmt::format(
            "--free: {} cannot be changed by small steps on its own, so it cannot be fitted", key.name));
      if (std::ranges::any_of(keys_, [&](const Free& other) { return other.key.name == key.name; }))
        throw InputError(fmt::format("--free: {} is given twice", key.name));
      keys_.push_back(
          {key, name, unit_of(key, given_.last_cut(), relief), key.is_item() && !NumericKey{name}.is_item()});
    }
  }
  std::vector<std::string> unchanged;
  unchanged.reserve(keys_.size());
  for (const Free& free : keys_) unchanged.push_back(setting(free.key.name, free.key.value));
  static_cast<void>(source.with(unchanged));  // It throws the reason, if the keys cannot be set.
}

bool FreeKeys::frees(std::string_view word) const {
  return std::ranges::any_of(keys_, [&](const Free& free) { return free.key.word() == word; });
}

std::vector<Eigen::Index> FreeKeys::runouts() const {
  std::vector<Eigen::Index> indices;
  for (Eigen::Index i = 0; i < count(); ++i) {
    if (key(i).word() == "runout") indices.push_back(i);
  }
  return std::ssize(indices) == given_.last_cut().cutter.teeth ? indices : std::vector<Eigen::Index>();
}

std::optional<Scene> FreeKeys::scene_at(const Eigen::VectorXd& unknowns) const {
  std::vector<std::string> settings;
  settings.reserve(keys_.size());
  for (Eigen::Index i = 0; i < count(); ++i)
    settings.push_back(setting(key(i).name, rounded(key(i).value + keys_[i].unit * unknowns[i], 9)));
  try {
    return source_.with(settings);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

Eigen::VectorXd FreeKeys::restraint(const Eigen::VectorXd& unknowns) const {
  Eigen::VectorXd residuals(count() + 1);
  residuals << unknowns.head(count()), 1000 * unknowns(runouts()).sum();
  return residuals;
}

std::vector<Eigen::VectorXd> FreeKeys::starts(int most) const {
  std::vector<Eigen::VectorXd> starts{Eigen::VectorXd::Zero(count())};
  std::mt19937 random(1);
  for (int attempt = 0; attempt < 20 * most && std::ssize(starts) < most; ++attempt) {
    Eigen::VectorXd start = Eigen::VectorXd::Zero(count());
    for (Eigen::Index i = 0; i < count(); ++i) {
      const double reach = is_bearing(key(i)) ? 2 : frees("runout") || frees("eccentricity") ? 0.6 : 1;
      start[i] = reach * (std::ldexp(random(), -31) - 1);
    }
    if (const auto teeth = runouts(); !teeth.empty()) start(teeth).array() -= start(teeth).mean();
    if (scene_at(start)) starts.push_back(start);
  }
  return starts;
}

bool FreeKeys::frees_spacing() const {
  return std::ranges::any_of(keys_, [](const Free& free) { return spacing_axis(free.key).has_value(); });
}

Eigen::VectorXd FreeKeys::stretched(const Eigen::VectorXd& unknowns, const Vec2& scale) const {
  Eigen::VectorXd changed = unknowns;
  for (Eigen::Index i = 0; i < count(); ++i) {
    if (const auto axis = spacing_axis(key(i)))
      changed[i] = key(i).value * (scale[*axis] - 1) / keys_[i].unit;
  }
  return scene_at(changed) ? changed : unknowns;
}

Eigen::VectorXd FreeKeys::tidied(Eigen::VectorXd unknowns) const {
  const Eigen::VectorXd found = unknowns;
  double least_given = 1;
  double least_found = 1;
  for (const Eigen::Index i : runouts()) {
    least_given = std::min(least_given, key(i).value);
    least_found = std::min(least_found, key(i).value + keys_[i].unit * unknowns[i]);
  }
  for (const Eigen::Index i : runouts()) unknowns[i] += (least_given - least_found) / keys_[i].unit;
  for (Eigen::Index i = 0; i < count(); ++i) {
    if (is_bearing(key(i)))
      unknowns[i] -= 360 * std::floor((key(i).value + keys_[i].unit * unknowns[i]) / 360) / keys_[i].unit;
  }
  return scene_at(unknowns) ? unknowns : found;
}

Json FreeKeys::by_name(const std::function<Json(Eigen::Index)>& value_of) const {
  Json json = Json::object();
  for (Eigen::Index i = 0; i < count(); ++i)
    (keys_[i].is_in_list ? json[keys_[i].name].emplace_back() : json[keys_[i].name]) = value_of(i);
  return json;
}

Json FreeKeys::values_json(const Eigen::VectorXd& unknowns) const {
  return by_name([&](Eigen::Index i) { return rounded(key(i).value + keys_[i].unit * unknowns[i]); });
}

Json FreeKeys::deviations_json(const Eigen::VectorXd& deviations) const {
  return by_name([&](Eigen::Index i) { return figure(keys_[i].unit * deviations[i], 2); });
}

}  // namespace millscape
