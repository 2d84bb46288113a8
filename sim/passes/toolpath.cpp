#include "sim/passes/toolpath.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "sim/base/memory.h"

namespace millscape {
namespace {

using std::numbers::pi;

/// The X of the spindle's tip between which a track's teeth can reach a box, if they ever do.
std::optional<Interval> tip_span(const Track& track, const Box& box, bool finishing) {
  const MountedCutter& cutter = *track.cutter;
  const Vec3 axis = track.frame.col(2);
  const double radius = std::ranges::max_element(cutter.edges, {}, &Edge::greatest_radius)->greatest_radius();
  const double top =
      (box.max().z() - track.origin.z() + radius * axis.head<2>().norm() + track.sway().x()) / axis.z();
  const double tip = cutter.lowest_height();
  if (top < std::clamp(tip, -radius, 0.0)) return std::nullopt;
  const double length = std::max(top, 0.0);

  const double reach = radius + cutter.wobble(length) + track.sway().x();
  const Box spindle = Box(Vec3(0, track.origin.y(), 0)).extend(Vec3(0, track.origin.y(), 0) + length * axis);
  const double aside = std::max({0.0, box.min().y() - spindle.max().y(), spindle.min().y() - box.max().y()});
  if (aside >= reach) return std::nullopt;
  const double lagging = std::abs(track.feed_per_rad) * (pi + cutter.greatest_lag_rad_per_mm * length);
  const double chord = std::sqrt(reach * reach - aside * aside);
  Interval from_tip{spindle.min().x() - chord, spindle.max().x() + chord};
  if (finishing && track.promises.nearest_passes_finish) {
    const double margin = 2 * cutter.wobble(length) + track.sway_reach(radius);
    from_tip = {std::max(from_tip[0], track.finishing_reach[0] - margin),
                std::min(from_tip[1], track.finishing_reach[1] + margin)};
  }
  return Interval{box.min().x() - from_tip[1] - lagging, box.max().x() - from_tip[0] + lagging};
}

/// The first and last revolutions, as fractions, in which they do.
std::optional<Interval> revolution_span(const Track& track, const Box& box, bool finishing) {
  const auto span = track.course ? std::nullopt : tip_span(track, box, finishing);
  if (!span) return std::nullopt;
  const auto revolution_at = [&](double x) { return (x - track.origin.x()) / track.feed_per_rev(); };
  const auto [first, last] = std::minmax({revolution_at(span->front()), revolution_at(span->back())});
  return Interval{first, last};
}

void add_course_passes(const Track& track, const Course& course, const Box& box, std::vector<Pass>& passes) {
  for (const int revolution : course.revolutions) {
    for (int tooth = 0; tooth < track.teeth(); ++tooth) {
      const Pass pass(track, tooth, revolution);
      const Vec3& tip = pass.origin();
      const double aside = box.exteriorDistance(Vec3(tip.x(), tip.y(), box.center().z()));
      if (aside < pass.edge().greatest_radius() + pass.drift(box.max().z() - tip.z())) passes.push_back(pass);
    }
  }
}

}  // namespace

Toolpath::Toolpath(std::vector<Track> tracks)
    : tracks_(std::make_shared<const std::vector<Track>>(std::move(tracks))) {}

Vec2 Toolpath::sway() const {
  Vec2 greatest = Vec2::Zero();
  for (const Track& track : *tracks_) greatest = greatest.cwiseMax(track.sway());
  return greatest;
}

std::vector<Pass> Toolpath::passes_through(const Box& box) const { return passes_within(box, false); }

std::vector<Pass> Toolpath::passes_finishing(const Box& box) const { return passes_within(box, true); }

std::vector<Pass> Toolpath::passes_within(const Box& box, bool finishing) const {
  double count = 0;
  for (const Track& track : *tracks_)
    count += track.teeth() * length_of(revolution_span(track, box, finishing).value_or(Interval{}));
  // Most of a pass's memory is the carve's bounds on its field.
  check_demand({"tooth passes", count, 2e7, 1000},
               "lower stock.length, or raise cut.feed_per_rev or cut.stepover");

  std::vector<Pass> passes;
  for (const Track& track : *tracks_) {
    if (track.course) add_course_passes(track, *track.course, box, passes);
    const auto span = revolution_span(track, box, finishing);
    if (!span) continue;
    const auto [first, last] = *span;
    for (auto revolution = static_cast<int>(std::floor(first)) - 2; revolution <= last + 1; ++revolution) {
      for (int tooth = 0; tooth < track.teeth(); ++tooth) {
        // A tooth meets a wall a quarter of a turn before or after it faces the front.
        const double turns = revolution + track.cutter->trails_rad[tooth] / (2 * pi);
        if (turns >= first - 0.3 && turns <= last + 0.3 && track.makes(tooth, revolution))
          passes.emplace_back(track, tooth, revolution);
      }
    }
  }
  return passes;
}

}  // namespace millscape
