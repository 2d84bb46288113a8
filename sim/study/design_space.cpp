#include "sim/study/design_space.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/scene/keys.h"
#include "sim/scene/scene_json.h"
#include "sim/study/sweep.h"
#include "sim/study/variable.h"

namespace millscape {
namespace {

/// A range's values: its ends, and the multiples of a step between them.
struct Ladder {
  double from;
  double to;
  double step;

  [[nodiscard]] double first() const { return std::floor(from / step + 1e-6); }
  [[nodiscard]] int levels() const { return static_cast<int>(std::ceil(to / step - 1e-6) - first()) + 1; }
  [[nodiscard]] double at(int level) const {
    return std::clamp(rounded((first() + level) * step, 12), from, to);
  }
};

Ladder ladder_for(const std::string& name, const std::vector<std::string_view>& ends, bool is_whole) {
  const double from = number_for("--vary", ends[0]);
  const double to = number_for("--vary", ends[1]);
  if (!(to - from > 1e-7 * std::max({1.0, -from, to})) || to - from > 1e9)
    throw InputError(fmt::format("--vary: the range of {} must be FROM:TO, with FROM below TO", name));
  if (is_whole && (from != std::floor(from) || to != std::floor(to)))
    throw InputError(fmt::format("--vary: {} is a whole number, so the ends of its range must be too", name));
  // Round values, and several thousand of them.
  return {from, to, is_whole ? 1 : std::pow(10, std::floor(std::log10((to - from) / 3000)))};
}

}  // namespace

DesignSpace::Axis DesignSpace::axis_for(const SceneSource& source, const std::string& variation) {
  const auto [name, text] = split_assignment("--vary", variation, "KEY=FROM:TO or KEY=A,B,C");
  const std::vector<std::string_view> ends = split(text, ':');
  if (ends.size() != 2) {
    SweepAxis listed = sweep_axis(source, variation);
    const auto value_of = [](const StudyCase& one) { return one.inputs.front(); };
    const bool are_numbers = std::ranges::all_of(listed.values, &Json::is_number, value_of);
    if (are_numbers) std::ranges::sort(listed.values, std::less(), value_of);
    const auto variable = are_numbers ? variable_for(source, name) : std::nullopt;
    return {name,
            variable ? Json(variable->given()) : flattened(scene_json(source.scene())).value(name, Json()),
            {static_cast<int>(listed.values.size()), are_numbers},
            [values = listed.values](int level) { return values[level]; }};
  }
  const std::optional<Variable> variable = variable_for(source, name);
  const SceneKey* row = find_key(variable ? variable->key().name : name);
  const bool is_whole = row != nullptr && row->kind == SceneKey::Kind::whole_number;
  const Ladder ladder = ladder_for(name, ends, is_whole);
  return {
      name, variable ? Json(variable->given()) : Json(), {ladder.levels(), true}, [=, key = name](int level) {
        const double value = ladder.at(level);
        return StudyCase{{{key, is_whole ? Json(std::lround(value)) : Json(value)}},
                         variable ? variable->settings(value) : std::vector{setting(key, value)}};
      }};
}

DesignSpace::DesignSpace(const SceneSource& source, const std::vector<std::string>& variations) {
  std::set<std::string> varied;
  for (const std::string& variation : variations) {
    for (const std::string& key : axes_.emplace_back(axis_for(source, variation)).case_at(0).keys()) {
      if (!varied.insert(key).second) throw InputError(fmt::format("--vary: {} is given twice", key));
    }
  }
}

std::vector<Dimension> DesignSpace::dimensions() const {
  std::vector<Dimension> all(axes_.size());
  std::ranges::transform(axes_, all.begin(), &Axis::dimension);
  return all;
}

std::vector<std::string> DesignSpace::names() const {
  std::vector<std::string> all(axes_.size());
  std::ranges::transform(axes_, all.begin(), &Axis::name);
  return all;
}

StudyCase DesignSpace::case_at(const Design& design) const {
  StudyCase combined{Json::object(), {}};
  for (size_t i = 0; i < axes_.size(); ++i) combined.add(axes_[i].case_at(design[i]));
  return combined;
}

Json DesignSpace::given() const {
  Json inputs = Json::object();
  for (const Axis& axis : axes_)
    inputs[axis.name] = axis.given.is_number() ? Json(rounded(axis.given, 12)) : axis.given;
  return inputs;
}

Design DesignSpace::nearest_to_given() const {
  Design design;
  for (const Axis& axis : axes_) {
    const auto is_before = [&](int level) {
      const Json value = axis.case_at(level).inputs.front();
      return axis.dimension.is_ordered
                 ? axis.given.is_number() && value.get<double>() < axis.given.get<double>() - 1e-9
                 : value != axis.given;
    };
    int level = 0;
    // Words are looked through, and numbers are halved.
    for (int stride = axis.dimension.is_ordered ? 1 << 30 : 1; stride > 0;) {
      if (stride < axis.dimension.levels - level && is_before(level + stride - 1)) {
        level += stride;
      } else {
        stride /= 2;
      }
    }
    design.push_back(level);
  }
  return design;
}

}  // namespace millscape
