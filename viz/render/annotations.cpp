#include "viz/render/annotations.h"

#include <fmt/core.h>

#include <algorithm>

#include "viz/captions.h"

namespace millscape {

void draw_dimensions(Overlay& overlay, const ReliefView& view, const Projection& pixel_at, int text_size) {
  const auto label = [&](const Vec2& pixel, const char* words, Anchor anchor) {
    overlay.text(pixel, words, {.size = text_size, .anchor = anchor, .bold = true, .backed = true});
  };
  if (view.summit) {
    const Vec2 pixel = pixel_at(*view.summit);
    const int side = view.summit->x() < view.bounds.center().x() ? 1 : -1;
    const int rise = view.summit->y() < view.bounds.center().y() ? 1 : -1;
    overlay.dot(pixel, 7, {0.8, 0.1, 0.1});
    label(pixel + 10 * Vec2(side, rise), " h_max ", {-side, -rise});
  }
  if (!view.cell) return;

  const SurfaceCell& cell = *view.cell;
  const double bottom = std::max(cell.across[0], view.bounds.min().y());
  const double top = std::min(cell.across[1], view.bounds.max().y());
  // A clipped cell is a strip, with no middle of its own: its sizes are drawn apart along it.
  const double a_place =
      cell.whole ? cell.chord_start.y()
                 : std::clamp(cell.chord_start.y(), std::lerp(bottom, top, 0.1), std::lerp(bottom, top, 0.9));
  const Vec2 a_from = pixel_at({cell.chord_start.x(), a_place});
  const Vec2 a_to = pixel_at({cell.chord_start.x() + cell.length, a_place});
  const int e_side = cell.previous_lowest.x() > cell.lowest.x() ? 1 : -1;
  if (cell.whole) {
    overlay.dimension(pixel_at({cell.lowest.x(), bottom}), pixel_at({cell.lowest.x(), top}));
    const int end = cell.previous_lowest.y() > cell.lowest.y() ? -1 : 1;
    label(pixel_at({cell.lowest.x(), end > 0 ? top : bottom}) + Vec2(0, 6 * end), " B ", {0, -end});
  } else {
    overlay.dimension(pixel_at({cell.lowest.x(), bottom}), pixel_at({cell.lowest.x(), top}));
    label(pixel_at({cell.lowest.x(), std::lerp(bottom, top, 0.8)}), " B ", {0, 0});
  }
  overlay.dimension(a_from, a_to);
  label((e_side > 0 ? a_from : a_to) - Vec2(6 * e_side, 0), " A ", {e_side, 0});

  const bool level = std::abs(cell.previous_lowest.y() - cell.lowest.y()) < cell.width / 10;
  const double e_place =
      level ? cell.lowest.y() - (top - bottom) / (cell.whole ? 4 : 12) : cell.previous_lowest.y();
  if (cell.shift == 0 || e_place < view.bounds.min().y() || e_place > view.bounds.max().y()) return;
  const Vec2 e_from = pixel_at({cell.previous_lowest.x(), e_place});
  const Vec2 e_to = pixel_at({cell.lowest.x(), e_place});
  overlay.line({pixel_at(cell.lowest), e_to}, 1.5);
  overlay.line({pixel_at(cell.previous_lowest), e_from}, 1.5);
  overlay.dimension(e_from, e_to);
  for (const Vec2& place : {cell.lowest, cell.previous_lowest}) overlay.dot(pixel_at(place), 3, kInk);
  label(e_from + Vec2(10 * e_side, 0), " E ", {-e_side, 0});
}

std::string dimension_key(const Scene& scene, const ReliefView& view, const char* separator) {
  if (!view.cell) return "";
  const SurfaceCell& cell = *view.cell;
  return fmt::format("Cell of {1}:{0}A = {2:.3f} mm{0}B = {3:.3f} mm{4}{0}E = {5:.3f} mm", separator,
                     tooth_label(scene, cell.cut + 1, cell.tooth + 1), cell.length, cell.width,
                     cell.whole ? "" : " (clipped)", cell.shift);
}

void draw_tooth_legend(Overlay& overlay, const Vec2& top_left, const Scene& scene,
                       const SurfaceFigures& figures, int text_size) {
  constexpr int kMostRows = 16;
  Vec2 place = top_left;
  int rows = 0;
  const auto entry = [&](const Colour& colour, const std::string& words) {
    if (++rows > kMostRows + 1) return;
    if (rows <= kMostRows)
      overlay.rectangle(place - Vec2(0, 0.55 * text_size), Vec2::Constant(1.1 * text_size), colour);
    overlay.text(place + Vec2(1.5 * text_size, 0), rows <= kMostRows ? words : "...", {.size = text_size});
    place.y() -= 1.7 * text_size;
  };
  double marked = 0;
  for (int cut = 1; cut <= std::ssize(figures.marks); ++cut) {
    for (int tooth = 1; tooth <= std::ssize(figures.marks[cut - 1]); ++tooth) {
      const ToothMarks& marks = figures.marks[cut - 1][tooth - 1];
      marked += marks.area_share;
      if (!marks.length && cut < std::ssize(figures.marks)) continue;
      entry(tooth_colour(scene, cut, tooth),
            fmt::format("{}: {}", tooth_label(scene, cut, tooth),
                        marks.length ? fmt::format("{:.1f}%", 100 * marks.area_share) : "no mark"));
    }
  }
  if (marked < 0.999) entry(tooth_colour(scene, 0, 0), fmt::format("unmarked: {:.1f}%", 100 * (1 - marked)));
}

}  // namespace millscape
