#pragma once

#include <complex>
#include <string>
#include <vector>

#include "sim/tap_test/modal_fit.h"
#include "tests/support/dice.h"

namespace millscape::test {

using Modes = std::vector<FittedMode>;

/// In m/N, from each mode's mass, damper and spring; then differentiated `order` times.
std::complex<double> response_of(const Modes& modes, double hz, int order = 0);

/// At each step up to a frequency.
Frf made_frf(const Modes& modes, double step_hz, double to_hz);

/// Gaussian, with a deviation of 1 in each part.
std::complex<double> complex_noise(Dice& dice);

/// Writes dataset 58 or 58b, as the format's description lays it out.
struct MadeUff {
  int function_type = 4;
  int response_direction = 1;
  int force_direction = 1;
  int order = 0;
  double per_si_unit = 1;
  std::string label = "NONE";
  std::string motion_unit = "m";
  std::string force_unit = "N";
  bool is_double = false;
  bool is_even = true;
  int byte_order = 0;  ///< 0 for text, 1 for little-endian and 2 for big-endian.
  int count = 301;     ///< From 0 to about 3000 Hz.

  [[nodiscard]] std::string bytes(const Modes& modes) const;
};

}  // namespace millscape::test
