#include "sim/part/envelope.h"

#include <algorithm>
#include <cmath>

#include "profiles/clipping.h"
#include "profiles/contour.h"

namespace millscape {
namespace {

Chain filled_outline(const Cutter& cutter, double length) {
  constexpr double kEndless = 1e5;
  const Contour contour(cutter, length);
  Chain chain = contour.rising();
  chain.insert(chain.begin(), Segment::line({-cutter.diameter, 0}, contour.foot()));
  chain.push_back(Segment::line(chain.back().end, chain.back().end + Vec2(0, kEndless)));
  return chain;
}

}  // namespace

Envelope::Envelope(const Cutter& cutter, double length)
    : edge_(filled_outline(cutter, length)),
      corner_radius_(cutter.corner_radius),
      is_rounded_cylinder_(cutter.is_cylindrical() && cutter.corner_chamfer == 0),
      least_radius_(cutter.radius()) {
  for (const Segment& segment : edge_.segments()) {
    undercuts_ = undercuts_ || segment.end.x() < segment.start.x() - 1e-9;
    if (segment.curvature != 0) least_radius_ = std::min(least_radius_, 1 / std::abs(segment.curvature));
  }
}

double Envelope::radius_at(double height) const {
  return edge_.exit({0, height}, Vec2::UnitX()).value_or(EdgeExit{}).t;
}

std::vector<Envelope::Piece> Envelope::outline(double step, double top) const {
  constexpr double kMostTurnRad = 0.08;
  std::vector<Piece> pieces;
  for (const Segment& segment :
       clipped(edge_.segments(), 1, [&](const Vec2& point) { return point.x() >= 0 && point.y() < top; })) {
    const double length = segment.length();
    const auto parts =
        static_cast<int>(std::ceil(length * std::max(1 / step, std::abs(segment.curvature) / kMostTurnRad)));
    for (int part = 0; part < parts; ++part) {
      const double share = (part + 0.5) / parts;
      pieces.push_back({segment.point_at(share), outward_of(segment.tangent_at(share)), length / parts});
    }
  }
  return pieces;
}

}  // namespace millscape
