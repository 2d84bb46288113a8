#include "sim/part/collisions.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "sim/passes/facing.h"

namespace millscape {
namespace {

/// A circle on a tool's surface, drawn in by the depth of a collision.
struct Ring {
  Vec2 place;
  Vec2 normal;
};

/// A part of a tool that must not meet the material.
struct ToolBody {
  std::string_view kind;
  std::vector<Ring> rings;
};

/// Where nothing overhangs, whatever the side of a cylinder hits, its foot hits too.
struct BodyMaker {
  double step;
  double top;
  bool has_overhangs;

  [[nodiscard]] ToolBody of_envelope(const Envelope& envelope) const {
    ToolBody body{"rapid", {}};
    for (const Envelope::Piece& piece : envelope.outline(step, top)) {
      if (piece.normal.y() == 0 && !has_overhangs && !body.rings.empty() && body.rings.back().normal.y() == 0)
        continue;
      const Vec2 inwards(-kCollisionDepth, piece.normal.y() > 0 ? -kCollisionDepth : kCollisionDepth);
      const Vec2 half = -outward_of(piece.normal) * piece.length / 2;
      // A flat piece counts by its outer end, so that a rim is never missed.
      const bool is_rim = piece.normal.x() == 0 || piece.normal.y() == 0;
      body.rings.push_back(
          {piece.place + inwards + (is_rim ? Vec2(piece.normal.x() == 0 ? half : -half) : Vec2::Zero()),
           piece.normal});
    }
    return body;
  }

  [[nodiscard]] ToolBody of_cylinder(std::string_view kind, double inner_radius, double radius,
                                     double height) const {
    ToolBody body{kind, {}};
    const Vec2 foot(radius - kCollisionDepth, height + kCollisionDepth);
    for (int ring = 0; foot.x() - ring * step > inner_radius; ++ring)
      body.rings.push_back({foot - Vec2(ring * step, 0), -Vec2::UnitY()});
    for (int ring = 0; ring == 0 || (has_overhangs && foot.y() + ring * step < top); ++ring)
      body.rings.push_back({foot + Vec2(0, ring * step), Vec2::UnitX()});
    return body;
  }
};

std::vector<ToolBody> bodies_of(const Cut& cut, const MountedTool& tool, const Envelope& envelope,
                                const BodyMaker& maker) {
  std::vector<ToolBody> bodies{maker.of_envelope(envelope)};
  double radius = envelope.radius();
  if (const auto flute = cut.cutter.flute_length) {
    radius = envelope.radius_at(*flute);
    // A thinner shank that begins at the flutes leaves no neck.
    const bool is_necked = tool.shank_diameter && tool.shoulder_length.value_or(*flute) <= *flute;
    if (!is_necked) bodies.push_back(maker.of_cylinder("shank", radius, radius, *flute));
  }
  if (tool.shank_diameter)
    bodies.push_back(maker.of_cylinder("shank", radius, *tool.shank_diameter / 2,
                                       tool.shoulder_length.value_or(cut.cutter.flute_length.value_or(0))));
  if (tool.holder_diameter && cut.shank)
    bodies.push_back(maker.of_cylinder("holder", radius, *tool.holder_diameter / 2, cut.shank->overhang));
  return bodies;
}

class SwathCheck {
 public:
  SwathCheck(const Swaths& swaths, int index, double step, bool has_overhangs)
      : swaths_(swaths),
        index_(index),
        step_(step),
        start_(swaths[index].curve.at(0)),
        way_(start_.by_share.normalized()),
        // Straight down, what the tool hits on its way it still hits at its end.
        stations_(way_.z() == -1 && !has_overhangs
                      ? 1
                      : static_cast<int>(std::ceil(start_.by_share.norm() / step))) {}

  /// Only what faces the way that it moves can hit anything.
  std::optional<Vec3> first_hit(const ToolBody& body) {
    const Box& stock = swaths_.job().blank.box;
    std::optional<Vec3> hit;
    int before = stations_ + 1;
    for (const Ring& ring : body.rings) {
      if (ring.place.y() + start_.place.z() + std::min(start_.by_share.z(), 0.0) > stock.max().z()) continue;
      // Two of the points lie square to the way, where the tool reaches furthest aside.
      const int points = 4 * (2 + static_cast<int>(ring.place.x() * std::numbers::pi / (2 * step_)));
      for (int point = 0; point < points; ++point) {
        const Vec2 outwards = facing(std::atan2(-way_.y(), way_.x()) + 2 * std::numbers::pi * point / points);
        const double lead = ring.normal.x() * outwards.dot(way_.head<2>()) + ring.normal.y() * way_.z();
        if (lead < -1e-9 || (lead < 1e-9 && (ring.normal.x() == 0 || way_.head<2>().isZero()))) continue;
        const Vec3 offset(ring.place.x() * outwards.x(), ring.place.x() * outwards.y(), ring.place.y());
        if (const auto found = hit_along(offset, body.kind == "rapid", before)) hit = found;
      }
    }
    return hit;
  }

 private:
  /// Follows one point of the tool to a station, and lowers that to where it hits.
  std::optional<Vec3> hit_along(const Vec3& offset, bool is_cutter, int& before) {
    for (int station = 1; station < before; ++station) {
      Vec3 point = start_.place + start_.by_share * station / stations_ + offset;
      if (!swaths_.is_material(point, index_, hint_) || (!is_cutter && is_cleared_by_plunge(offset)))
        continue;
      before = station;
      return point;
    }
    return std::nullopt;
  }

  /// Whether the flutes were where a point of the shank is, on their way down just before.
  [[nodiscard]] bool is_cleared_by_plunge(const Vec3& offset) const {
    return way_.z() < 0 &&
           swaths_[index_].envelope->distance(offset - way_ * 2 * kCollisionDepth / way_.z()).distance < 0;
  }

  const Swaths& swaths_;
  int index_;
  double step_;
  Curve::Point start_;
  Vec3 way_;
  int stations_;
  int hint_ = 0;
};

}  // namespace

std::vector<Collision> find_collisions(const Scene& scene, const Swaths& swaths, double step) {
  const PartJob& job = swaths.job();
  const bool has_overhangs = job.blank.solid || std::ranges::any_of(job.tools, [](const PartJob::Tool& tool) {
                               return tool.envelope.undercuts();
                             });
  std::vector<std::vector<ToolBody>> bodies;
  bodies.reserve(job.tools.size());
  for (size_t tool = 0; tool < job.tools.size(); ++tool) {
    const Envelope& envelope = job.tools[tool].envelope;
    bodies.push_back(bodies_of(scene.cuts[tool], scene.program->tools[tool], envelope,
                               {step, job.tools[tool].reach + step, has_overhangs}));
  }

  std::vector<std::vector<Collision>> by_swath(swaths.size());
  Progress progress("looking for collisions", swaths.size(), job.watcher);
  tbb::parallel_for(0, swaths.size(), [&](int index) {
    const Stroke& stroke = *swaths[index].stroke;
    for (const ToolBody& body : std::span(bodies[stroke.tool]).subspan(stroke.is_rapid ? 0 : 1)) {
      if (const auto hit = SwathCheck(swaths, index, step, has_overhangs).first_hit(body))
        by_swath[index].push_back({&stroke, body.kind, *hit});
    }
    progress.advance(1);
  });
  std::vector<Collision> collisions;
  std::set<std::pair<int, std::string_view>> listed;
  for (const std::vector<Collision>& own : by_swath) {
    std::ranges::copy_if(own, std::back_inserter(collisions), [&](const Collision& one) {
      return listed.emplace(one.stroke->line, one.kind).second;
    });
  }
  return collisions;
}

}  // namespace millscape
