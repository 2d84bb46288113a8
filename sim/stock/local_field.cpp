#include "sim/stock/local_field.h"

#include <algorithm>
#include <boost/container/static_vector.hpp>
#include <cmath>
#include <limits>
#include <numbers>

// "Bounds on a field" in docs/algorithms.md derives these bounds, with the same symbols, and says which are
// proven. H is the box's half-size, d an offset from its centre, and G the sweep's inverse Jacobian there.

namespace millscape {
namespace {

using std::numbers::pi;

// Fields closer than this are the same surface, such as the flat floor that every pass leaves.
constexpr double kTie = 1e-12;
constexpr int kDropped = -1;

/// Whether any of the bounds shows `rival` to be lower than `field` by this much, all over their box.
bool leads_by(const LocalField& rival, const LocalField& field, const Vec3& half_size, double margin) {
  const auto least_above_plane = [&](double value, const Vec3& slope) {
    return value - rival.value - (slope - rival.slope).cwiseAbs().dot(half_size);
  };
  // Λ is the least gap between the tangent planes. The four tests compare the ranges, the planes, the plane
  // of the tip with the rival's, and the quadrics, in which the curvature that both fields share cancels.
  const double lead = least_above_plane(field.value, field.slope);
  return field.lowest - rival.highest >= margin || lead - field.remainder - rival.remainder >= margin ||
         least_above_plane(field.tip_value, -field.gradient.row(1)) - rival.remainder >= margin ||
         (lead > 0 && field.certain &&
          lead - half_size.dot((field.curvature - rival.curvature).cwiseAbs() * half_size) - field.residual -
                  rival.residual >=
              margin);
}

}  // namespace

LocalField::LocalField(const Pass& pass, int index, const Box& box, const LocalField* start)
    : index(index), centre(box.center()) {
  const Vec3 half_size = box.sizes() / 2;
  const auto expanded = expand(pass, half_size, start);
  certain = expanded.has_value();
  const Vec2 slack = expanded ? expanded->whole : enclose(pass, half_size);

  // The box's image in the tooth's plane lies in a disc of radius ρ. The remainder E₁ = μρ + |n|·σ is the
  // clearance's departure from its tangent plane over that disc, plus the slack along the normal n.
  patch_radius = (gradient.topRows<2>().cwiseAbs() * half_size + slack).norm();
  patch = pass.edge().patch(sweep.head<2>(), patch_radius);
  const Vec2& normal = patch.centre.normal;
  value = patch.centre.distance;
  slope = gradient.topRows<2>().transpose() * normal;
  remainder = patch.remainder + normal.cwiseAbs().dot(slack);
  tip_value = pass.edge().lowest_height() - sweep.y() - slack.y();
  residual = remainder;
  if (expanded) {
    // An estimate. Each error counts by the most that its part of the normal can be in the disc, |n| + 2μ.
    model_error = (normal.array().abs() + 2 * patch.remainder / patch_radius)
                      .min(1)
                      .matrix()
                      .dot(expanded->likely_beyond_model);
    const Segment& segment = pass.edge().segments()[patch.first_segment];
    ends_matter = patch.first_segment < patch.last_segment ||
                  (sweep.head<2>() - segment.start).dot(segment.start_tangent) < patch_radius ||
                  (sweep.head<2>() - segment.end).dot(segment.end_tangent) > -patch_radius;
    if (!ends_matter) add_curvature(segment, *expanded);
  }

  // A distance changes no faster than its argument, so ρ bounds the swing too.
  const double swing = std::min(slope.cwiseAbs().dot(half_size) + remainder, patch_radius);
  lowest = value - swing;
  highest = certain ? value + swing : std::numeric_limits<double>::infinity();
}

void LocalField::add_curvature(const Segment& segment, const Slack& slack) {
  // κ′ is the curvature of the curve of equal clearance, and τ = |κ′|ρ is how far that turns in the disc.
  const double bending = segment.curvature / (1 + segment.curvature * value);
  const double turn = std::abs(bending) * patch_radius;
  if (!(turn < 0.25)) return;
  const Vec2& normal = patch.centre.normal;
  const Vec3 along_edge = gradient.topRows<2>().transpose() * outward_of(normal);
  // C is the edge's curvature along its tangent, plus the sweep's B and T along its normal.
  curvature = bending / 2 * along_edge * along_edge.transpose() +
              gradient.row(2).transpose() *
                  (normal.dot(bend) * gradient.row(2) + normal.dot(twist) * gradient.row(0));
  // E₂ covers the sweep beyond its model, the slack along the tangent, and the arc's terms past the second.
  residual =
      normal.cwiseAbs().dot(slack.beyond_model) + turn * (slack.whole.norm() + turn * patch_radius / 2);
}

std::optional<LocalField::Slack> LocalField::expand(const Pass& pass, const Vec3& half_size,
                                                    const LocalField* start) {
  // Newton's method starts from the outer box's model if there is one.
  if (start != nullptr && start->certain) {
    const Vec3 step = start->gradient * (centre - start->centre);
    sweep = start->sweep + step;
    sweep.head<2>() += step.z() * (start->bend * step.z() + start->twist * step.x());
    sweep.z() -= step.z() * step.x() / sweep.x();
  } else {
    const Vec3 local = pass.local(centre);
    const double room = local.head<2>().norm() - 2 * half_size.head<2>().norm();
    if (room < pass.fold_radius(std::abs(local.z()) + half_size.norm())) return std::nullopt;
    const Pass::ToothPlaces crossings = pass.rough_crossings(centre);
    if (crossings.size() != 1) return std::nullopt;
    sweep = crossings.front();
  }
  // What a step this small leaves undone is added to the slack.
  const double settled = 5e-3 * half_size.minCoeff();
  SweptPoint swept;
  Vec3 change;
  int steps = 0;
  do {
    if (++steps > 8) return std::nullopt;
    swept = pass.point_at(sweep);
    gradient = swept.jacobian.inverse();
    change = gradient * (centre - swept.position);
    sweep += change;
  } while (!((centre - swept.position).norm() < settled));

  const Track& track = pass.track();
  const double radius = sweep.x();
  // The extents e bound the linear model q = G·d of the change in radius, height and azimuth.
  const Vec3 extent = gradient.cwiseAbs() * half_size;
  const double top = std::abs(sweep.y()) + extent.y();
  const double wobble = track.cutter->wobble(top);
  const double feed = pass.feed_per_azimuth();
  // ν is the box's size over its distance from the fold. On circles, the higher terms enlarge a bound by at
  // most 1/(1 − ν); the growth g squares that, as a safety factor for the feed and the mounting.
  // An offset's value and slopes are in G already. Only O, what they leave out, is slack. But its speed
  // brings the fold nearer, and the change in that speed, 2·O over the turn, counts towards ν.
  const Vec2 swerve = pass.offset_beyond_plane(sweep, extent);
  const double speed = track.offset ? track.offset->speed().x() : 0;
  const double nearness =
      (extent.x() + radius * extent.z() + (track.offset ? 2 * swerve.x() / extent.z() : 0)) /
      (radius - std::abs(feed) - 2 * wobble - speed);
  const double growth = 1 / ((1 - nearness) * (1 - nearness));
  // The axis moves by up to twice its drift D, so a point this near the seam may be crossed twice or never.
  const double seam_margin = 2 * pass.drift(top) / (radius - extent.x());
  if (!(nearness > 0 && nearness < 0.5) || radius - extent.x() < pass.fold_radius(top) ||
      std::abs(sweep.z()) + growth * extent.z() + seam_margin > pi) {
    return std::nullopt;
  }

  // About which the spindle turns clockwise, in a mirrored frame too.
  const Vec3 axis = track.frame.col(0).cross(track.frame.col(1));
  // B and T are the second derivatives by azimuth twice, and by radius and azimuth, taken back through G.
  // Their terms are at most Q over the box.
  Vec3 spin = swept.jacobian.col(2) - feed * Vec3::UnitX();
  if (track.offset) spin -= pass.offset_at(sweep.y() - change.y(), sweep.z() - change.z()).by_turn;
  bend = -gradient.topRows<2>() * spin.cross(axis) / 2;
  twist = -gradient.topRows<2>() * swept.jacobian.col(0).cross(axis);
  const Vec2 curved = extent.z() * (bend.cwiseAbs() * extent.z() + twist.cwiseAbs() * extent.x());

  // U bounds what B and T leave out, to leading order. M is for the mounting: the wobble w turns by the lag ℓ
  // along the helix, and grows with the lean ε.
  const double lean = track.cutter->lean_rad;
  const double lag = std::abs(pass.lag_rad_per_mm()) * extent.y();
  const double mounting = (wobble * lag + 2 * lean * extent.y()) * (lag + extent.z());
  // A tilted spindle advances along its axis by f_a per radian, so errors in azimuth become errors in height.
  const double plunge = std::abs(feed * axis.x()) + (track.offset ? track.offset->speed().y() : 0);
  Vec2 unmodelled(mounting, lean * (lag * (radius * lag + extent.x()) + mounting) +
                                plunge * (mounting / radius + extent.z() * nearness * nearness));
  if (track.offset) {
    // An error in the azimuth is also one in the radius, at the offset's speed.
    const Eigen::Matrix<double, 2, 3> rows = gradient.topRows<2>() * track.frame;
    unmodelled += rows.leftCols<2>().rowwise().norm() * swerve.x() + rows.col(2).cwiseAbs() * swerve.y();
    unmodelled.x() += speed * (mounting / radius + extent.z() * nearness * nearness);
  }

  // G dates from before Newton's last step, so it is turned by that step's azimuth; u is what that misplaces.
  const double unsettled =
      std::abs(change.z()) * (extent.x() + radius * extent.z()) +
      (track.offset ? 2 * swerve.x() * change.cwiseQuotient(extent).cwiseAbs().maxCoeff() : 0);
  const Vec2 whole = growth * (curved + unmodelled) + unsettled * Vec2(1, lean + plunge / radius);
  // The slack σ and σ − Q are bounds. The last is only an estimate of the third order: 0.3 is not derived.
  return Slack{whole, whole - curved, 0.3 * nearness * curved + unmodelled};
}

// The slack of a field that is not certain. It holds for every crossing, whatever its azimuth.
Vec2 LocalField::enclose(const Pass& pass, const Vec3& half_size) {
  const Track& track = pass.track();
  const Vec3 local = pass.local(centre);
  const Vec3 axis = track.frame.col(2);
  const double shear = track.feed_per_rad * pass.lag_rad_per_mm();
  sweep = {local.head<2>().norm(), local.z(), 0};
  gradient.setZero();
  gradient.row(1) = axis / (1 + shear * axis.x());

  // The height changes by `rise` over the box, and by `plunge` as the spindle advances for half a turn.
  const double rise = gradient.row(1).cwiseAbs().dot(half_size);
  const double plunge = pi * std::abs(pass.feed_per_azimuth() * gradient(1, 0)) + 2 * track.sway().y() +
                        std::abs(shear * axis.x()) * track.sway().x();
  // The radius changes by the box's reach across the axis, the helix's shear, and the axis's drift D.
  const double across = (track.frame.leftCols<2>().transpose().cwiseAbs() * half_size).norm() +
                        std::abs(shear) * (rise + plunge) + pass.drift(std::abs(local.z()) + rise + plunge);
  const double lean = track.cutter->lean_rad;
  // The lean ε tips the greatest radius into the height, and a little of that back into the radius.
  const double tipped = lean * (sweep.x() + across + lean * (std::abs(local.z()) + rise));
  return {across + (lean + std::abs(shear)) * tipped, plunge + tipped};
}

void drop_dominated(std::vector<LocalField>& fields, const Box& box) {
  if (fields.size() < 2) return;
  const Vec3 half_size = box.sizes() / 2;

  // Only a field that is lowest at a corner or at the centre is tried against the others.
  boost::container::static_vector<const LocalField*, 9> rivals;
  for (int corner = 0; corner < 9; ++corner) {
    const Vec3 offset =
        corner < 8 ? Vec3(box.corner(static_cast<Box::CornerType>(corner)) - box.center()) : Vec3::Zero();
    const LocalField* best = nullptr;
    double least = std::numeric_limits<double>::infinity();
    for (const LocalField& field : fields) {
      const double most = field.value + field.slope.dot(offset) + field.remainder;
      if (field.certain && most < least - kTie) {
        least = most;
        best = &field;
      }
    }
    if (best != nullptr && std::ranges::find(rivals, best) == rivals.end()) rivals.push_back(best);
  }

  for (LocalField& field : fields) {
    // Rivals that tie must not drop each other.
    const double needed = std::ranges::find(rivals, &field) != rivals.end() ? kTie : -kTie;
    const auto beats_it = [&](const LocalField* rival) { return leads_by(*rival, field, half_size, needed); };
    if (std::ranges::any_of(rivals, beats_it)) field.index = kDropped;
  }
  std::erase_if(fields, [](const LocalField& field) { return field.index == kDropped; });
}

}  // namespace millscape
