#include "sim/plan/probes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <optional>

#include "profiles/clipping.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/plan/mark_bounds.h"
#include "sim/plan/silhouette.h"
#include "sim/plan/sizes.h"

namespace millscape {
namespace {

// Two parts of the border that meet at a tangent are found to end this far apart, at most.
constexpr double kJointGap = 2e-4;

class ProbePlacer {
 public:
  ProbePlacer(const Scene& scene, const Job& job, const ProbeRequest& request)
      : scene_(scene),
        job_(job),
        request_(request),
        section_(job.blank.box.min().tail<2>(), job.blank.box.max().tail<2>()) {
    // Of a raster's many tracks, only those near the probe matter.
    const double reach =
        request.size.y() + std::ranges::max(job.cuts, {}, &PlannedCut::track_reach).track_reach;
    const double y = std::clamp(request.at.y(), section_.min().x(), section_.max().x());
    section_.min().x() = std::max(section_.min().x(), y - reach);
    section_.max().x() = std::min(section_.max().x(), y + reach);
    double step = section_.sizes().minCoeff() / 20;
    for (const Track& track : job.toolpath.tracks()) {
      const Cut& cut = scene.cuts[track.cut];
      if (std::abs(track.deepest_y - y) >
          reach + cut.cutter.diameter + engaged_length(cut) * std::abs(cut.axis().y()))
        continue;
      step =
          std::min({step, cut.cutter.radius() / 100, job.cuts[track.cut].track_reach / 12, cut.feed_per_rev});
      const double length = engaged_length(cut) + cut.cutter.corner_radius + 1;
      silhouettes_.emplace_back(track.origin, track.frame.col(2), Contour(cut.cutter, length), length,
                                leaves_floor(scene, cut));
    }
    border_ = exposed_border(silhouettes_, section_, std::max(step, section_.sizes().norm() / 1e5));
  }

  PlacedProbe place() {
    const Box& box = job_.blank.box;
    const double x = std::clamp(request_.at.x(), box.min().x(), box.max().x());
    const auto distance_of = [&](const Segment& segment) {
      return (segment.point_at(nearest_share(segment)) - request_.at.tail<2>()).norm();
    };
    const auto nearest = std::ranges::min_element(border_, {}, distance_of);
    const double distance = nearest != border_.end() ? std::hypot(distance_of(*nearest), x - request_.at.x())
                                                     : std::numeric_limits<double>::infinity();
    // The point may have been read off the real surface, which is not the nominal one.
    double leeway = 1e-3;
    for (const Cut& cut : scene_.cuts) leeway = std::max(leeway, cut.cutter.serration_depth() + 1e-3);
    if (const auto uncut = nearest_uncut(); uncut && (uncut->at - request_.at).norm() + leeway < distance)
      return *uncut;
    if (nearest == border_.end())
      throw InputError(fmt::format("the probe '{}' finds no surface near its point", request_.name),
                       {"probe.at", "", 0});

    Probe probe = job_.surface;
    // Places across the feed grow upwards on a wall, and along Y on a floor.
    const Vec2 tangent = nearest->tangent_at(nearest_share(*nearest));
    const int axis = std::abs(tangent.y()) > std::abs(tangent.x()) - 1e-6 ? 1 : 0;
    const double centre = lay_on(*nearest, nearest_share(*nearest), axis, tangent[axis] > 0 ? 1 : -1, probe);
    const Vec2 half = request_.size / 2;
    const Window window{{std::max(x - half.x(), box.min().x()), std::min(x + half.x(), box.max().x())},
                        {std::max(centre - half.y(), probe.nominal.joints().front()),
                         std::min(centre + half.y(), probe.nominal.joints().back())}};
    check_window_fits(scene_, window);
    probe.name = request_.name;
    probe.whole = probe.shown = probe.measured = window;
    probe.is_narrowed = true;
    if (!scene_.is_plane() && axis == 0 && contour_of(scene_.last_cut().cutter).dish_slope() > 0)
      probe.expect_arcs(job_.surface.marks.finest.x());
    // Like the reported surface, a wall or plane that reaches the stock's border can be taken to go on.
    const Ray ray = probe.nominal.ray_at(centre, 0);
    probe.runs_on[1] = probe.runs_on[1] && probe.is_flat && probe.across_axis == job_.surface.across_axis &&
                       is_flat_to_border(ray, probe.across_axis);
    probe.repeat =
        probe.runs_on[1] && job_.surface.repeat.period > 0 ? repeat_across(scene_, window.across) : Repeat{};
    if (probe.runs_on[1]) {
      const Vec2 start = ray.origin.tail<2>();
      probe.nominal = {{Segment::line(start, start + Vec2::Unit(probe.across_axis - 1))},
                       centre,
                       probe.nominal.feed_sign()};
    }

    return {request_.name, ray.origin + x * Vec3::UnitX(), -ray.direction, probe,
            length_of(window.along) + length_of(window.across) < request_.size.sum() - 1e-6};
  }

  /// The reported wall's side of the border, above a height.
  Probe wall_above(double foot) {
    const double side = wall_side(scene_);
    const double middle = job_.toolpath.tracks().back().origin.y();
    border_ = clipped(border_, 1, [&](const Vec2& point) { return side * (point.x() - middle) > 0; });
    border_ = clipped(border_, 1, [&](const Vec2& point) { return point.y() > foot + 1e-9; });
    if (border_.empty())
      throw InputError(
          "the cutter's flank leaves no wall in this stock: raise cut.radial_depth or cut.axial_depth",
          {"cut.radial_depth", "", 0});
    // With the material on its right, the border runs up a wall on the +Y side, and down the other.
    const Segment lowest = *std::ranges::min_element(
        border_, {}, [](const Segment& segment) { return segment.start.y() + segment.end.y(); });
    Probe wall = job_.surface;
    lay_on(lowest, side > 0 ? 0 : 1, 1, side, wall);
    return wall;
  }

 private:
  /// Of a segment's length, to the place nearest to the probe's point.
  [[nodiscard]] double nearest_share(const Segment& segment) const {
    const Vec2 point = request_.at.tail<2>();
    const auto is_past = [&](double share) {
      return (point - segment.point_at(share)).dot(segment.tangent_at(share)) > 0;
    };
    if (!is_past(0) || is_past(1))
      return (point - segment.start).norm() < (point - segment.end).norm() ? 0 : 1;
    Interval shares{0, 1};
    for (int step = 0; step < 52; ++step)
      shares[is_past((shares[0] + shares[1]) / 2) ? 0 : 1] = (shares[0] + shares[1]) / 2;
    return shares[0];
  }

  [[nodiscard]] bool is_flat_to_border(const Ray& ray, int axis) const {
    Vec2 end = ray.origin.tail<2>();
    end[axis - 1] = section_.max()[axis - 1];
    return std::ranges::any_of(border_, [&](const Segment& segment) {
      return std::min((segment.start - end).norm(), (segment.end - end).norm()) < 1e-6;
    });
  }

  [[nodiscard]] std::optional<PlacedProbe> nearest_uncut() const {
    const Blank& blank = job_.blank;
    const Vec3 inside = request_.at.cwiseMax(blank.box.min()).cwiseMin(blank.box.max());
    const auto [distance, normal] = blank.distance(inside, blank.box.sizes().norm());
    const Vec3 point = inside - distance * normal;
    const bool is_cut_away = std::ranges::any_of(
        silhouettes_, [&](const Silhouette& one) { return one.clearance(point.tail<2>()) < 0; });
    return normal.isZero() || is_cut_away ? std::nullopt
                                          : std::optional(PlacedProbe{request_.name, point, normal});
  }

  /// The border for half the probe's size each way from a segment, as far as it goes. Returns that segment's
  /// index.
  size_t chain_round(const Segment& first, std::deque<Segment>& chain) const {
    chain = {first};
    size_t before = 0;
    for (const bool forwards : {true, false}) {
      for (double length = 0; length < request_.size.y() / 2 && chain.size() < border_.size();) {
        const Segment& last = forwards ? chain.back() : chain.front();
        const auto gap_to = [&](const Segment& next) {
          return next.start == last.start ? 1
                                          : (forwards ? next.start - last.end : next.end - last.start).norm();
        };
        const Segment& next = *std::ranges::min_element(border_, {}, gap_to);
        if (gap_to(next) > kJointGap) break;
        chain.insert(forwards ? chain.end() : chain.begin(), next);
        before += forwards ? 0 : 1;
        length += next.length();
      }
    }
    return before;
  }

  /// Sets the probe's nominal surface, and what follows from it. Its centre lies a share of the way along a
  /// segment, and has its Y (axis 0) or its Z as its place, which is returned. `sign` is 1 if places grow the
  /// way that the border runs.
  double lay_on(const Segment& nearest, double share, int axis, double sign, Probe& probe) const {
    std::deque<Segment> chain;
    const size_t before = chain_round(nearest, chain);
    double to_centre = share * nearest.length();
    double length = 0;
    for (size_t i = 0; i < chain.size(); ++i) {
      length += chain[i].length();
      to_centre += i < before ? chain[i].length() : 0;
    }

    if (sign < 0) {
      std::ranges::reverse(chain);
      for (Segment& segment : chain) segment = segment.reversed();
    }
    const double centre = nearest.point_at(share)[axis];
    probe.nominal = {
        {chain.begin(), chain.end()}, centre - (sign > 0 ? to_centre : length - to_centre), sign};
    probe.across_axis = axis + 1;
    space_rows(chain, {centre - request_.size.y() / 2, centre + request_.size.y() / 2}, probe);
    cover_corners(chain, probe);
    probe.open_height =
        std::min(relief_bounds(scene_, job_.toolpath.sway()).any, 0.9 * scene_.last_cut().cutter.radius());
    if (!job_.blank.solid) probe.greatest_depth = relief_bounds(scene_, job_.toolpath.sway()).any;
    return centre;
  }

  /// Along one face's normal, the other face's marks would pass for heights as great as the ray is long.
  void cover_corners(const std::deque<Segment>& chain, Probe& probe) const {
    const ReliefBounds bounds = relief_bounds(scene_, job_.toolpath.sway());
    const Vec2 axis = job_.toolpath.tracks().back().frame.col(2).tail<2>().normalized();
    const auto relief_of = [&](const Vec2& tangent) {
      return std::abs(tangent.dot(axis)) > 0.7 ? bounds.flank : bounds.end;
    };
    for (size_t i = 1; i < chain.size(); ++i) {
      const Vec2& before = chain[i - 1].end_tangent;
      const Vec2& after = chain[i].start_tangent;
      if (probe.nominal.feed_sign() * after.dot(outward_of(before)) > -0.5) continue;
      const double corner = probe.nominal.joints()[i];
      const Interval& span =
          probe.covered.emplace_back(Interval{corner - relief_of(after), corner + relief_of(before)});
      probe.spacing.landmarks.insert(probe.spacing.landmarks.end(), span.begin(), span.end());
    }
  }

  void space_rows(const std::deque<Segment>& chain, const Interval& span, Probe& probe) const {
    constexpr double kMostTurnRad = 0.2;
    const Probe& reported = job_.surface;
    const std::vector<double>& joints = probe.nominal.joints();
    const int axis = reported.across_axis - 1;
    const Vec2 tangent = -outward_of(probe.nominal.ray_at((span[0] + span[1]) / 2, 0).direction.tail<2>()) *
                         probe.nominal.feed_sign();
    probe.spacing.landmarks.clear();
    probe.spacing.fine.clear();
    for (size_t i = 0; i < chain.size(); ++i) {
      const Segment& segment = chain[i];
      if (joints[i + 1] <= span[0] + 1e-9 || joints[i] >= span[1] - 1e-9) continue;
      probe.is_flat = probe.is_flat && segment.curvature == 0 &&
                      std::abs(segment.start_tangent[probe.across_axis - 1]) > 1 - 1e-12 &&
                      segment.start_tangent.isApprox(tangent);
      const auto add = [&](double share) {
        probe.spacing.landmarks.push_back(std::lerp(joints[i], joints[i + 1], share));
      };
      const int parts = 1 + static_cast<int>(std::abs(segment.curvature) * segment.length() / kMostTurnRad);
      const bool is_corner = i > 0 && (chain[i - 1].end_tangent - segment.start_tangent).norm() > 1e-2;
      for (int part = is_corner || parts > 1 ? 0 : 1; part < parts; ++part)
        add(static_cast<double>(part) / parts);
      for (const double place : reported.spacing.landmarks) {
        const double share = (place - segment.start[axis]) / (segment.end[axis] - segment.start[axis]);
        if (share >= 0 && share <= 1) add(share);
      }
    }
    if (probe.is_flat && probe.across_axis == reported.across_axis) return;
    // Unlike its flutes, a cutter's end leaves marks that cross twice, and does so all over a floor.
    const double radius = scene_.last_cut().cutter.radius();
    probe.spacing.step = std::min(probe.spacing.step, reported.marks.finest.x() / 2);
    probe.spacing.widest_gap = std::min(probe.spacing.widest_gap, radius / 20);
    probe.leaf_size = std::min({probe.leaf_size, radius / 20, reported.marks.finest.x()});
    probe.least_leaf_share = 0;
    probe.nearest_passes_finish = probe.nearest_passes_finish && job_.finishing_shapes_all;
  }

  const Scene& scene_;
  const Job& job_;
  const ProbeRequest& request_;
  Eigen::AlignedBox2d section_;
  std::vector<Silhouette> silhouettes_;
  std::vector<Segment> border_;
};

/// The level part of the lowest floor that side cuts leave, clear of the walls' marks.
std::optional<ProbeRequest> floor_request(const Scene& scene, const Vec2& sway) {
  const auto rank = [&](const Cut& cut) { return std::pair(-tip_height(scene, cut), cut.depth); };
  const Cut& cut = *std::ranges::max_element(scene.cuts, {}, rank);
  if (scene.is_plane() || !leaves_floor(scene, cut)) return std::nullopt;
  const double inset = cut.cutter.radius() - contour_of(cut.cutter).foot().x() +
                       1.01 * relief_bounds(scene, Vec2::Zero()).flank;
  Interval from_wall{inset, std::min(cut.depth, cut.cutter.diameter - inset)};
  if (length_of(from_wall) < cut.cutter.radius() / 100) return std::nullopt;
  // Whether a scene has a floor must not depend on its motion, so that takes at most this much of it.
  const double swayed = std::min(1.01 * sway.x(), 0.45 * length_of(from_wall));
  from_wall = {from_wall[0] + swayed, std::min(from_wall[1], cut.cutter.diameter - inset - swayed)};
  const double y = wall_side(scene) * (cut.depth - full_depth(scene) - (from_wall[0] + from_wall[1]) / 2);
  const double length = std::min(scene.stock.length, (scene.stock_file ? 4 : 24) * cut.feed_per_rev);
  return ProbeRequest{"floor", {scene.stock.length / 2, y, 0}, {length, length_of(from_wall)}};
}

}  // namespace

std::vector<ProbeRequest> probe_requests(const Scene& scene, const Vec2& sway) {
  std::vector<ProbeRequest> requests = scene.probes;
  const auto floor = floor_request(scene, sway);
  const auto has_its_name = [](const ProbeRequest& own) { return lower_case(own.name) == "floor"; };
  if (floor && std::ranges::none_of(requests, has_its_name)) requests.push_back(*floor);
  return requests;
}

std::vector<PlacedProbe> place_probes(const Scene& scene, const Job& job) {
  std::vector<PlacedProbe> all;
  for (const ProbeRequest& request : probe_requests(scene, job.toolpath.sway())) {
    PlacedProbe& placed = all.emplace_back(ProbePlacer(scene, job, request).place());
    placed.is_asked_for = all.size() <= scene.probes.size();
    // Like the reported surface, a floor that repeats is measured over one revolution.
    if (!placed.is_asked_for && placed.probe && job.surface.period_along > 0)
      placed.probe->measured = {{0, job.surface.period_along}, placed.probe->measured.across, true};
  }
  return all;
}

Probe formed_wall(const Scene& scene, const Job& job) {
  const ProbeRequest everywhere{"", job.blank.box.center(), Vec2::Constant(1e5)};
  Probe wall = ProbePlacer(scene, job, everywhere).wall_above(job.surface.whole.across[0]);
  wall.nearest_passes_finish = job.surface.nearest_passes_finish;
  // Near the wall's ends, a ray that slopes may leave the stock before it meets the relief.
  Interval all{wall.nominal.joints().front(), wall.nominal.joints().back()};
  const ReliefBounds bounds = relief_bounds(scene, job.toolpath.sway());
  const auto margin_at = [&, most = length_of(all) / 10](double v) {
    const Vec3 way = wall.nominal.ray_at(v, 0).direction.cwiseAbs();
    return std::min((bounds.flank + bounds.end) * way.z() / std::max(way.y(), 1e-9), most);
  };
  all = {all[0] + margin_at(all[0]), all[1] - margin_at(all[1])};
  const auto place_at = [&](double z) {
    Interval span = all;
    for (int step = 0; step < 52; ++step) {
      const double middle = (span[0] + span[1]) / 2;
      span[wall.nominal.ray_at(middle, 0).origin.z() < z ? 0 : 1] = middle;
    }
    return span[1];
  };
  const Interval shown =
      scene.window_across ? Interval{place_at(wall.shown.across[0]), place_at(wall.shown.across[1])} : all;
  if (length_of(shown) < 1e-4)
    throw InputError("window.z holds no part of the wall that the cutter's flank leaves",
                     {"window.z", "", 0});
  wall.whole.across = all;
  wall.shown.across = wall.measured.across = shown;
  return wall;
}

}  // namespace millscape
