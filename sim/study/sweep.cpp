#include "sim/study/sweep.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/base/error.h"
#include "sim/study/variable.h"

namespace millscape {

SweepAxis sweep_axis(const SceneSource& source, const std::string& variation) {
  const auto [name, text] = split_assignment("--vary", variation, "KEY=FROM:TO:COUNT or KEY=A,B,C");
  const std::vector<Json> values = values_in("--vary", text);
  const auto variable =
      std::ranges::all_of(values, &Json::is_number) ? variable_for(source, name) : std::nullopt;
  SweepAxis axis{name, {}};
  for (const Json& value : values) {
    const std::string verbatim =
        value.is_number() ? setting(name, value) : name + '=' + value.get<std::string>();
    axis.values.push_back({{{name, value}}, variable ? variable->settings(value) : std::vector{verbatim}});
  }
  return axis;
}

SweepGrid::SweepGrid(const SceneSource& source, const std::vector<std::string>& variations) {
  std::set<std::vector<std::string>> varied;
  for (const std::string& variation : variations) {
    const SweepAxis axis = sweep_axis(source, variation);
    if (!varied.insert(axis.values.front().keys()).second)
      throw InputError(fmt::format("--vary: {} is given twice", axis.name));
    axes_.push_back(axis);
    if (count() > kMostCases)
      throw InputError(fmt::format("--vary: a sweep may have at most {} cases", kMostCases));
  }
  std::string first_reason;
  // Of a large sweep, a thousand cases spread over it will show whether any can be.
  for (size_t index = 0; index < count(); index += 1 + count() / 1009) {
    try {
      first_scene_ = source.with(case_at(index).settings);
      return;
    } catch (const InputError& error) {
      if (index == 0) first_reason = error.what();
    }
  }
  throw InputError("no case of the sweep is possible. The first has this error: " + first_reason);
}

size_t SweepGrid::count() const {
  size_t count = 1;
  for (const SweepAxis& axis : axes_) count *= axis.values.size();
  return count;
}

std::vector<size_t> SweepGrid::corners() const {
  constexpr size_t kMostCorners = 64;
  std::vector<size_t> indices{0};
  size_t stride = count();
  for (const SweepAxis& axis : axes_) {
    stride /= axis.values.size();
    for (size_t i = 0, known = indices.size(); i < known && known < kMostCorners; ++i)
      indices.push_back(indices[i] + stride * (axis.values.size() - 1));
  }
  return indices;
}

StudyCase SweepGrid::case_at(size_t index) const {
  StudyCase combined{Json::object(), {}};
  size_t stride = count();
  for (const SweepAxis& axis : axes_) {
    stride /= axis.values.size();
    combined.add(axis.values[index / stride % axis.values.size()]);
  }
  return combined;
}

}  // namespace millscape
