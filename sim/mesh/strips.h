#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <iterator>
#include <utility>
#include <vector>

namespace millscape {

/// Surfaces and chips are both sampled in rows, each at a place `v`. A list of rows forms strips: a row
/// with an even index bounds two strips, and one with an odd index lies midway across its strip.

/// Rows keep this far from a face of the stock, a corner of an edge or a cliff, so that none runs along one.
inline constexpr double kRowNudge = 1.3e-9;

/// The strips between the seeds, which must ascend.
template <class Trace>
auto trace_strips(const std::vector<double>& seeds, const Trace& trace) {
  std::vector<decltype(trace(0.0))> rows(2 * seeds.size() - 1);
  tbb::parallel_for(size_t{0}, rows.size(),
                    [&](size_t i) { rows[i] = trace((seeds[i / 2] + seeds[(i + 1) / 2]) / 2); });
  return rows;
}

namespace detail {

/// Appends the rows that belong strictly between `low` and `high`.
template <class Row, class Trace, class Rough>
void halve(const Row& low, Row middle, const Row& high, const Trace& trace, const Rough& too_rough,
           std::vector<Row>& rows) {
  if (!too_rough(low, middle, high)) return rows.push_back(std::move(middle));
  const auto row_at = [&](double v) {
    if constexpr (std::invocable<Trace, double>) {
      return trace(v);
    } else {
      return trace(v, low, middle, high);
    }
  };
  halve(low, row_at((low.v + middle.v) / 2), middle, trace, too_rough, rows);
  rows.push_back(middle);
  halve(middle, row_at((middle.v + high.v) / 2), high, trace, too_rough, rows);
}

}  // namespace detail

/// Halves strips until `too_rough(low, middle, high)` holds for none. `trace` takes the new v, and those
/// three rows too if it can.
template <class Row, class Trace, class Rough>
void refine_strips(std::vector<Row>& rows, const Trace& trace, const Rough& too_rough) {
  std::vector<std::vector<Row>> inner(rows.size() / 2);
  tbb::parallel_for(size_t{0}, inner.size(), [&](size_t i) {
    detail::halve(rows[2 * i], std::move(rows[2 * i + 1]), rows[2 * i + 2], trace, too_rough, inner[i]);
  });
  std::vector<Row> refined;
  for (size_t i = 0; i < inner.size(); ++i) {
    refined.push_back(std::move(rows[2 * i]));
    std::move(inner[i].begin(), inner[i].end(), std::back_inserter(refined));
  }
  refined.push_back(std::move(rows.back()));
  rows = std::move(refined);
}

/// The integral over v of a row's value, by Simpson's rule.
template <class Row, class Value>
double integrate_strips(const std::vector<Row>& rows, const Value& value) {
  double sum = 0;
  double low = value(rows.front());
  for (size_t i = 2; i < rows.size(); i += 2) {
    const double high = value(rows[i]);
    sum += (rows[i].v - rows[i - 2].v) * (low + 4 * value(rows[i - 1]) + high) / 6;
    low = high;
  }
  return sum;
}

/// Three equally spaced values of a function.
struct ThreeValues {
  double low;
  double middle;
  double high;

  /// How far the middle lies off the line between the others.
  [[nodiscard]] double bow() const { return std::abs(middle - (low + high) / 2); }
  /// What the function may reach between them, with a smooth top or a kink.
  [[nodiscard]] double ceiling() const { return std::max({low, middle, high}) + 2 * bow(); }
};

/// Sorts seeds, keeps those within the span and at least `gap` apart, and adds the span's ends.
inline std::vector<double> tidy_seeds(std::vector<double> seeds, double from, double to, double gap) {
  std::ranges::sort(seeds);
  std::vector<double> kept{from};
  for (const double seed : seeds) {
    if (seed > kept.back() + gap && seed < to - gap) kept.push_back(seed);
  }
  kept.push_back(to);
  return kept;
}

/// Adds seeds evenly between those that are more than `widest` apart.
inline std::vector<double> spread_seeds(const std::vector<double>& seeds, double widest) {
  std::vector<double> all{seeds.front()};
  for (size_t i = 1; i < seeds.size(); ++i) {
    const int parts = std::max(1, static_cast<int>(std::ceil((seeds[i] - seeds[i - 1]) / widest - 1e-9)));
    for (int part = 1; part <= parts; ++part)
      all.push_back(std::lerp(seeds[i - 1], seeds[i], static_cast<double>(part) / parts));
  }
  return all;
}

}  // namespace millscape
