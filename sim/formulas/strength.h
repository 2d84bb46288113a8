#pragma once

#include "sim/forces/forces.h"
#include "sim/scene/scene.h"

/// A cutter as a round cantilever as thick as its core, after Dreval', Vinogradov and Malkov (2015).
namespace millscape {

/// The force that bends and the one that twists, over that of one tooth at its full feed.
struct LoadFactors {
  double bending = 0;
  double twisting = 0;
};

/// The greatest sums over straight teeth that cut within a share of the diameter; 1 is a slot.
LoadFactors load_factors(int teeth, double immersion, double mc);

/// The paper's C, at its longest diameter of 0.6 overhangs.
double strength_coefficient(const LoadFactors& factors, double core_ratio);

struct StrengthCase {
  double coefficient = 0;
  double axial_depth = 0;
  double overhang = 0;
  double kc11 = 0;
  double mc = 0;
  double stress_mpa = 0;

  [[nodiscard]] double least_diameter(double feed_per_tooth) const;
  [[nodiscard]] double greatest_feed_per_tooth(double diameter) const;
};

/// Of solid carbide.
inline constexpr double kAssumedModulusGpa = 600;

/// EI of the cutter's core, in N·mm².
double rigidity_of(const Shank& shank, double diameter);

/// The worst over a revolution.
struct ShankResponse {
  double stress_mpa = 0;
  double tip_deflection = 0;
};

ShankResponse shank_response(const Shank& shank, double diameter, const Loads& loads);

}  // namespace millscape
