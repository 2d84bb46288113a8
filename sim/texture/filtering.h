#pragma once

#include <optional>

namespace millscape {

/// How a user wants roughness measured. What is left out is chosen by the standards' rules.
struct Filtering {
  std::optional<double> cutoff;        ///< λc.
  std::optional<double> short_cutoff;  ///< λs; zero for none.
  std::optional<double> stylus_radius;
  std::optional<int> sections;  ///< Of one cut-off each, in the evaluation length.
};

}  // namespace millscape
