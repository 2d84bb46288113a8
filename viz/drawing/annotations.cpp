#include "viz/drawing/annotations.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "viz/captions.h"

namespace millscape {

void draw_dimensions(Drawing& drawing, const ReliefView& view, const Projection& pixel_at) {
  const double em = drawing.em();
  const auto label = [&](const Vec2& pixel, const char* words, Anchor anchor) {
    drawing.text(pixel, words, {.anchor = anchor, .bold = true, .backed = true});
  };
  if (view.highest) {
    const Vec2 pixel = pixel_at(*view.highest);
    const int side = view.highest->x() < view.bounds.center().x() ? 1 : -1;
    const int rise = view.highest->y() < view.bounds.center().y() ? 1 : -1;
    drawing.dot(pixel, 0.25 * em, kSummitColour);
    label(pixel + 0.5 * em * Vec2(side, rise), "highest", {-side, -rise});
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
  drawing.dimension(pixel_at({cell.lowest.x(), bottom}), pixel_at({cell.lowest.x(), top}));
  if (cell.whole) {
    const int end = cell.previous_lowest.y() > cell.lowest.y() ? -1 : 1;
    label(pixel_at({cell.lowest.x(), end > 0 ? top : bottom}) + Vec2(0, 0.4 * em * end), "B", {0, -end});
  } else {
    label(pixel_at({cell.lowest.x(), std::lerp(bottom, top, 0.8)}), "B", {0, 0});
  }
  drawing.dimension(a_from, a_to);
  label((e_side > 0 ? a_from : a_to) - Vec2(0.45 * em * e_side, 0), "A", {e_side, 0});

  const bool level = std::abs(cell.previous_lowest.y() - cell.lowest.y()) < cell.width / 10;
  const double e_place =
      level ? cell.lowest.y() - (top - bottom) / (cell.whole ? 4 : 12) : cell.previous_lowest.y();
  // On the border, it would cover the axis.
  const double margin = view.bounds.sizes().y() / 50;
  if (cell.shift == 0 || e_place < view.bounds.min().y() + margin || e_place > view.bounds.max().y() - margin)
    return;
  const Vec2 e_from = pixel_at({cell.previous_lowest.x(), e_place});
  const Vec2 e_to = pixel_at({cell.lowest.x(), e_place});
  drawing.line({pixel_at(cell.lowest), e_to}, 0.8);
  drawing.line({pixel_at(cell.previous_lowest), e_from}, 0.8);
  drawing.dimension(e_from, e_to);
  for (const Vec2& place : {cell.lowest, cell.previous_lowest}) drawing.dot(pixel_at(place), 0.12 * em, kInk);
  label(e_from + Vec2(0.55 * em * e_side, 0), "E", {-e_side, 0});
}

std::string dimension_key(const Scene& scene, const ReliefView& view) {
  if (!view.cell) return "";
  const SurfaceCell& cell = *view.cell;
  return fmt::format("A cell of {}: length A = {:.3f} mm, width B = {:.3f} mm{}, shift E = {:.3f} mm.",
                     tooth_label(scene, cell.cut + 1, cell.tooth + 1), cell.length, cell.width,
                     cell.whole ? "" : " (clipped)", cell.shift);
}

void draw_outlines(Drawing& drawing, const ReliefView& view, const Projection& pixel_at) {
  // The borders come as links from one row of the mesh to the next, and in the order of the rows.
  std::vector<std::vector<Vec2>> lines;
  std::map<int, size_t> line_ending_at;
  const auto pixel_of = [&](int point) {
    return pixel_at(view.relief.mesh.points[point].head<2>().cast<double>());
  };
  for (const auto& [from, to] : view.relief.cell_borders) {
    const auto before = line_ending_at.extract(from);
    if (!before) lines.push_back({pixel_of(from)});
    const size_t index = before ? before.mapped() : lines.size() - 1;
    std::vector<Vec2>& line = lines[index];
    if (line.size() > 1 && (line.back() - line[line.size() - 2]).norm() < drawing.pen()) line.pop_back();
    line.push_back(pixel_of(to));
    line_ending_at[to] = index;
  }
  for (std::vector<Vec2>& line : lines) drawing.line(std::move(line), 0.55, {0.12, 0.12, 0.16});
}

ToothLegend::ToothLegend(const Scene& scene, const SurfaceFigures& figures) {
  double marked = 0;
  for (int cut = 1; cut <= std::ssize(figures.marks); ++cut) {
    for (int tooth = 1; tooth <= std::ssize(figures.marks[cut - 1]); ++tooth) {
      const ToothMarks& marks = figures.marks[cut - 1][tooth - 1];
      marked += marks.area_share;
      if (!marks.length && cut < std::ssize(figures.marks)) continue;
      entries_.emplace_back(
          tooth_colour(scene, cut, tooth),
          fmt::format("{}: {}", tooth_label(scene, cut, tooth),
                      marks.length ? fmt::format("{:.1f}%", 100 * marks.area_share) : "no mark"));
    }
  }
  if (marked < 0.999)
    entries_.emplace_back(tooth_colour(scene, 0, 0), fmt::format("unmarked: {:.1f}%", 100 * (1 - marked)));
}

double ToothLegend::width(const Drawing& drawing) const {
  double widest = 0;
  for (const auto& [colour, words] : entries_) widest = std::max(widest, text_width(words));
  return drawing.em() * (1.4 + widest);
}

void ToothLegend::draw(Drawing& drawing, const Vec2& top_left, double height) const {
  const double em = drawing.em();
  const double step = 1.5 * em;
  const auto rows = static_cast<size_t>(std::max(height / step, 3.0)) - 1;
  drawing.text(top_left, "Share of the area", {.anchor = {-1, 1}, .most_width = width(drawing)});
  for (size_t row = 0; row < std::min(rows, entries_.size()); ++row) {
    const Vec2 corner = top_left - Vec2(0, em + step * static_cast<double>(row + 1));
    if (row + 1 == rows && entries_.size() > rows)
      return drawing.text(corner + Vec2(0, em / 2), fmt::format("and {} more", entries_.size() - row));
    drawing.fill({corner, corner + Vec2::Constant(em)}, entries_[row].first);
    drawing.text(corner + em * Vec2(1.4, 0.5), entries_[row].second);
  }
}

}  // namespace millscape
