#pragma once

#include <string>
#include <vector>

#include "sim/part/part.h"
#include "viz/colour_scale.h"

namespace millscape {

/// One way to colour a part's surface.
struct PartColouring {
  struct Swatch {
    std::string name;
    Colour colour;
  };

  std::string name;  ///< As a button has it.
  std::string file;  ///< Of its picture, without an extension.
  std::string caption;
  std::vector<Swatch> swatches{};
  /// A scale of values beside those, if its name is not empty.
  std::string scale_name{};
  std::string unit{};
  ColourScale scale{};
  /// For each triangle: its value, which may be NaN; and its swatch, or −1 if the scale gives its colour.
  std::vector<double> values{};
  std::vector<int> kinds{};

  [[nodiscard]] Colour colour_of(size_t triangle) const {
    return kinds[triangle] < 0 ? scale(values[triangle]) : swatches[kinds[triangle]].colour;
  }
};

/// A place on a part that is pointed out.
struct PartMark {
  Vec3 at;
  std::string label;
  std::string colouring;  ///< The name of the only one in which it shows.
};

struct PartView {
  const PartSurface& surface;
  std::vector<PartColouring> colourings;
  std::vector<PartMark> marks;
};

/// By tool, by finish, and against the design if there is one. The part must outlive it.
PartView part_view(Part& part);

}  // namespace millscape
