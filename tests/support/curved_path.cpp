#include "tests/support/curved_path.h"

#include <fmt/core.h>

#include <complex>
#include <numbers>

namespace millscape::test {

Vec3 CurvedPath::Leg::at(double share) const {
  const double half = turn_rad * share / 2;
  const std::complex<double> chord =
      std::polar(run * share * (half != 0 ? std::sin(half) / half : 1), heading_rad + half);
  return from + Vec3(chord.real(), chord.imag(), rise * share);
}

double CurvedPath::Leg::spindle_turn_rad() const {
  return 2 * std::numbers::pi * std::hypot(run, rise) / feed_per_rev;
}

std::string CurvedPath::gcode() const {
  const auto place = [](const Vec3& at) {
    return fmt::format("X{:.11f} Y{:.11f} Z{:.11f}", at.x(), at.y(), at.z());
  };
  std::string text =
      fmt::format("G21 G90 S1000 M{}\nG0 Z50\nG0 {}\n", spin > 0 ? 3 : 4, place(legs.front().from));
  for (const Leg& leg : legs) {
    text += fmt::format("{} F{:.11f}", place(leg.at(1)), 1000 * leg.feed_per_rev);
    const double radius = leg.run / leg.turn_rad;
    text += leg.turn_rad == 0
                ? " G1\n"
                : fmt::format(" G{} I{:.11f} J{:.11f}\n", leg.turn_rad > 0 ? 3 : 2,
                              -radius * std::sin(leg.heading_rad), radius * std::cos(leg.heading_rad));
  }
  return text;
}

CurvedPath random_path(Dice& dice, double radius, double depth, double feed_per_rev, bool slopes) {
  CurvedPath path{{{{dice.between(-3, 3), dice.between(-3, 3), 1}, 0, 0, 0, -1 - depth, feed_per_rev}},
                  dice.one_in(4) ? -1 : 1};
  double heading = dice.between(0, 7);
  for (int leg = 0; leg < 4; ++leg) {
    const double turn = dice.one_in(3) ? 0 : dice.between(-2, 2);
    const double run = radius * dice.between(leg % 3 == 0 ? 2 : 0.3, 3);
    path.legs.push_back({path.legs.back().at(1), heading, run, turn,
                         slopes && !dice.one_in(3) ? depth * dice.between(-0.3, 0.15) : 0,
                         feed_per_rev * (dice.one_in(3) ? dice.between(0.6, 1) : 1)});
    heading += turn + (dice.one_in(2) ? dice.between(-1.6, 1.6) : 0);
  }
  return path;
}

}  // namespace millscape::test
