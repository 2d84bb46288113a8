#pragma once

#include <Eigen/Core>
#include <string>
#include <vector>

#include "sim/scene/scene.h"

namespace millscape {

struct ReliefMesh;

/// Red, green and blue, from 0 to 1.
using Colour = Eigen::Vector3d;

inline const Colour kInk = Colour::Constant(0.1);
inline const Colour kPaper = Colour::Ones();

inline Eigen::Vector3<unsigned char> rgb_of(const Colour& colour) {
  return (255 * colour).array().round().cast<unsigned char>();
}

Colour from_hex(unsigned rgb);

/// For things that are only to be told apart.
Colour series_colour(size_t index);

/// For a cut and a tooth, both counted from 1; tooth 0 is no mark. The last cut takes the first colours.
Colour tooth_colour(const Scene& scene, int cut, int tooth);
/// The colour of the tooth that left each point.
std::vector<Colour> point_colours(const Scene& scene, const ReliefMesh& relief);

}  // namespace millscape
