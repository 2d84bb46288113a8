#include "sim/solids/sheet.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "sim/base/progress.h"
#include "sim/mesh/strips.h"
#include "sim/solids/repeating_rows.h"

namespace millscape {
namespace {

// Shares of the tolerance: for a row's chords, for thinning them, and for a strip before its middle row is
// added to it.
constexpr double kChordShare = 0.22;
constexpr double kSlackShare = 0.06;
constexpr double kStripShare = 0.42;
// For the strips of a large sheet, which keep no middle row.
constexpr double kThinnedShare = 0.6;
constexpr size_t kLargeSheetPoints = 100'000;
constexpr double kCliffRun = 1e-6;
constexpr double kSteepest = 1e12;

/// Drops the samples that lie within `slack` of a line between their neighbours, and makes each cliff a face.
std::vector<Sample> thinned(const std::vector<Sample>& samples, double slack, double longest_run) {
  std::vector<Sample> kept{samples.front()};
  Interval slopes{};  // Of the lines from the last point but one that pass all the samples dropped since.
  bool last_may_go = false;
  for (const Sample& sample : std::span(samples).subspan(1)) {
    Sample last = kept.back();
    const double run = sample.x - last.x;
    // A steep face falls some way even over so short a run.
    const double steepness = std::min(std::max(std::abs(last.slope), std::abs(sample.slope)), 100.0);
    if (run < kCliffRun && std::abs(sample.t - last.t) > slack + steepness * kCliffRun) {
      last.face = {last.face.pass, Face::kCliff};
      last.normal = Eigen::Vector3f::UnitX() * (sample.t > last.t ? -1 : 1);
      kept.push_back(last);
      last.t = sample.t;
      kept.push_back(last);
    } else if (last_may_go && sample.face == last.face) {
      const Sample& anchor = kept[kept.size() - 2];
      const double span = last.x - anchor.x;
      slopes = {std::max(slopes[0], (last.t - slack - anchor.t) / span),
                std::min(slopes[1], (last.t + slack - anchor.t) / span)};
      const double slope = (sample.t - anchor.t) / (sample.x - anchor.x);
      if (slope >= slopes[0] && slope <= slopes[1] && sample.x - anchor.x < longest_run) {
        kept.back() = sample;
        continue;
      }
    }
    last_may_go = sample.face == kept.back().face && run > 0;
    slopes = {-kSteepest, kSteepest};
    kept.push_back(sample);
  }
  return kept;
}

Polyline polyline_of(const Row& row, const SheetDetail& detail) {
  const double gap = detail.gap;
  const double slack = kSlackShare * detail.tolerance;
  Polyline line{row.v, row.ray, {}, {}};
  const auto pop = [&] {
    line.xs.pop_back();
    line.points.pop_back();
  };
  for (const Sample& sample : thinned(row.samples, slack, detail.longest_run)) {
    const Polyline::Side side{sample.face, sample.normal};
    // A cliff leans by the gap.
    const double x = line.size() > 0 ? std::max(sample.x, line.xs.back() + gap) : sample.x;
    if (x > sample.x && std::abs(sample.t - line.points.back().t) < std::min(gap, slack)) {
      line.points.back().after = side;
    } else if (x > sample.x + 2 * gap) {
      line.points.back() = {sample.t, line.points.back().before, side};
    } else {
      line.xs.push_back(x);
      line.points.push_back({sample.t, side, side});
    }
  }
  const Polyline::Point end = line.points.back();
  pop();
  while (line.size() > 1 && line.xs.back() > row.samples.back().x - gap) pop();
  line.xs.push_back(row.samples.back().x);
  line.points.push_back(end);
  return line;
}

/// Whether a point is within `reach` of a line whose points ascend in x.
bool is_near(const Vec3& point, const std::vector<Vec3>& line, double reach) {
  auto to = std::ranges::lower_bound(line.begin() + 1, line.end(), point.x() - reach, {},
                                     [](const Vec3& p) { return p.x(); });
  for (; to != line.end() && to[-1].x() <= point.x() + reach; ++to) {
    const Vec3 along = *to - to[-1];
    const double share = std::clamp((point - to[-1]).dot(along) / along.squaredNorm(), 0.0, 1.0);
    if ((to[-1] + share * along - point).norm() <= reach) return true;
  }
  return false;
}

/// Whether a strip's triangles keep close to a row that runs between its two.
bool follows(const Polyline& low, const Polyline& middle, const Polyline& high, double least_reach,
             double solid_precision) {
  const double share = (middle.v - low.v) / (high.v - low.v);
  std::vector<Vec3> section;
  section.reserve(low.xs.size() + high.xs.size());
  for (const Rung rung : ladder_between(low, high))
    section.emplace_back((1 - share) * low.place(rung.low) + share * high.place(rung.high));
  std::vector<Vec3> row;
  row.reserve(middle.size());
  for (int point = 0; point < middle.size(); ++point) row.push_back(middle.place(point));

  // Both lines are straight between their points, so they are furthest apart at one of those.
  for (size_t rung = 0, point = 0; point < row.size() && rung < section.size();) {
    const bool at_rung = section[rung].x() < row[point].x();
    const double x = std::min(section[rung].x(), row[point].x());
    const auto at_x = [&](const std::vector<Vec3>& line, size_t next) -> Vec3 {
      const size_t to = std::max<size_t>(next, 1);
      return line[to - 1] +
             (line[to] - line[to - 1]) * (x - line[to - 1].x()) / (line[to].x() - line[to - 1].x());
    };
    const Vec3 on_strip = at_x(section, rung);
    const Vec3 on_row = at_x(row, point);
    const double reach =
        std::max(least_reach, middle.points[point].before.face.is_gap() ? 2 * solid_precision : 0);
    // Beside a cliff, the nearest place is not the one at the same x.
    if (std::abs((on_strip - on_row).dot(middle.points[point].before.normal.cast<double>())) > reach &&
        !(is_near(on_strip, row, reach) && is_near(on_row, section, reach))) {
      return false;
    }
    ++(at_rung ? rung : point);
  }
  return true;
}

}  // namespace

int Polyline::face_end(int from) const {
  int end = from + 1;
  while (end + 1 < size() && points[end].after.face == points[from].after.face) ++end;
  return end;
}

bool cross_the_same_faces(const Polyline& low, const Polyline& high) {
  Rung at{0, 0};
  for (; at.low + 1 < low.size() && at.high + 1 < high.size();
       at = {low.face_end(at.low), high.face_end(at.high)}) {
    if (low.points[at.low].after.face != high.points[at.high].after.face) return false;
  }
  return at.low + 1 == low.size() && at.high + 1 == high.size();
}

bool runs_downwards(const Polyline& first, const Polyline& second) {
  const double t = first.points[0].t;
  return (second.ray.at(t) - first.ray.at(t)).cross(first.ray.direction).x() > 0;
}

std::vector<Rung> ladder_between(const Polyline& low, const Polyline& high) {
  std::vector<Rung> ladder{{0, 0}};
  for (Rung ridge{low.face_end(0), high.face_end(0)};
       ridge.low + 1 < low.size() && ridge.high + 1 < high.size();) {
    const Polyline::Point& below = low.points[ridge.low];
    const Polyline::Point& above = high.points[ridge.high];
    const bool same = below.before.face == above.before.face && below.after.face == above.after.face;
    const bool low_first = low.xs[ridge.low] < high.xs[ridge.high];
    if (same) extend_ladder(ladder, ridge, low.xs, high.xs);
    if (same || low_first) ridge.low = low.face_end(ridge.low);
    if (same || !low_first) ridge.high = high.face_end(ridge.high);
  }
  extend_ladder(ladder, {low.size() - 1, high.size() - 1}, low.xs, high.xs);
  return ladder;
}

void follow_bend(Chart& chart, SheetDetail& detail, double tolerance) {
  // A chord of length l lies l²/8ρ off the surface.
  const Vec2 longest = (8 * tolerance * chart.bend->least_radii).cwiseSqrt();
  detail.longest_run = longest.x();
  chart.step = std::min(chart.step, longest.x());
  chart.seeds = spread_seeds(chart.seeds, 2 * longest.y());
}

std::vector<Polyline> trace_sheet(const Stock& stock, const Chart& chart, const Interval& along,
                                  const SheetDetail& detail,
                                  const std::function<bool(const Polyline&)>& is_unwanted) {
  const double tolerance = detail.tolerance;
  const double gap = detail.gap;
  const double span = chart.seeds.back() - chart.seeds.front();
  const RepeatingRows tracer(stock, chart);
  const auto trace = [&](double v) {
    return polyline_of(tracer.trace(v, along, kChordShare * tolerance), detail);
  };
  const auto too_rough = [&](const Polyline& low, const Polyline& middle, const Polyline& high) {
    const double t = std::ranges::min(middle.points, {}, &Polyline::Point::t).t;
    const Vec3 apart = high.ray.at(t) - low.ray.at(t);
    const double width = apart.cross(middle.ray.direction).norm();
    if (width < 4 * gap || (is_unwanted && is_unwanted(middle) && is_unwanted(low) && is_unwanted(high)))
      return false;
    if (width > detail.face_end_share * span &&
        !(cross_the_same_faces(low, middle) && cross_the_same_faces(middle, high))) {
      return true;
    }
    return !follows(low, middle, high, kStripShare * tolerance, detail.solid_precision);
  };

  Progress progress("meshing", span, stock.watcher());
  std::vector<Polyline> rows = trace_strips(chart.seeds, trace);
  refine_strips(rows, trace, [&](const Polyline& low, const Polyline& middle, const Polyline& high) {
    const bool rough = too_rough(low, middle, high);
    if (!rough) progress.advance(high.v - low.v);
    return rough;
  });
  return rows;
}

bool thin_if_large(std::vector<Polyline>& rows, const SheetDetail& detail) {
  constexpr size_t kMostDropped = 15;
  size_t points = 0;
  for (const Polyline& row : rows) points += row.xs.size();
  if (points < kLargeSheetPoints) return false;

  const auto can_join = [&](size_t low, size_t high) {
    // Where faces begin and end must stay as well known as it is.
    const bool is_wide =
        rows[high].v - rows[low].v > detail.face_end_share * (rows.back().v - rows.front().v);
    return std::ranges::all_of(std::span(rows).subspan(low + 1, high - low - 1), [&](const Polyline& row) {
      return (!is_wide || (cross_the_same_faces(rows[low], row) && cross_the_same_faces(row, rows[high]))) &&
             follows(rows[low], row, rows[high], kThinnedShare * detail.tolerance, detail.solid_precision);
    });
  };
  std::vector<size_t> kept{0};
  for (size_t row = 1; row + 1 < rows.size(); ++row) {
    if (row - kept.back() > kMostDropped || !can_join(kept.back(), row + 1)) kept.push_back(row);
  }
  kept.push_back(rows.size() - 1);
  std::vector<Polyline> thinner;
  thinner.reserve(kept.size());
  for (const size_t row : kept) thinner.push_back(std::move(rows[row]));
  rows = std::move(thinner);
  return true;
}

void add_corner_rows(std::vector<Polyline>& rows, const Outline& outline) {
  const Polyline::Side uncut{{}, Eigen::Vector3f::Zero()};
  for (const Vec2& corner : outline.corners) {
    rows.push_back({0,
                    {{0, corner.x(), corner.y()}, Vec3::UnitZ()},
                    {rows.front().xs.front(), rows.front().xs.back()},
                    {{0, uncut, uncut}, {0, uncut, uncut}}});
  }
}

}  // namespace millscape
