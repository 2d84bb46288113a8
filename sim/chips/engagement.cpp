#include "sim/chips/engagement.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "sim/mesh/strips.h"

namespace millscape {
namespace {

using std::numbers::pi;

constexpr double kFar = std::numeric_limits<double>::infinity();

/// Takes away what a pass has cleared at either end of the stretch.
void take_pass(const Pass& pass, const Ray& ray, Interval& stretch) {
  // An edge that retraces this pass must find nothing left, whatever the rounding.
  const auto field_at = [&](double t) { return pass.field(ray.at(t)) - kRubbing; };
  Interval fields{field_at(stretch[0]), field_at(stretch[1])};
  if (fields[0] >= 0 && fields[1] >= 0) return;
  if (fields[0] < 0 && fields[1] < 0) {
    stretch[0] = stretch[1] - std::max(fields[0], fields[1]);
    return;
  }
  const size_t cleared_end = fields[0] < 0 ? 0 : 1;
  Interval bracket = stretch;
  for (int step = 0; step < 30; ++step) {
    const double secant = fields[0] / (fields[0] - fields[1]);
    const double t =
        std::lerp(bracket[0], bracket[1], step % 3 < 2 && secant > 0 && secant < 1 ? secant : 0.5);
    const double field = field_at(t);
    stretch[cleared_end] = t;
    if (std::abs(field) < 1e-8) return;
    const size_t end = field < 0 ? cleared_end : 1 - cleared_end;
    bracket[end] = t;
    fields[end] = field;
  }
}

}  // namespace

Pass middle_pass(const Scene& scene, const Toolpath& toolpath, int cut, int tooth) {
  // A zigzag's chips differ with the heading: take a track that runs along +X.
  const Track& track = *std::ranges::min_element(toolpath.tracks(), {}, [&](const Track& other) {
    const double off_centre = std::abs(other.deepest_y - scene.stock.thickness / 2);
    return std::tuple(other.cut != cut, other.feed_per_rad < 0, off_centre);
  });
  return {track, tooth, static_cast<int>(std::round(scene.stock.length / 2 / track.feed_per_rev()))};
}

Engagement::Engagement(const Scene& scene, const Toolpath& toolpath, const Pass& pass, Extent extent)
    : pass_(pass), radius_(scene.cuts[pass.track().cut].cutter.radius()), stock_(stock_box(scene)) {
  const int cut = pass.track().cut;
  const int endless_axes = extent == Extent::real ? 0 : scene.is_raster() ? 2 : 1;
  stock_.min().head(endless_axes).fill(-kFar);
  stock_.max().head(endless_axes).fill(kFar);
  if (scene.is_raster()) {
    frame_raster(scene.cuts[cut]);
  } else {
    frame_wall(scene, scene.cuts[cut], toolpath);
  }
  if (extent == Extent::real) period_ = 0;
  for (const Track* track = &pass_.track(); track != toolpath.tracks().data();) {
    const Cut& other = scene.cuts[(--track)->cut];
    const double reach = other.raster ? 3 * other.raster->stepover + other.feed_per_rev : kFar;
    // Of the cut's own tracks, the last few bound the chip wherever it lies.
    if (track->cut != cut) {
      earlier_.push_back({track, reach});
    } else if (std::abs(track->deepest_y - pass_.track().deepest_y) <= reach) {
      earlier_.push_back({track, kFar});
    }
  }
}

void Engagement::frame_wall(const Scene& scene, const Cut& cut, const Toolpath& toolpath) {
  const Track& track = pass_.track();
  const double tipped = 2 * track.cutter->lean_rad * radius_;
  const double bottom = stock_.min().z() - track.origin.z() - tipped;
  const double from = (leaves_floor(scene, cut) ? 0 : bottom) + kRowNudge;
  const double to = stock_.max().z() - track.origin.z() + tipped - kRowNudge;
  hub_height_ = std::min(from, 0.0);
  period_ = axial_period(scene);
  period_start_ = std::max(from, cut.cutter.corner_radius) - hub_height_;

  std::vector<double> heights;
  for (const Track& other : toolpath.tracks()) {
    if (other.cut > track.cut) break;
    for (const Edge& edge : other.cutter->edges) {
      for (const double height : edge.landmark_heights()) {
        heights.push_back(height + other.origin.z() - track.origin.z() + kRowNudge);
      }
    }
  }
  const double turn = track.cutter->concentric ? 0 : (to - from) * std::abs(track.cutter->lag_rad_per_mm);
  const int parts = 2 + static_cast<int>(2 * turn);
  for (int part = 1; part < parts; ++part)
    heights.push_back(std::lerp(from, to, static_cast<double>(part) / parts));
  seeds_ = tidy_seeds(heights, from, to, radius_ * 1e-4);
  for (double& seed : seeds_) seed -= hub_height_;

  // Behind the walls, the tooth's own last pass has been.
  const double overrun = 1.5 * cut.feed_per_rev / radius_ + 2 * track.cutter->wobble(to) / radius_ + 1e-3;
  const double reach = radius_ + cut.cutter.greatest_runout(to);
  const double shortest =
      std::max(radius_ / 100, 2 * radius_ - reach - cut.cutter.corner_radius - cut.cutter.profile.depth +
                                  2 * std::ranges::min(cut.cutter.runout.per_tooth));
  const double face = radius_ - cut.depth;
  const double sine =
      (face - track.cutter->wobble(to)) / (face > 0 ? reach : std::min(shortest, radius_) / 2);
  const double entry = sine > -1 ? std::asin(std::min(sine, 1.0)) - overrun / 8 : -pi / 2 - overrun;
  azimuths_ = cut.direction == Direction::down ? Interval{entry, pi / 2 + overrun}
                                               : Interval{-pi / 2 - overrun, -entry};
  for (double& azimuth : azimuths_) azimuth = std::clamp(azimuth, -pi, pi);
}

void Engagement::frame_raster(const Cut& cut) {
  hub_height_ = radius_;
  azimuths_ = {-pi, pi};
  const double from = -pi / 2 * radius_ * (1 - 1e-4);
  const double to = std::max(engaged_length(cut) - hub_height_, 0.0) + radius_ / 20;
  std::vector<double> places;
  places.reserve(48);
  for (int part = 0; part < 48; ++part) places.push_back(std::lerp(from, to, part / 48.0));
  for (const Segment& segment : pass_.edge().segments()) {
    const int parts =
        segment.curvature * radius_ > 1 && segment.length() > cut.cutter.corner_radius / 2 ? 16 : 1;
    for (int part = 0; part < parts; ++part) {
      places.push_back(kRowNudge + line_through(segment.point_at(static_cast<double>(part) / parts)));
    }
  }
  seeds_ = tidy_seeds(places, from, to, radius_ * 1e-4);
}

double Engagement::line_through(const Vec2& point) const {
  const double rise = point.y() - hub_height_;
  return rise < 0 ? radius_ * std::atan2(rise, point.x()) : rise;
}

void Engagement::take_earlier_tracks(const Ray& ray, Interval& stretch) const {
  for (const auto& [track, reach] : earlier_) {
    const Vec3 point = ray.at(stretch[1]);
    if (std::abs(point.y() - track->deepest_y) > reach) continue;
    for (int tooth = 0; tooth < track->teeth() && stretch[0] < stretch[1]; ++tooth) {
      // Every track has its deepest point near X = 0 in revolution zero: walk from there to the nearest pass.
      const auto field_in = [&, track = track](int revolution) {
        return Pass(*track, tooth, revolution).field(point);
      };
      auto nearest = static_cast<int>(std::round(point.x() / track->feed_per_rev()));
      double least = field_in(nearest);
      for (const int step : {-1, 1}) {
        for (double next = field_in(nearest + step); next < least - kRubbing;
             next = field_in(nearest + step)) {
          least = next;
          nearest += step;
        }
      }
      if (least > 2 * (stretch[1] - stretch[0])) continue;
      for (const int step : {0, -1, 1}) {
        if (stretch[0] < stretch[1]) take_pass(Pass(*track, tooth, nearest + step), ray, stretch);
      }
    }
  }
}

}  // namespace millscape
