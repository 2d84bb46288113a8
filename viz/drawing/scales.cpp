#include "viz/drawing/scales.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/base/round_step.h"
#include "viz/ticks.h"

namespace millscape {
namespace {

// In font sizes.
constexpr double kTickLength = 0.3;
constexpr double kTickTextGap = 0.55;
constexpr double kBarWidth = 0.9;

Interval ascending(const Interval& values) {
  return {std::min(values[0], values[1]), std::max(values[0], values[1])};
}

/// No axis has more ticks than these, or longer ones.
double widest_tick(const Interval& values) {
  double widest = 0;
  for (const Tick& tick : round_ticks(ascending(values), 10))
    widest = std::max(widest, text_width(tick.text));
  return widest;
}

}  // namespace

double axis_depth(const Drawing& drawing, const Interval& values, bool is_upright) {
  return drawing.em() * (kTickTextGap + (is_upright ? widest_tick(values) : 1) + 1.4);
}

void draw_axis(Drawing& drawing, const DrawnAxis& axis) {
  const double em = drawing.em();
  const Vec2 run = axis.to - axis.from;
  const Vec2 outwards = axis.side * outward_of(run.normalized());
  const Vec2 text_size(widest_tick(axis.values), 1);
  const double least_apart = em * (text_size.dot(run.normalized().cwiseAbs()) + 0.8);
  const int most = std::min(10, static_cast<int>(run.norm() / least_apart));
  drawing.line({axis.from, axis.to});
  std::vector<Tick> ticks = round_ticks(ascending(axis.values), std::max(most, 3));
  if (most < 2 && !ticks.empty()) ticks.resize(1);
  for (const Tick& tick : ticks) {
    const Vec2 place = axis.from + run * (tick.value - axis.values[0]) / length_of(axis.values);
    drawing.line({place, place + kTickLength * em * outwards});
    if (axis.taken && (place - *axis.taken).norm() < 1.2 * em) continue;
    drawing.text(place + kTickTextGap * em * outwards, tick.text, {.anchor = Anchor::towards(outwards)});
  }
  // Upright labels read upwards.
  const Vec2 reading = run.x() > 1e-6 || (run.x() > -1e-6 && run.y() > 0) ? run : Vec2(-run);
  const double depth = kTickTextGap + text_size.dot(outwards.cwiseAbs()) + 0.85;
  drawing.text((axis.from + axis.to) / 2 + depth * em * outwards, axis.label,
               {.anchor = {0, 0},
                .angle_deg = degrees(std::atan2(reading.y(), reading.x())),
                .most_width = axis.most_label_width});
}

double colour_bar_width(const Drawing& drawing, const ColourScale& scale) {
  return kBarWidth * drawing.em() + axis_depth(drawing, scale.range, true);
}

void draw_colour_bar(Drawing& drawing, const Vec2& corner, double height, const ColourScale& scale,
                     const Interval& shown, const std::string& label) {
  const double width = kBarWidth * drawing.em();
  const double leeway = 1e-4 * length_of(scale.range);
  const std::array is_passed{shown[0]<scale.range[0] - leeway, shown[1]> scale.range[1] + leeway};
  const Rectangle bar(corner + Vec2(0, is_passed[0] ? width : 0),
                      corner + Vec2(width, is_passed[1] ? height - width : height));
  // Each band runs on under the next, so that no seam shows.
  constexpr int kBands = 128;
  for (int band = 0; band < kBands; ++band) {
    const auto level = [&](int index) { return bar.sizes().y() * std::min(index, kBands) / kBands; };
    drawing.fill({bar.min() + Vec2(0, level(band)), bar.min() + Vec2(width, level(band + 2))},
                 scale.at_share((band + 0.5) / kBands));
  }
  for (const int end : {0, 1}) {
    if (!is_passed[end]) continue;
    const Vec2 left(corner.x(), end == 0 ? bar.min().y() : bar.max().y());
    const std::vector<Vec2> point{left, left + width * Vec2(0.5, 2 * end - 1), left + Vec2(width, 0)};
    drawing.polygon(point, scale.at_share(end));
    drawing.line(point);
  }
  drawing.frame(bar);
  draw_axis(drawing, {bar.corner(Rectangle::BottomRight), bar.max(), scale.range, 1, label});
}

void draw_scale_bar(Drawing& drawing, const Vec2& left, double longest, double pixels_per_mm) {
  const double length = round_step_below(longest / pixels_per_mm);
  const Vec2 right = left + Vec2(length * pixels_per_mm, 0);
  const Vec2 half(0, 0.12 * drawing.em());
  drawing.fill({left - half, right + half}, kInk);
  drawing.text(right + Vec2(0.4 * drawing.em(), 0),
               length < 1 ? fmt::format("{:g} µm", 1000 * length) : fmt::format("{:g} mm", length));
}

}  // namespace millscape
