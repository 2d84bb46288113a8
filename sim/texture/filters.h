#pragma once

#include "sim/texture/height_map.h"

/// Missing points stay missing, and carry no weight. Profiles are the columns of an array.
namespace millscape {

double valid_mean(const Eigen::Ref<const Eigen::ArrayXXd>& values);

/// Less the least-squares plane, or for a profile the line.
HeightMap levelled(HeightMap map);

/// Each less its least-squares polynomial.
Eigen::ArrayXXd detrended(Eigen::ArrayXXd profiles, int degree);

/// What the Gaussian filter of ISO 16610-21 and -61 lets through of long waves: half, at the cut-off. A
/// cut-off of zero leaves that direction alone. Near the ends, the weights that are left are scaled up.
HeightMap low_pass(HeightMap map, const Vec2& cutoffs);

/// The path of the lowest point of a round tip that is drawn along each profile.
Eigen::ArrayXXd under_stylus(const Eigen::ArrayXXd& profiles, double step, double tip_radius);

}  // namespace millscape
