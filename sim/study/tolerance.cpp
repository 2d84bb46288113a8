#include "sim/study/tolerance.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

#include "sim/base/error.h"
#include "sim/metrology/texture/distribution.h"
#include "sim/scene/keys.h"
#include "sim/study/variable.h"

namespace millscape {
namespace {

Eigen::ArrayXd array_of(const std::vector<double>& values) {
  return Eigen::ArrayXd::Map(values.data(), std::ssize(values));
}

/// The share of an output's variance that its mean over like inputs explains, less what chance would. Unlike
/// a correlation, it sees an effect that goes both ways, as runout's does.
double explained_share(const Eigen::ArrayXd& inputs, const Eigen::ArrayXd& outputs) {
  const Eigen::Index count = outputs.size();
  const Eigen::Index bins = std::clamp<Eigen::Index>(count / 25, 3, 20);
  const double total = (outputs - outputs.mean()).square().sum();
  if (!(total > 0)) return kUndefined;
  std::vector<Eigen::Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Eigen::Index i) { return inputs[i]; });
  const Eigen::ArrayXd sorted = outputs(order);
  double within = 0;
  for (Eigen::Index bin = 0; bin < bins; ++bin) {
    const auto part = sorted.segment(bin * count / bins, (bin + 1) * count / bins - bin * count / bins);
    within += (part - part.mean()).square().sum();
  }
  return 1 - within / static_cast<double>(count - bins) / (total / static_cast<double>(count - 1));
}

Json percentiles_of(const Eigen::ArrayXd& values) {
  const Distribution distribution(values);
  Json json;
  for (const int percent : {1, 5, 25, 50, 75, 95, 99})
    json[fmt::format("p{}", percent)] = figure(distribution.height_at(1 - percent / 100.0));
  const double mean = values.size() > 0 ? values.mean() : kUndefined;
  json.update(
      {{"mean", figure(mean)},
       {"standard_deviation", figure(std::sqrt((values - mean).square().sum() /
                                               std::max(static_cast<double>(values.size()) - 1, 0.0)))},
       {"least", figure(distribution.lowest())},
       {"most", figure(distribution.highest())}});
  return json;
}

/// With Wilson's 95% interval.
Json share_json(double count, double total) {
  constexpr double kZ = 1.96;
  const double middle = (count + kZ * kZ / 2) / (total + kZ * kZ);
  const double reach = kZ * std::sqrt(count * (total - count) / total + kZ * kZ / 4) / (total + kZ * kZ);
  return {{"share_within", figure(count / total)},
          {"share_within_interval", {figure(middle - reach, 3), figure(middle + reach, 3)}}};
}

}  // namespace

std::vector<double> numbers_in(const Json& rows, const std::string& key) {
  std::vector<double> numbers;
  for (const Json& row : rows) {
    if (row.contains(key) && row[key].is_number()) numbers.push_back(row[key]);
  }
  return numbers;
}

Scatter::Scatter(const Scene& scene, const std::vector<std::string>& spreads, std::uint64_t seed)
    : seed_(seed) {
  constexpr std::string_view kUniform = "uniform:";
  for (const std::string& text : spreads) {
    const auto [name, size] = split_assignment("--spread", text, "KEY=SIGMA, as in cutter.runout=5um");
    const bool is_uniform = size.starts_with(kUniform);
    Spread spread{name, numeric_keys(scene, name),
                  number_for("--spread", size.substr(is_uniform ? kUniform.size() : 0)), is_uniform};
    const std::string word = spread.keys.front().word();
    if (spread.size < 0)
      throw InputError(fmt::format("--spread: the spread of {} must not be negative", name));
    if ((word == "runout" || word == "eccentricity") && spread.size >= 0.5)
      throw InputError(fmt::format("--spread: the spread of {0} is {1:g} mm; for micrometres write {1:g}um",
                                   name, spread.size));
    spread.has_bearing = word == "eccentricity" || word == "axis_tilt";
    if (spread.has_bearing)
      spread.keys.push_back(numeric_keys(scene, spread.keys.front().name + "_angle").front());
    for (const Spread& other : spreads_) {
      if (std::ranges::find_first_of(other.keys, spread.keys, {}, &NumericKey::name, &NumericKey::name) !=
          other.keys.end())
        throw InputError(fmt::format("--spread: {} and {} vary the same key; keep one", other.name, name));
    }
    spreads_.push_back(spread);
  }
}

StudyCase Scatter::case_at(size_t index) const {
  // The standard library's distributions differ between its makers; its engines do not.
  std::seed_seq seeds{seed_, seed_ >> 32U, std::uint64_t{index}};
  std::mt19937 engine(seeds);
  const auto uniform = [&] { return std::ldexp(static_cast<double>(engine()) + 0.5, -32); };
  StudyCase drawn{Json::object(), {}};
  const auto set = [&](const NumericKey& key, double value) {
    drawn.inputs[key.name] = rounded(value, 7);
    drawn.settings.push_back(setting(key.name, rounded(value, 7)));
  };
  for (const Spread& spread : spreads_) {
    const auto draw_pair = [&]() -> Vec2 {
      const double radius = spread.is_uniform ? std::sqrt(uniform()) : std::sqrt(-2 * std::log(uniform()));
      return Eigen::Rotation2Dd(2 * std::numbers::pi * uniform()) * Vec2(spread.size * radius, 0);
    };
    if (spread.has_bearing) {
      const Vec2 offset =
          Eigen::Rotation2Dd(radians(spread.keys[1].value)) * Vec2(spread.keys[0].value, 0) + draw_pair();
      set(spread.keys[0], offset.norm());
      set(spread.keys[1], degrees(std::atan2(offset.y(), offset.x())));
      continue;
    }
    for (const NumericKey& key : spread.keys)
      set(key, key.value + (spread.is_uniform ? spread.size * (2 * uniform() - 1) : draw_pair().x()));
  }
  return drawn;
}

Json Scatter::spreads_json() const {
  Json all = Json::array();
  for (const Spread& spread : spreads_) {
    const SceneKey* row = find_key(spread.keys.front().name);
    all.push_back({{"key", spread.name},
                   {"distribution", spread.is_uniform ? "uniform" : "normal"},
                   {"size", spread.size},
                   {"unit", row != nullptr ? row->unit : ""}});
  }
  return all;
}

Json Scatter::shares_of_variance(const Json& rows, const std::string& figure) const {
  Json usable = Json::array();
  std::copy_if(rows.begin(), rows.end(), std::back_inserter(usable),
               [&](const Json& row) { return row[figure].is_number(); });
  const Eigen::ArrayXd outputs = array_of(numbers_in(usable, figure));
  Eigen::ArrayXd shares = Eigen::ArrayXd::Constant(std::ssize(spreads_), kUndefined);
  for (Eigen::Index i = 0; i < shares.size() && usable.size() >= samples_for_shares(); ++i) {
    shares[i] = 0;
    for (const NumericKey& key : spreads_[i].keys)
      shares[i] += explained_share(array_of(numbers_in(usable, key.name)), outputs);
  }
  // The inputs are drawn apart, so their true shares sum to 1 at most. Whatever is more is chance.
  shares = (shares < 0).select(0, shares);
  if (shares.sum() > 1) shares /= shares.sum();
  Json json;
  for (Eigen::Index i = 0; i < shares.size(); ++i)
    json[spreads_[i].name] = millscape::figure(std::floor(100 * shares[i] + 1e-9) / 100, 2);
  return json;
}

size_t Scatter::samples_for_shares() const {
  size_t keys = 0;
  for (const Spread& spread : spreads_) keys += spread.keys.size();
  return std::max<size_t>(50, 10 * keys);
}

Json Scatter::statistics(const Json& rows, const std::vector<std::string>& figures,
                         const std::vector<Limit>& limits) const {
  const auto impossible =
      std::count_if(rows.begin(), rows.end(), [](const Json& row) { return row.contains("error"); });
  Json json{{"samples", rows.size()},
            {"impossible", impossible},
            {"samples_needed_for_influence", samples_for_shares()}};
  for (const std::string& key : figures) {
    json["percentiles"][key] = percentiles_of(array_of(numbers_in(rows, key)));
    const Json shares = shares_of_variance(rows, key);
    const auto most = std::max_element(shares.begin(), shares.end());
    json["influence"][key] = {{"most_important", *most > 0 ? Json(most.key()) : Json()},
                              {"variance_share", shares}};
  }
  if (limits.empty()) return json;
  for (const Limit& limit : limits) json["limits"].push_back(limit.text());
  const auto within = std::count_if(rows.begin(), rows.end(), [&](const Json& row) {
    return std::ranges::all_of(limits, [&](const Limit& limit) { return limit.excess(row) <= 0; });
  });
  json.update(share_json(static_cast<double>(within), static_cast<double>(rows.size())));
  return json;
}

}  // namespace millscape
