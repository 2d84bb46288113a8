#include "sim/part/path_offset.h"

#include <algorithm>
#include <cmath>

namespace millscape {

PathOffset::PathOffset(std::span<const Stroke> strokes, double zero_turn, double reach_rad) {
  const auto sizes_of = [](const Vec3& vector) { return Vec2(vector.norm(), std::abs(vector.z())); };
  Vec3 speed = Vec3::Zero();
  const auto add = [&](const Curve& curve, double start_turn, double turns_rad, bool is_upright_arc) {
    const double bending = curve.bending() / (turns_rad * turns_rad);
    legs_.push_back({curve,
                     start_turn - zero_turn,
                     turns_rad,
                     {bending, is_upright_arc ? bending : 0},
                     sizes_of(curve.at(0).by_share / turns_rad - speed)});
    speed = curve.at(1).by_share / turns_rad;
    const Vec2 fastest = sizes_of(speed).cwiseMax(sizes_of(curve.at(0).by_share / turns_rad));
    speed_ = speed_.cwiseMax(is_upright_arc ? Vec2::Constant(fastest.x()) : fastest);
  };
  add({strokes.front().from, strokes.front().from}, strokes.front().start_turn - 1, 1, false);
  for (const Stroke& stroke : strokes)
    add(Curve(stroke), stroke.start_turn, stroke.turns_rad(), stroke.arc && stroke.arc->axis != 2);
  add({strokes.back().to, strokes.back().to}, strokes.back().start_turn + strokes.back().turns_rad(), 1,
      false);
  most_ = speed_ * reach_rad;
}

std::vector<PathOffset::Leg>::const_iterator PathOffset::leg_at(double turn) const {
  return std::ranges::upper_bound(legs_.begin() + 1, legs_.end(), turn, {}, &Leg::start_turn) - 1;
}

Offset::Value PathOffset::at(double turn, double /*height*/) const {
  const Leg& leg = *leg_at(turn);
  const Curve::Point tip = leg.curve.at((turn - leg.start_turn) / leg.turns_rad);
  return {tip.place, tip.by_share / leg.turns_rad, Vec3::Zero()};
}

// Beyond a kink, the path leaves its tangent at the rate of the jump in its speed.
Vec2 PathOffset::beyond_plane(double turn, double further_rad, double /*rise*/) const {
  Vec2 bending = Vec2::Zero();
  Vec2 kinks = Vec2::Zero();
  for (auto leg = leg_at(turn - further_rad); leg != legs_.end() && leg->start_turn <= turn + further_rad;
       ++leg) {
    bending = bending.cwiseMax(leg->bending);
    kinks += leg->kink * std::max(0.0, further_rad - std::abs(leg->start_turn - turn));
  }
  return (bending * (further_rad * further_rad / 2) + kinks).cwiseMin(2 * further_rad * speed_);
}

}  // namespace millscape
