#include "viz/drawing/drawing.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/base/text.h"

namespace millscape {
namespace {

std::vector<Vec2> corners_of(const Rectangle& rectangle) {
  return {rectangle.min(), rectangle.corner(Rectangle::BottomRight), rectangle.max(),
          rectangle.corner(Rectangle::TopLeft)};
}

}  // namespace

Anchor Anchor::towards(const Vec2& direction) {
  const auto side = [&](double part) {
    return std::abs(part) < 0.4 * direction.norm() ? 0 : part > 0 ? -1 : 1;
  };
  return {side(direction.x()), side(direction.y())};
}

double text_width(std::string_view words) {
  double width = 0;
  for (const char letter : words) {
    const bool goes_on_a_letter = (static_cast<unsigned char>(letter) & 0xC0U) == 0x80U;
    const auto is_among = [&](std::string_view letters) { return letters.find(letter) != std::string::npos; };
    width += goes_on_a_letter                 ? 0.05
             : is_among("fijlrtI.,:;()' ")    ? 0.29
             : is_among("mwMW%")              ? 0.85
             : letter >= 'A' && letter <= 'Z' ? 0.69
                                              : 0.56;
  }
  return width;
}

void Drawing::text(const Vec2& place, const std::string& words, const TextStyle& style) {
  if (words.empty()) return;
  const std::vector<std::string_view> lines = split(words, '\n');
  double width = 0;
  for (const std::string_view line : lines)
    width = std::max(width, (style.bold ? 1.07 : 1) * text_width(line));
  const double size = std::min(style.scale * em_, style.most_width / width);

  const Eigen::Rotation2Dd turn(radians(style.angle_deg));
  const Vec2 half = size / 2 * Vec2(width, 1 + kLineHeight * static_cast<double>(lines.size() - 1));
  const Vec2 middle = -half.cwiseProduct(Vec2(style.anchor.x, style.anchor.y));
  if (style.backed) {
    const Vec2 reach = half + size * Vec2(0.2, 0.1);
    std::vector<Vec2> corners = corners_of({middle - reach, middle + reach});
    for (Vec2& corner : corners) corner = place + turn * corner;
    polygon(corners, kPaper);
  }
  double level = middle.y() + half.y() - size / 2;
  for (const std::string_view line : lines) {
    shapes_.emplace_back(Text{place + turn * Vec2(0, level), std::string(line), size, style.anchor.x,
                              style.bold, style.angle_deg});
    level -= kLineHeight * size;
  }
}

void Drawing::polygon(std::vector<Vec2> corners, const Colour& colour) {
  shapes_.emplace_back(Polygon{std::move(corners), colour});
}

void Drawing::fill(const Rectangle& rectangle, const Colour& colour) {
  polygon(corners_of(rectangle), colour);
}

void Drawing::frame(const Rectangle& rectangle) {
  std::vector<Vec2> corners = corners_of(rectangle);
  corners.emplace_back(rectangle.min());
  line(corners);
}

void Drawing::line(std::vector<Vec2> points, double pens, const Colour& colour) {
  shapes_.emplace_back(Line{std::move(points), pens * pen(), colour});
}

void Drawing::arrow(const Vec2& from, const Vec2& to, const Colour& colour) {
  const Vec2 head = (to - from).normalized() * std::min(0.55 * em_, 0.8 * (to - from).norm());
  line({from, to - head}, 1.2, colour);
  polygon({to, to - head + 0.35 * outward_of(head), to - head - 0.35 * outward_of(head)}, colour);
}

void Drawing::dimension(const Vec2& from, const Vec2& to) {
  const Vec2 middle = (from + to) / 2;
  const auto draw = [&](const Vec2& offset, const Colour& colour) {
    arrow(middle + offset, from + offset, colour);
    arrow(middle + offset, to + offset, colour);
  };
  for (const Vec2& offset : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, 1), Vec2(-1, -1)})
    draw(0.7 * pen() * offset, kPaper);
  draw(Vec2::Zero(), kInk);
}

void Drawing::dot(const Vec2& place, double radius, const Colour& colour) {
  for (const auto& [size, shade] :
       {std::pair(radius + std::min(pen(), radius / 2), kPaper), {radius, colour}}) {
    std::vector<Vec2> corners;
    for (int angle_deg = 0; angle_deg < 360; angle_deg += 20)
      corners.emplace_back(place + size * heading(radians(angle_deg)));
    polygon(corners, shade);
  }
}

}  // namespace millscape
