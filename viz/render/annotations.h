#pragma once

#include <functional>

#include "viz/relief_view.h"
#include "viz/render/overlay.h"

namespace millscape {

/// From a place on the relief, in the view's frame, to a pixel.
using Projection = std::function<Vec2(const Vec2& place)>;

/// Draws A, B and E on the view's cell, and marks its highest point.
void draw_dimensions(Overlay& overlay, const ReliefView& view, const Projection& pixel_at, int text_size);

/// The sizes that those letters stand for.
std::string dimension_key(const Scene& scene, const ReliefView& view, const char* separator);

/// Lists the colours of the teeth that leave a mark, with their shares, downwards from a place.
void draw_tooth_legend(Overlay& overlay, const Vec2& top_left, const Scene& scene,
                       const SurfaceFigures& figures, int text_size);

}  // namespace millscape
