#pragma once

#include <string>
#include <vector>

#include "viz/part_view.h"
#include "viz/relief_view.h"

namespace millscape {

/// The markup of the relief and the chips as models that turn. `stills` are PNGs that stand in for them
/// in print, and where WebGL is missing. With no chips, the view asks the workbench for them when they are
/// wanted.
std::string model_view(const Scene& scene, const ReliefView& view, const std::vector<Mesh>* chips,
                       const std::vector<std::string>& stills);

/// The same for a program's part.
std::string part_model_view(const PartView& view, const std::vector<std::string>& stills);

}  // namespace millscape
