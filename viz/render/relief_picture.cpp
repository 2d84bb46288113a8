#include "viz/render/relief_picture.h"

#include <fmt/format.h>
#include <vtkProperty.h>

#include <algorithm>
#include <cmath>

#include "viz/captions.h"
#include "viz/drawing/annotations.h"
#include "viz/drawing/scales.h"
#include "viz/ticks.h"

namespace millscape {
namespace {

Interval span_of(const Box& box, int axis, double sign = 1) {
  return {sign * box.min()[axis], sign * box.max()[axis]};
}

/// Draws the views of one relief, and what is marked on them.
struct ReliefPainter {
  Canvas& canvas;
  const Scene& scene;
  const ReliefView& view;
  Colouring colouring;

  [[nodiscard]] bool is_close_up() const { return scene.pictures.view == PictureView::cell && view.cell; }

  /// The summits, and in a close-up the cell's lowest point. There they may have their heights beside them.
  void draw_points(const CanvasView& seen, bool with_heights) const {
    Drawing& drawing = canvas.drawing();
    const double em = drawing.em();
    const auto pixel_of = [&](const Summit& point) {
      return seen.pixel_of({point.place.x(), point.place.y(), point.height * view.exaggeration});
    };
    const double apart = seen.pixels_per_mm() * std::sqrt(view.bounds.sizes().head<2>().prod() /
                                                          static_cast<double>(view.summits.size() + 1));
    for (const Summit& summit : view.summits)
      drawing.dot(pixel_of(summit), std::min(0.14 * em, apart / 7), kSummitColour);
    if (!is_close_up() || !scene.pictures.marks) return;

    const auto mark = [&](const Summit& point, const Colour& colour, const Vec2& outwards) {
      drawing.dot(pixel_of(point), 0.22 * em, colour);
      if (with_heights)
        drawing.text(pixel_of(point) + 0.55 * em * outwards,
                     decimal_text(1000 * point.height, view.bounds.sizes().z() * 2),
                     {.anchor = Anchor::towards(outwards), .backed = true});
    };
    mark({view.cell->lowest, view.cell->lowest_height}, kInk, -Vec2::UnitY());
    const Vec2 middle(view.cell->chord_start.x() + view.cell->length / 2,
                      (view.cell->across[0] + view.cell->across[1]) / 2);
    for (const Summit& summit : view.cell->summits) {
      const Vec2 outwards = (summit.place - middle).cwiseQuotient(Vec2(view.cell->length, view.cell->width));
      mark(summit, kSummitColour, outwards.normalized());
    }
  }

  /// It is not shaded, so that its colours are those of the bar.
  void draw_plan(const PlanLayout& layout) const {
    const CanvasView seen = layout.add_to(canvas, view);
    const auto relief = relief_actor(scene, view, colouring);
    unlight(*relief);
    seen.renderer.AddActor(relief);
    const Projection pixel_at = [&](const Vec2& place) { return seen.pixel_of({place.x(), place.y(), 0}); };
    if (scene.pictures.outlines) draw_outlines(canvas.drawing(), view, pixel_at);
    layout.draw_axes(canvas.drawing(), view);
    draw_points(seen, true);
    if (scene.pictures.marks && !is_close_up()) draw_dimensions(canvas.drawing(), view, pixel_at);
  }

  void draw_oblique(const Rectangle& room) const {
    const double em = canvas.drawing().em();
    const Vec3 from = camera_direction(scene.pictures);
    const Box box = view.exaggerated_bounds();
    const Rectangle within(room.min() + em * Vec2(1.6, 2.2), room.max() - em * Vec2(2.4, 0));
    const CanvasView seen = canvas.add_view(within, box, from, Vec3::UnitZ());
    seen.renderer.AddActor(relief_actor(scene, view, colouring));
    if (scene.pictures.outlines) {
      const auto borders = cell_border_actor(view);
      borders->GetProperty()->SetLineWidth(std::max(1.0F, static_cast<float>(canvas.drawing().pen() / 2)));
      seen.renderer.AddActor(borders);
    }
    draw_base_axes(canvas.drawing(), seen, box, from, {view.along_axis, view.across_axis}, view.feed_sign);
    if (is_close_up() || scene.pictures.view == PictureView::oblique) draw_points(seen, false);
  }

  [[nodiscard]] Canvas::Captions captions(const SurfaceFigures& figures) const {
    const PictureStyle& style = scene.pictures;
    std::string marked;
    if (style.marks && style.view != PictureView::oblique) marked = dimension_key(scene, view);
    if (style.marks && is_close_up()) {
      marked += view.cell->summits.empty() ? " The dot is its lowest point, with its height in µm."
                                           : " The dots are its lowest point (black) and its summits (red), "
                                             "with their heights in µm.";
    } else if (!view.summits.empty()) {
      marked += fmt::format("{}The small red dots are summits.", marked.empty() ? "" : " ");
    }
    std::vector<std::string> caveats;
    if (style.view != PictureView::plan) {
      caveats.push_back(view.exaggeration == 1
                            ? "The oblique view is shaded, and has its true shape."
                            : fmt::format("The oblique view is shaded, and its heights are stretched ×{:g}.",
                                          view.exaggeration));
    }
    if (const std::string assumed = assumptions(scene); !assumed.empty()) caveats.push_back(assumed);
    return {describe(scene),
            fmt::format("{}h_max {} µm, Sa {} µm. This is {}the geometric surface.",
                        view.name.empty() ? "" : "Probe " + view.name + ": ", microns_text(figures.h_max()),
                        microns_text(figures.sa), view.is_whole_surface ? "" : "a part of "),
            {marked, fmt::format("{}", fmt::join(caveats, " "))}};
  }
};

}  // namespace

PlanLayout::PlanLayout(const Drawing& drawing, const Rectangle& own_room, const ReliefView& view)
    : room(own_room) {
  const Vec2 depths(axis_depth(drawing, span_of(view.bounds, 1), true), axis_depth(drawing, {}, false));
  const Rectangle within(room.min() + depths, room.max());
  const Vec2 extent = view.bounds.sizes().head<2>();
  const Vec2 size = (extent * within.sizes().cwiseQuotient(extent).minCoeff()).array().round().max(1);
  const Vec2 corner = (within.center() - size / 2).array().round();
  frame = {corner, corner + size};
}

CanvasView PlanLayout::add_to(Canvas& canvas, const ReliefView& view) const {
  return canvas.add_view(frame, view.exaggerated_bounds(), Vec3::UnitZ(), Vec3::UnitY());
}

void PlanLayout::draw_axes(Drawing& drawing, const ReliefView& view) const {
  drawing.frame(frame);
  draw_axis(
      drawing,
      {frame.min(), frame.corner(Rectangle::BottomRight), span_of(view.bounds, 0, view.feed_sign), 1,
       view.feed_sign > 0 ? view.along_axis + " (mm), feed →" : "← feed, " + view.along_axis + " (mm)"});
  draw_axis(drawing, {frame.min(), frame.corner(Rectangle::TopLeft), span_of(view.bounds, 1), -1,
                      view.across_label, room.sizes().y() - 2 * drawing.em()});
}

void draw_relief(Canvas& canvas, const Scene& scene, const SurfaceFigures& figures, const ReliefView& view,
                 Colouring colouring) {
  const ReliefPainter painter{canvas, scene, view, colouring};
  Rectangle room = canvas.begin(painter.captions(figures));
  Drawing& drawing = canvas.drawing();
  const ColourScale scale = height_scale(scene, view);
  const ToothLegend legend(scene, figures);
  const double gap = 1.2 * drawing.em();
  room.max().x() -=
      gap + (colouring == Colouring::height ? colour_bar_width(drawing, scale) : legend.width(drawing));

  // The key stands to the right of this, and is as high.
  Rectangle keyed = room;
  if (scene.pictures.view == PictureView::oblique) {
    painter.draw_oblique(room);
  } else if (scene.pictures.view == PictureView::plan) {
    const PlanLayout layout(drawing, room, view);
    painter.draw_plan(layout);
    keyed = layout.frame;
  } else {
    auto [plan_room, rest] = canvas.halves(room, 0.5);
    const PlanLayout layout(drawing, plan_room, view);
    painter.draw_plan(layout);
    if (rest.min().x() > room.min().x()) rest.min().x() = layout.frame.max().x() + gap;
    painter.draw_oblique(rest);
    keyed = {layout.frame.min(), Vec2(room.max().x(), layout.frame.max().y())};
  }
  const double height =
      std::clamp(keyed.sizes().y(), std::min(9 * drawing.em(), room.sizes().y()), room.sizes().y());
  const Vec2 corner(keyed.max().x() + gap,
                    std::clamp(keyed.center().y() - height / 2, room.min().y(), room.max().y() - height + 1));
  if (colouring == Colouring::height) {
    draw_colour_bar(drawing, corner, height, scale, view.heights_um(), "Height (µm)");
  } else {
    legend.draw(drawing, corner + Vec2(0, height), corner.y() + height - room.min().y());
  }
}

}  // namespace millscape
