#include "viz/web/markup.h"

#include <fmt/core.h>
#include <boost/beast/core/detail/base64.hpp>

#include <algorithm>

#include "sim/files/input.h"
#include "viz/png.h"

namespace millscape {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : as_utf8(text)) {
    if (std::string_view("&<>\"'").find(letter) != std::string_view::npos) {
      safe += fmt::format("&#{};", static_cast<int>(letter));
    } else {
      safe += letter;
    }
  }
  return safe;
}

std::string base64(std::string_view bytes) {
  std::string text((bytes.size() + 2) / 3 * 4, '=');
  boost::beast::detail::base64::encode(text.data(), bytes.data(), bytes.size());
  return text;
}

std::string data_address(std::string_view png) { return "data:image/png;base64," + base64(png); }

std::string css_colour(const Colour& colour) {
  const auto rgb = rgb_of(colour);
  return fmt::format("#{:02x}{:02x}{:02x}", rgb.x(), rgb.y(), rgb.z());
}

std::string png_of(int width, int height, const std::function<Colour(int, int)>& colour_at) {
  std::vector<unsigned char> pixels(size_t{3} * width * height);
  auto next = pixels.begin();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) next = std::copy_n(rgb_of(colour_at(x, y)).data(), 3, next);
  }
  return png_bytes(width, height, pixels.data());
}

std::string path_data(const std::vector<Vec2>& points, int decimals) {
  std::string data;
  bool drawing = false;
  for (const Vec2& point : points) {
    if (point.allFinite())
      data += fmt::format("{0}{1:.{3}f} {2:.{3}f}", drawing ? 'L' : 'M', point.x(), point.y(), decimals);
    drawing = point.allFinite();
  }
  return data;
}

std::string true_scale_svg(const std::vector<std::vector<Vec2>>& lines, const Eigen::AlignedBox2d& bounds,
                           std::string_view title) {
  const Vec2 size = bounds.sizes();
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:g}mm" height="{1:g}mm" viewBox="0 0 {0:g} {1:g}" )"
      R"(fill="none" stroke="black" stroke-width="{2:.2g}" stroke-linejoin="round">)"
      "\n<title>{3}</title>\n"
      R"(<rect width="{0:g}" height="{1:g}"/>)",
      size.x(), size.y(), std::min(size.minCoeff() / 400, 0.02), escaped(title));
  for (std::vector<Vec2> line : lines) {
    for (Vec2& point : line) point = {point.x() - bounds.min().x(), bounds.max().y() - point.y()};
    svg += fmt::format("\n<path d=\"{}\"/>", path_data(line, 5));
  }
  return svg + "\n</svg>\n";
}

}  // namespace millscape
