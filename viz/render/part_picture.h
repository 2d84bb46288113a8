#pragma once

#include "viz/part_view.h"
#include "viz/render/canvas.h"

namespace millscape {

/// A program's part in one of its colourings, seen from where the scene's pictures say.
void draw_part(Canvas& canvas, const Scene& scene, const PartView& view, const PartColouring& colouring);

}  // namespace millscape
