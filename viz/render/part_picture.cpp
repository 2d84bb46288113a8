#include "viz/render/part_picture.h"

#include <fmt/core.h>

#include <algorithm>

#include "viz/captions.h"
#include "viz/drawing/scales.h"
#include "viz/render/actors.h"

namespace millscape {
namespace {

/// From the top of a room's right side downwards. Takes its width from the room.
void draw_part_key(Drawing& drawing, const PartColouring& colouring, Rectangle& room) {
  const double em = drawing.em();
  const double line =
      std::min(1.4 * em, room.sizes().y() / static_cast<double>(colouring.swatches.size() + 1));
  double width = colouring.scale_name.empty() ? 0 : colour_bar_width(drawing, colouring.scale);
  for (const auto& [name, colour] : colouring.swatches)
    width = std::max(width, (1.5 + text_width(name)) * line / 1.4);
  Vec2 place(room.max().x() - width, room.max().y() - line / 2);
  room.max().x() -= width + em;
  for (const auto& [name, colour] : colouring.swatches) {
    drawing.fill({place - Vec2(0, line / 3), place + Vec2(2 * line / 3, line / 3)}, colour);
    drawing.text(place + Vec2(line, 0), name, {.scale = line / (1.4 * em)});
    place.y() -= line;
  }
  if (colouring.scale_name.empty()) return;
  draw_colour_bar(drawing, {place.x(), room.min().y() + em}, place.y() - room.min().y() - 2 * em,
                  colouring.scale, colouring.scale.range,
                  fmt::format("{} ({})", colouring.scale_name, colouring.unit));
}

}  // namespace

void draw_part(Canvas& canvas, const Scene& scene, const PartView& view, const PartColouring& colouring) {
  const bool has_marks =
      std::ranges::find(view.marks, colouring.name, &PartMark::colouring) != view.marks.end();
  Rectangle room =
      canvas.begin({describe_program(scene),
                    colouring.caption,
                    {fmt::format("The part is shaded, and has its true shape.{}",
                                 has_marks && scene.pictures.marks ? " A dot may lie behind a wall." : "")}});
  Drawing& drawing = canvas.drawing();
  const double em = drawing.em();
  draw_part_key(drawing, colouring, room);
  const Box& box = scene.program->stock;
  const bool is_plan = scene.pictures.view == PictureView::plan;
  const Vec3 from = is_plan ? Vec3::UnitZ() : camera_direction(scene.pictures);
  const CanvasView seen = canvas.add_view({room.min() + em * Vec2(3, 2.6), room.max() - em * Vec2(3, 0)}, box,
                                          from, is_plan ? Vec3::UnitY() : Vec3::UnitZ());
  draw_base_axes(drawing, seen, box, from, {"X", "Y"});
  if (view.surface.mesh.triangles.empty()) return;

  std::vector<Colour> colours(colouring.kinds.size());
  for (size_t triangle = 0; triangle < colours.size(); ++triangle)
    colours[triangle] = colouring.colour_of(triangle);
  seen.renderer.AddActor(coloured_actor(view.surface.mesh, colours));
  for (const PartMark& mark : view.marks) {
    if (mark.colouring != colouring.name || !scene.pictures.marks) continue;
    drawing.dot(seen.pixel_of(mark.at), 0.25 * em, kInk);
    drawing.text(seen.pixel_of(mark.at) + Vec2(0, 0.5 * em), mark.label, {.anchor = {0, -1}, .backed = true});
  }
}

}  // namespace millscape
