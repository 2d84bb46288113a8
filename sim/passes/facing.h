#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>

#include "sim/base/geometry.h"

namespace millscape {
namespace detail {

inline constexpr int kFacings = 256;
inline constexpr double kFacingStepRad = 2 * std::numbers::pi / kFacings;

inline const std::array<Vec2, kFacings> kFacingTable = [] {
  std::array<Vec2, kFacings> table;
  for (int step = 0; step < kFacings; ++step)
    table[step] = {std::cos(step * kFacingStepRad), -std::sin(step * kFacingStepRad)};
  return table;
}();

}  // namespace detail

/// The direction at an azimuth: (cos, −sin). Over a few turns it is good to 10⁻¹⁵, and several times as quick
/// as the library's functions, which took a fifth of a raster's time.
inline Vec2 facing(double azimuth) {
  // Adding this rounds to a whole number, and leaves that in the lowest bits.
  constexpr double kRounder = 0x1.8p52;
  const double steps = azimuth * (1 / detail::kFacingStepRad) + kRounder;
  const Vec2& nearest = detail::kFacingTable[std::bit_cast<std::uint64_t>(steps) % detail::kFacings];
  const double rest = azimuth - (steps - kRounder) * detail::kFacingStepRad;
  const double square = rest * rest;
  const double sine = rest * (1 - square * (1.0 / 6 - square * (1.0 / 120)));
  const double cosine = 1 - square * (0.5 - square * (1.0 / 24 - square * (1.0 / 720)));
  return cosine * nearest + sine * outward_of(nearest);
}

/// A point or direction of a tooth's plane, in the spindle's frame, as that plane faces `outwards`.
inline Vec3 in_space(const Vec2& in_plane, const Vec2& outwards) {
  return {in_plane.x() * outwards.x(), in_plane.x() * outwards.y(), in_plane.y()};
}

}  // namespace millscape
