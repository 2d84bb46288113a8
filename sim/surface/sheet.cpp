#include "sim/surface/sheet.h"

#include <algorithm>
#include <cmath>

#include "sim/io/progress.h"
#include "sim/mesh/strips.h"

namespace millscape {
namespace {

// Shares of the tolerance: for a row's chords, and for a strip before its middle row is added to it.
constexpr double kChordShare = 0.35;
constexpr double kStripShare = 0.6;
// Where faces begin and end is found to this share of the chart, even if the relief there is within the
// tolerance.
constexpr double kFaceEndShare = 1.0 / 1500;

Polyline polyline_of(const Row& row, double gap) {
  Polyline line{row.v, row.ray, {}, {}};
  const auto pop = [&] {
    line.xs.pop_back();
    line.points.pop_back();
  };
  for (const Sample& sample : row.samples) {
    const Polyline::Side side{sample.face, sample.normal};
    if (line.size() > 0 && sample.x < line.xs.back() + gap &&
        std::abs(sample.t - line.points.back().t) < gap) {
      line.points.back().after = side;
      continue;
    }
    if (line.size() > 1 && sample.face.is_flat()) {
      const Polyline::Point& last = line.points.back();
      const bool in_line =
          std::abs(sample.t - last.t) + std::abs(sample.t - line.points[line.size() - 2].t) < 1e-9;
      if (in_line && last.before.face == sample.face && last.after.face == sample.face) pop();
    }
    // A cliff leans by the gap.
    const double x = line.size() > 0 ? std::max(sample.x, line.xs.back() + gap) : sample.x;
    if (x > sample.x + 2 * gap) {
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

/// The index of the point at which the face that starts at `from` ends.
int face_end(const Polyline& line, int from) {
  int end = from + 1;
  while (end + 1 < line.size() && line.points[end].after.face == line.points[from].after.face) ++end;
  return end;
}

bool cross_the_same_faces(const Polyline& low, const Polyline& high) {
  const auto faces_of = [](const Polyline& line) {
    std::vector<Face> faces;
    for (int at = 0; at + 1 < line.size(); at = face_end(line, at))
      faces.push_back(line.points[at].after.face);
    return faces;
  };
  return faces_of(low) == faces_of(high);
}

/// How far a strip's triangles miss the row that runs along their middle.
double miss(const Polyline& low, const Polyline& middle, const Polyline& high) {
  std::vector<Vec3> section;
  for (const Rung rung : ladder_between(low, high))
    section.emplace_back((low.place(rung.low) + high.place(rung.high)) / 2);

  double worst = 0;
  const auto at_x = [](const Vec3& from, const Vec3& to, double x) -> Vec3 {
    return from + (to - from) * (x - from.x()) / (to.x() - from.x());
  };
  // Both lines are straight between their points, so they are furthest apart at one of those.
  size_t rung = 1;
  for (int point = 1; point < middle.size() && rung < section.size();) {
    const double x = std::min(section[rung].x(), middle.xs[point]);
    const Vec3 apart =
        at_x(section[rung - 1], section[rung], x) - at_x(middle.place(point - 1), middle.place(point), x);
    worst = std::max(worst, std::abs(apart.dot(middle.points[point].before.normal.cast<double>())));
    if (section[rung].x() < middle.xs[point]) {
      ++rung;
    } else {
      ++point;
    }
  }
  return std::max(
      worst, std::abs((section.front() - middle.place(0)).dot(middle.points[0].after.normal.cast<double>())));
}

}  // namespace

std::vector<Rung> ladder_between(const Polyline& low, const Polyline& high) {
  std::vector<Rung> ladder{{0, 0}};
  for (Rung start{0, 0}; start.low + 1 < low.size() && start.high + 1 < high.size();) {
    const Rung end{face_end(low, start.low), face_end(high, start.high)};
    if (low.points[start.low].after.face == high.points[start.high].after.face) {
      extend_ladder(ladder, start, low.xs, high.xs);
      extend_ladder(ladder, end, low.xs, high.xs);
      start = end;
    } else if (low.xs[end.low] < high.xs[end.high]) {
      start.low = end.low;
    } else {
      start.high = end.high;
    }
  }
  extend_ladder(ladder, {low.size() - 1, high.size() - 1}, low.xs, high.xs);
  return ladder;
}

std::vector<Polyline> trace_sheet(const Workpiece& workpiece, const Chart& chart, const Interval& along,
                                  double tolerance) {
  const double gap = least_mesh_gap(workpiece.stock());
  const double span = chart.keys.back().v - chart.keys.front().v;
  const auto trace = [&](double v) {
    return polyline_of(trace_row(workpiece, chart, v, along, kChordShare * tolerance), gap);
  };
  const auto too_rough = [&](const Polyline& low, const Polyline& middle, const Polyline& high) {
    const double t = std::ranges::min(middle.points, {}, &Polyline::Point::t).t;
    const Vec3 apart = high.ray.at(t) - low.ray.at(t);
    const double width = apart.cross(middle.ray.direction).norm();
    if (width < 4 * gap) return false;
    if (width > kFaceEndShare * span &&
        !(cross_the_same_faces(low, middle) && cross_the_same_faces(middle, high))) {
      return true;
    }
    return miss(low, middle, high) > kStripShare * tolerance;
  };

  Progress progress("meshing", span);
  std::vector<Polyline> rows = trace_strips(chart.seeds, trace);
  refine_strips(rows, trace, [&](const Polyline& low, const Polyline& middle, const Polyline& high) {
    const bool rough = too_rough(low, middle, high);
    if (!rough) progress.advance(high.v - low.v);
    return rough;
  });
  return rows;
}

}  // namespace millscape
