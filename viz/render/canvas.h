#pragma once

#include <vtkNew.h>
#include <vtkRenderWindow.h>

#include <string>
#include <vector>

#include "viz/render/overlay.h"

namespace millscape {

/// A 3D view on a canvas.
struct CanvasView {
  vtkRenderer& renderer;
  Eigen::Matrix<double, 2, 3> to_pixels;  ///< Of a direction.
  Vec2 origin;

  [[nodiscard]] Vec2 pixel_of(const Vec3& point) const { return origin + to_pixels * point; }
  [[nodiscard]] double pixels_per_mm() const { return to_pixels.row(0).norm(); }
};

/// A sheet of paper with 3D views on it, and a drawing over them.
class Canvas {
 public:
  struct Captions {
    std::string title;
    std::string subtitle;
    /// What must be known to read the picture rightly. They stay when the title is left out.
    std::vector<std::string> footnotes;
  };

  explicit Canvas(const PictureStyle& style);

  /// Starts a new picture. Returns the room between its captions.
  Rectangle begin(const Captions& captions);
  /// Looks at a box from a direction, as closely as the room allows.
  CanvasView add_view(const Rectangle& room, const Box& box, const Vec3& from, const Vec3& up);
  [[nodiscard]] Drawing& drawing() { return drawing_; }
  [[nodiscard]] const PictureStyle& style() const { return style_; }

  /// Parts a room in two, along its longer side. The first part has a share of it.
  [[nodiscard]] std::array<Rectangle, 2> halves(const Rectangle& room, double share) const;

  std::string png();
  /// The views are images in it, and the drawing is not.
  std::string svg();

 private:
  PictureStyle style_;
  Drawing drawing_;
  Overlay overlay_;
  std::vector<Rectangle> views_;
  vtkNew<vtkRenderWindow> window_;
};

/// Arrows for the feed and for Z, as a view in the workpiece's frame sees them.
void draw_directions(Drawing& drawing, const Vec2& lower_right, const CanvasView& view);

/// Axes along the two sides of a box's base that face the camera. The first counts by a sign.
void draw_base_axes(Drawing& drawing, const CanvasView& seen, const Box& box, const Vec3& from,
                    const std::array<std::string, 2>& names, double first_sign = 1);

/// Renders a window, and gives the bytes of a PNG of what it shows.
std::string window_png(vtkRenderWindow& window);

}  // namespace millscape
