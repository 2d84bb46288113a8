#pragma once

#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include <optional>

#include "viz/render/actors.h"
#include "viz/viewer/inspection.h"

namespace millscape {

/// How the user has chosen to see things.
struct Look {
  Colouring colouring = Colouring::height;
  bool shaded = true;
  bool outlines = true;
  bool dimensions = true;
  bool cutter = true;
};

/// The viewer's 3D view: the relief, or a step of the cut.
class Stage {
 public:
  Stage();

  [[nodiscard]] vtkRenderer* renderer() const { return renderer_; }

  void show(const Inspection& inspection, const Look& look);
  void aim(const Inspection& inspection, bool square_on);

  /// The place of the relief that shows at a pixel.
  [[nodiscard]] std::optional<Vec2> pick(const Vec2& pixel) const;
  /// The same, but beside the relief it is on the plane through the relief's middle.
  [[nodiscard]] Vec2 place_under(const Vec2& pixel, const ReliefView& view) const;
  [[nodiscard]] Vec2 pixel_of(const Vec2& place, double height, const ReliefView& view) const;

 private:
  void show_step(const Scene& scene, const Inspection::Step& step, const Look& look);

  vtkSmartPointer<vtkRenderer> renderer_;
};

}  // namespace millscape
