#pragma once

#include <vtkPolyData.h>
#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

#include "viz/palette.h"

namespace millscape {

/// Which point of a text is put at its place: from −1 (left, bottom) to 1 (right, top).
struct Anchor {
  int x = -1;
  int y = 0;
};

struct TextStyle {
  int size = 24;
  Anchor anchor{};
  bool bold = false;
  bool backed = false;  ///< On paper of its own, to read over a picture.
  double angle_deg = 0;
};

/// Lines and text over a window's 3D views. Places are pixels from the lower left corner.
class Overlay {
 public:
  Overlay();

  [[nodiscard]] vtkRenderer* renderer() const { return renderer_; }
  void clear();

  void text(const Vec2& place, const std::string& words, const TextStyle& style = {});
  /// The polygon must be convex.
  void polygon(const std::vector<Vec2>& corners, const Colour& colour);
  void rectangle(const Vec2& corner, const Vec2& size, const Colour& colour);
  void line(const std::vector<Vec2>& points, double width = 2, const Colour& colour = kInk);
  void arrow(const Vec2& from, const Vec2& to, double width = 3, const Colour& colour = kInk);
  /// A dimension line with a head at either end, edged so that it reads over a picture.
  void dimension(const Vec2& from, const Vec2& to);
  void dot(const Vec2& place, double radius, const Colour& colour);

  /// Upright, for the colours of ramp_colour over a span of values.
  void colour_bar(const Vec2& corner, const Vec2& size, const Interval& values, const std::string& title,
                  int text_size = 22);
  /// Of a round length, at most `longest` pixels long.
  void scale_bar(const Vec2& left, double longest, double pixels_per_mm);

 private:
  vtkSmartPointer<vtkRenderer> renderer_;
  /// Shapes gather here until a text is drawn over them.
  vtkSmartPointer<vtkPolyData> shapes_;
};

}  // namespace millscape
