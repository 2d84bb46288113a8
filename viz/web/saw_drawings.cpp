#include "viz/web/saw_drawings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "profiles/chain.h"

namespace millscape {
namespace {

/// An angle's arc about the origin, between two directions that count anticlockwise from x.
std::vector<Vec2> arc_between(double from_deg, double to_deg, double radius) {
  std::vector<Vec2> points;
  for (int step = 0; step <= 20; ++step)
    points.emplace_back(radius * heading(radians(std::lerp(from_deg, to_deg, step / 20.0))));
  return points;
}

}  // namespace

std::vector<Plot> saw_drawings(const SawTooth& tooth) {
  const double rake_face_deg = 270 - tooth.rake_deg;
  const double flank_deg = 180 + tooth.clearance_deg;
  Plot side{"A tooth from the side, moving to the right",
            {"Along the cutting velocity (no scale)", false, Interval{-1.3, 0.7}},
            {"Outwards (no scale)", false, Interval{-1.15, 0.2}}};
  side.true_shape = true;
  side.series = {{"tooth",
                  {1.1 * heading(radians(flank_deg)), Vec2::Zero(), heading(radians(rake_face_deg))},
                  kInk,
                  Plot::Style::line,
                  false},
                 {"reference planes", {{-1.2, 0}, {0, 0}, {0, -1.1}}, kInk, Plot::Style::thin, false}};
  side.add(fmt::format("rake {:g}°", tooth.rake_deg), arc_between(270, rake_face_deg, 0.8));
  side.add(fmt::format("clearance {:g}°", tooth.clearance_deg), arc_between(180, flank_deg, 0.9));

  const double fall = std::abs(std::tan(radians(tooth.slope_deg())));
  const double width = std::min(1.0, 0.9 / std::max(fall, 1e-9));
  Plot front{"Both hands, seen against the cutting velocity",
             {"Along the axis (no scale)", false, Interval{-1, 1}},
             {"Outwards (no scale)", false, Interval{-1.15, 0.2}}};
  front.true_shape = true;
  for (const SawTooth& hand : {tooth, tooth.other_hand()}) {
    const double tip = std::signbit(hand.bevel_deg) ? width / 2 : -width / 2;
    front.add(fmt::format("bevel {:g}°: plan angle {:.2f}°", hand.bevel_deg + 0.0, hand.plan_angle_deg()),
              {{tip, -1.1}, {tip, 0}, {-tip, -width * fall}, {-tip, -1.1}},
              front.series.empty() ? Plot::Style::line : Plot::Style::dashed);
  }
  return {side, front};
}

}  // namespace millscape
