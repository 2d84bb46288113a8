#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "sim/scene/scene.h"

namespace millscape {

/// Red, green and blue, from 0 to 1.
using Colour = Eigen::Vector3d;

/// For heights and thicknesses, from 0 to 1. It grows steadily lighter, so it also reads in grey.
Colour ramp_colour(double share);

/// For a cut and a tooth, both counted from 1; tooth 0 is no mark. The last cut takes the first colours.
Colour tooth_colour(const Scene& scene, int cut, int tooth);
std::string tooth_label(const Scene& scene, int cut, int tooth);

/// The greatest of 1, 2 or 5 times a power of ten that is not above `value`.
double round_step_below(double value);
/// Round numbers within a span, at most `most` steps apart in all.
std::vector<double> round_ticks(double from, double to, int most);

}  // namespace millscape
