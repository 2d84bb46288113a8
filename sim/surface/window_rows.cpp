#include "sim/surface/window_rows.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <set>
#include <tuple>
#include <utility>

#include "sim/mesh/row_cache.h"
#include "sim/mesh/strips.h"
#include "sim/surface/row_between.h"

namespace millscape {
namespace {

// Relief below this is rounding.
constexpr double kNoRelief = 1e-11;
// A mark shorter than this is a tie between its neighbours.
constexpr double kShortestChord = 1e-7;
constexpr double kNarrowestStrip = 1e-7;
constexpr double kCoverTolerance = 1e-4;

/// The mean over a row of a function of its t, by Gauss's two-point rule on `panels` parts of each arc.
template <class Value>
double mean_over(const Row& row, int panels, Value value) {
  constexpr double kNode = 0.5 - 0.5 * std::numbers::inv_sqrt3;
  double sum = 0;
  for (size_t i = 1; i < row.samples.size(); ++i) {
    const double length = row.samples[i].x - row.samples[i - 1].x;
    if (length == 0 || row.samples[i].face.is_void()) continue;
    const Arc arc(row.samples[i - 1], row.samples[i]);
    double values = 0;
    for (int panel = 0; panel < panels; ++panel) {
      values += value(arc.t_at((panel + kNode) / panels)) + value(arc.t_at((panel + 1 - kNode) / panels));
    }
    sum += length * values;
  }
  return sum / (2 * panels * (row.samples.back().x - row.samples.front().x));
}

/// The lowest (`sign` 1) or highest (−1) spot of some samples.
Spot spot_of(std::span<const Sample> samples, double sign, double origin_height) {
  const Vec2 extreme = extreme_of(samples, sign);
  return {extreme.x(), origin_height - extreme.y()};
}

std::vector<Chord> chords_of(const MeasuredRow& row, const Stock& stock, bool periodic) {
  std::vector<Chord> parts;
  parts.reserve(row.samples.size() / 2);
  for (const std::span<const Sample> span : runs_of(row)) {
    if (span.front().face.is_flat()) continue;
    const Pass& pass = stock.passes()[span.front().pass];
    const double back = periodic ? pass.track().feed_per_rev() * pass.revolution() : 0;
    const Spot lowest = spot_of(span, 1, row.origin_height);
    parts.push_back({{&pass.track(), pass.tooth(), periodic ? 0 : pass.revolution()},
                     span.front().x - back,
                     span.back().x - back,
                     {lowest.x - back, lowest.height},
                     row.origin_height - std::min(span.front().t, span.back().t) - lowest.height});
  }
  std::ranges::sort(parts, {},
                    [](const Chord& chord) { return std::tuple(chord.marker, chord.from, chord.to); });

  std::vector<Chord> chords;
  chords.reserve(parts.size());
  for (const Chord& part : parts) {
    if (chords.empty() || chords.back().marker != part.marker ||
        part.from > chords.back().to + kShortestChord) {
      chords.push_back(part);
      continue;
    }
    Chord& chord = chords.back();
    chord.to = std::max(chord.to, part.to);
    chord.sag = std::max(chord.sag, part.sag);
    if (part.lowest.height < chord.lowest.height) chord.lowest = part.lowest;
  }
  std::erase_if(chords, [](const Chord& chord) { return chord.length() < kShortestChord; });
  return chords;
}

MeasuredRow measured(Row traced, const Stock& stock, const Chart& chart, const Window& window) {
  MeasuredRow row{std::move(traced), chart.origin_height, 0, 0, {}, {}, {}};
  row.cover = mean_over(row, 1, [](double) { return 1; });
  row.mean_height = mean_over(row, 1, [&](double t) { return chart.origin_height - t; });
  row.lowest = spot_of(row.samples, 1, chart.origin_height);
  row.highest = spot_of(row.samples, -1, chart.origin_height);
  row.chords = chords_of(row, stock, window.periodic);
  return row;
}

/// Whether a cell begins or ends within a strip, or its outline bends too much there.
bool cells_change(const MeasuredRow& low, const MeasuredRow& middle, const MeasuredRow& high,
                  double tolerance) {
  if (!std::ranges::equal(low.chords, middle.chords, {}, &Chord::marker, &Chord::marker) ||
      !std::ranges::equal(high.chords, middle.chords, {}, &Chord::marker, &Chord::marker)) {
    return true;
  }
  for (size_t i = 0; i < middle.chords.size(); ++i) {
    if (ThreeValues{low.chords[i].length(), middle.chords[i].length(), high.chords[i].length()}.bow() >
        tolerance)
      return true;
  }
  return false;
}

/// Moves a row's spots and chords to its twin's place. Its samples serve only for means, and so can stay.
void move_twin(MeasuredRow& row, double v, const Window& window) {
  const double moved = (v - std::exchange(row.v, v)) * window.slant;
  if (std::abs(moved) < 1e-9) return;
  for (Spot* spot : {&row.lowest, &row.highest}) {
    spot->x += moved - window.along[1] * std::floor((spot->x + moved) / window.along[1]);
  }
  for (Chord& chord : row.chords) {
    for (double* x : {&chord.from, &chord.to, &chord.lowest.x}) *x += moved;
  }
}

/// Gives a twin row's marks to the tracks that lie as far from theirs as it has moved, where a raster has
/// such.
void move_markers(MeasuredRow& row, const Vec3& moved, const std::set<const Track*>& tracks) {
  for (Chord& chord : row.chords) {
    const Vec3 origin = chord.marker.track->origin + moved;
    const auto twin = std::ranges::find_if(
        tracks, [&](const Track* track) { return (track->origin - origin).norm() < 1e-8; });
    if (twin != tracks.end()) chord.marker.track = *twin;
  }
}

double area_mean(const WindowRows& traced, const auto& value) {
  return integrate_strips(traced.rows, value) / (length_of(traced.window.across) * traced.cover());
}

void measure_from(double height, MeasuredRow& row) {
  const double level = row.origin_height - height;
  row.mean_distance = mean_over(row, 8, [&](double t) { return std::abs(t - level); });
  row.mean_square = mean_over(row, 4, [&](double t) { return (t - level) * (t - level); });
}

}  // namespace

std::span<const Chord> MeasuredRow::chords_by(const Marker& marker) const {
  return {std::ranges::lower_bound(chords, marker, {}, &Chord::marker),
          std::ranges::upper_bound(chords, marker, {}, &Chord::marker)};
}

double WindowRows::cover() const {
  return integrate_strips(rows, [](const MeasuredRow& row) { return row.cover; }) / length_of(window.across);
}

double WindowRows::mean_height() const {
  return area_mean(*this, [](const MeasuredRow& row) { return row.mean_height; });
}

double WindowRows::mean_distance() const {
  return area_mean(*this, [](const MeasuredRow& row) { return row.mean_distance; });
}

double WindowRows::mean_square() const {
  return area_mean(*this, [](const MeasuredRow& row) { return row.mean_square; });
}

const MeasuredRow& WindowRows::lowest_row() const {
  return *std::ranges::min_element(rows, {}, [](const MeasuredRow& row) { return row.lowest.height; });
}

const MeasuredRow& WindowRows::highest_row() const {
  return *std::ranges::max_element(rows, {}, [](const MeasuredRow& row) { return row.highest.height; });
}

MeasuredRow measure_row(const Stock& stock, const Chart& chart, const Window& window, double v) {
  return measured(trace_row(stock, chart, v, window.along), stock, chart, window);
}

WindowRows measure_rows(const Stock& stock, const Chart& chart, const Window& window, Cells cells) {
  RowCache<MeasuredRow> cache(window.across, window.period_across);
  std::set<const Track*> tracks;
  for (const Pass& pass : stock.passes()) tracks.insert(&pass.track());
  double mean = 0;
  const auto trace = [&](double v) {
    MeasuredRow row = cache.twin_of(v, [&](double at) { return measure_row(stock, chart, window, at); });
    if (std::abs(v - row.v) > kNarrowestStrip)
      move_markers(row, chart.ray_at(v).origin - row.ray.origin, tracks);
    move_twin(row, v, window);
    measure_from(mean, row);
    return row;
  };
  Progress progress("tracing the surface", 2 * length_of(window.across), stock.watcher());
  WindowRows found{window, trace_strips(chart.seeds, trace)};
  if (found.cover() == 0) return found;
  const auto update_mean = [&] {
    mean = found.mean_height();
    for (MeasuredRow& row : found.rows) measure_from(mean, row);
  };
  const double cell_end_width = cells == Cells::followed ? std::min(1.5e-3, length_of(window.across) / 2000)
                                                         : std::numeric_limits<double>::infinity();
  const double chord_tolerance = chart.step / 100;
  const double seed_width = length_of(window.across) / static_cast<double>(chart.seeds.size() - 1);

  // The tolerances are shares of the figures themselves, so a second round checks the first.
  for (int round = 0; round < 2; ++round) {
    update_mean();
    const double distance_tolerance = found.mean_distance() / 100 + kNoRelief;
    const double square_tolerance = found.mean_square() / 12 + kNoRelief * kNoRelief;
    const double bottom = found.lowest_row().lowest.height;
    const double top = found.highest_row().highest.height;
    const BowLimits limits{chord_tolerance,
                           2 * distance_tolerance,
                           {chart.origin_height - top, chart.origin_height - bottom},
                           (top - bottom) * 3e-4 + kNoRelief};
    const auto add_row = [&](double v, const Row& low, const Row& middle, const Row& high) {
      // Straight rows cost far less, and may be twins.
      if (!chart.bend) return trace(v);
      MeasuredRow row =
          measured(row_between(stock, chart, v, {&low, &middle, &high}, limits), stock, chart, window);
      measure_from(mean, row);
      return row;
    };

    refine_strips(
        found.rows, add_row, [&](const MeasuredRow& low, const MeasuredRow& middle, const MeasuredRow& high) {
          const auto three = [&](const auto& value) {
            return ThreeValues{value(low), value(middle), value(high)};
          };
          const double width = high.v - low.v;
          // A narrow strip adds little to a mean, so it may be rougher.
          const double leeway = seed_width / width;
          const bool is_rough =
              width > kNarrowestStrip &&
              ((width > cell_end_width && cells_change(low, middle, high, leeway * chord_tolerance)) ||
               three([](const auto& row) { return row.cover; }).bow() > leeway * kCoverTolerance ||
               limits.may_pass(three([](const auto& row) { return row.origin_height - row.highest.height; }),
                               -1) ||
               limits.may_pass(three([](const auto& row) { return row.origin_height - row.lowest.height; }),
                               1) ||
               three([](const auto& row) { return row.mean_height; }).bow() > leeway * limits.depth ||
               three([](const auto& row) { return row.mean_distance; }).bow() > leeway * distance_tolerance ||
               three([](const auto& row) { return row.mean_square; }).bow() > leeway * square_tolerance);
          if (!is_rough) progress.advance(width);
          return is_rough;
        });
  }
  update_mean();
  return found;
}

}  // namespace millscape
