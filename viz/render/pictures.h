#pragma once

#include <filesystem>

#include "viz/part_view.h"
#include "viz/relief_view.h"

namespace millscape {

/// Which pictures are wanted. The first are surface, teeth and chips, and one of each probe in probes/.
struct PictureOrder {
  bool first_as_png = true;
  bool cutter = false;
  bool metal = false;
  bool all_as_svg = false;  ///< The first, and the others that are wanted.
};

/// Throws NoDisplay if they cannot be rendered.
void write_pictures(Simulation& simulation, const ReliefView& view, const std::filesystem::path& folder,
                    const PictureOrder& order);
/// A picture of each colouring, and one of each probe in probes/.
void write_part_pictures(Part& part, const PartView& view, const std::filesystem::path& folder,
                         const PictureOrder& order);

}  // namespace millscape
