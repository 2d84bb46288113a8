#include "viz/web/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/report/summary.h"
#include "sim/surface/relief.h"
#include "viz/captions.h"
#include "viz/ticks.h"
#include "viz/web/markup.h"

namespace millscape {
namespace {

constexpr double kLeftMargin = 64;
constexpr double kLetterWidth = 6.6;
constexpr double kEndless = std::numeric_limits<double>::infinity();

/// From an axis's values to places on the page.
struct Scale {
  const Plot::Axis& axis;
  Interval range;  ///< Of the logarithms, on such an axis.
  Interval places{};

  [[nodiscard]] double length() const { return range[1] - range[0]; }
  [[nodiscard]] double operator()(double value) const {
    return places[0] +
           (places[1] - places[0]) * ((axis.logarithmic ? std::log10(value) : value) - range[0]) / length();
  }

  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks(double least_apart) const {
    std::vector<std::pair<double, std::string>> ticks;
    ticks.reserve(axis.names.size());
    for (size_t i = 0; i < axis.names.size(); i += 1 + axis.names.size() / 10)
      ticks.emplace_back((*this)(static_cast<double>(i)), axis.names[i]);
    if (!ticks.empty()) return ticks;
    const int most = std::max(6, static_cast<int>(std::abs(places[1] - places[0]) / least_apart));
    for (const auto& [tick, text] : round_ticks(range, most)) {
      const double power = std::pow(10, tick);
      if (!axis.logarithmic) {
        ticks.emplace_back((*this)(tick), text);
      } else if (length() < 1 || std::abs(tick - std::round(tick)) < 1e-6) {
        ticks.emplace_back((*this)(power), decimal_text(power, length() < 1 ? power / 100 : power));
      }
    }
    return ticks;
  }
};

/// A range that is only rounding noise is widened, so that its values lie on a level line.
Interval never_empty(Interval range) {
  if (!(range[0] <= range[1])) return {0, 1};
  if (length_of(range) > std::max(1e-5 * std::abs(range[0]), 1e-7)) return range;
  const double margin = std::abs(range[0]) > 1e-6 ? std::abs(range[0]) / 100 : 1;
  return {range[0] - margin, range[1] + margin};
}

Scale scale_of(const Plot& plot, int index) {
  const Plot::Axis& axis = index == 0 ? plot.x : plot.y;
  Interval range{kEndless, -kEndless};
  const auto include = [&](double value) {
    if (axis.logarithmic) value = std::log10(value);
    if (std::isfinite(value)) range = {std::min(range[0], value), std::max(range[1], value)};
  };
  if (axis.range || plot.map) {
    const auto bounds = plot.map ? plot.map->values.bounds() : Eigen::AlignedBox2d();
    for (const double end : axis.range.value_or(Interval{bounds.min()[index], bounds.max()[index]}))
      include(end);
    return {axis, never_empty(range)};
  }
  double margin = index == 0 ? 0 : 0.05;
  for (const Plot::Series& series : plot.series) {
    for (const Vec2& point : series.points) include(point[index]);
    if (series.style == Plot::Style::bars && index == 1) include(0);
    if (!series.is_line()) margin = 0.05;
  }
  if (!axis.names.empty()) return {axis, {-0.5, static_cast<double>(axis.names.size()) - 0.5}};
  range = never_empty(range);
  margin *= range[1] - range[0];
  return {axis, {range[0] - margin, range[1] + margin}};
}

/// Of each run of points within half a pixel's width, the lowest and the highest.
std::vector<Vec2> visible_points(const std::vector<Vec2>& places) {
  std::vector<Vec2> kept;
  for (auto first = places.begin(); first != places.end();) {
    const auto last = std::find_if(first + 1, places.end(), [&](const Vec2& place) {
      return !(std::abs(place.x() - first->x()) < 0.5) || !place.allFinite() || !first->allFinite();
    });
    const auto [low, high] =
        std::minmax_element(first, last, [](const Vec2& a, const Vec2& b) { return a.y() < b.y(); });
    kept.push_back(*std::min(low, high));
    if (low != high) kept.push_back(*std::max(low, high));
    first = last;
  }
  return kept;
}

std::string series_svg(const Plot::Series& series, const std::vector<Vec2>& places, double zero,
                       double dot_radius = 3) {
  const std::string colour = css_colour(series.colour);
  if (series.is_line()) {
    return fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="{}" stroke-linejoin="round"{}/>)",
        path_data(visible_points(places), 1), colour, series.style == Plot::Style::thin ? 0.7 : 1.7,
        series.style == Plot::Style::dashed ? R"( stroke-dasharray="5 4")" : "");
  }
  std::string svg;
  const double width = places.size() > 1 ? 0.9 * std::abs(places[1].x() - places[0].x()) : 12;
  const bool are_rings = series.style == Plot::Style::rings;
  const double radius = are_rings ? 6 : dot_radius;
  for (const Vec2& place : places) {
    if (!place.allFinite()) continue;
    svg += series.style != Plot::Style::bars
               ? fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"/>)", place.x(), place.y(), radius)
               : fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)",
                             place.x() - width / 2, std::min(place.y(), zero), width,
                             std::abs(place.y() - zero));
  }
  return fmt::format(R"(<g {}="{}">{}</g>)", are_rings ? R"(fill="none" stroke-width="2.2" stroke)" : "fill",
                     colour, svg);
}

std::string text_svg(const Vec2& place, std::string_view text, std::string_view anchor,
                     std::string_view more = "") {
  return fmt::format(
      R"svg(<text transform="translate({:.1f} {:.1f}){}" text-anchor="{}" dy="4">{}</text>)svg", place.x(),
      place.y(), more, anchor, escaped(text));
}

std::string image_svg(const std::string& png, const Vec2& corner, const Vec2& size, bool blocky) {
  return fmt::format(
      R"(<image x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" preserveAspectRatio="none"{} xlink:href="{}"/>)",
      corner.x(), corner.y(), size.x(), size.y(), blocky ? R"( style="image-rendering:pixelated")" : "",
      data_address(png));
}

/// Each in its own square, if that is large enough to hold it.
std::string values_svg(const Plot::Map& map, const ColourScale& colours, const Scale& x, const Scale& y) {
  const Vec2 square =
      Vec2(length_of(x.places), -length_of(y.places)).cwiseQuotient(Vec2(map.values.nx(), map.values.ny()));
  if (square.x() < 28 || square.y() < 13) return "";
  std::string svg;
  for (Eigen::Index i = 0; i < map.values.heights.size(); ++i) {
    const double value = map.values.heights(i);
    if (std::isnan(value)) continue;
    const Vec2 place = map.values.place(i % map.values.nx(), i / map.values.nx());
    svg += fmt::format(R"(<g fill="{}">{}</g>)",
                       colours(value).dot(Colour(0.3, 0.6, 0.1)) < 0.5 ? "white" : "black",
                       text_svg({x(place.x()), y(place.y())}, value_text(value, "{:.3g}"), "middle"));
  }
  return fmt::format(R"(<g font-size="11">{}</g>)", svg);
}

std::string map_svg(const Plot::Map& map, const Scale& x, const Scale& y, bool with_pixels) {
  const Plot::Axis bar_axis;
  const ColourScale colours{map.colours.map, never_empty(map.colours.range)};
  const Scale bar{bar_axis, colours.range, y.places};
  const std::vector<Eigen::Index> columns = drawn_indices(map.values.nx());
  const std::vector<Eigen::Index> rows = drawn_indices(map.values.ny());
  const auto width = static_cast<int>(columns.size());
  const std::string png =
      !with_pixels ? "" : png_of(width, static_cast<int>(rows.size()), [&](int across, int up) -> Colour {
        const double value = map.values.heights(columns[across], rows[up]);
        return std::isnan(value) ? Colour::Constant(0.8) : colours(value);
      });
  const Eigen::AlignedBox2d bounds = map.values.bounds();
  const Vec2 corner(x(bounds.min().x()), y(bounds.max().y()));
  std::string svg =
      image_svg(png, corner, Vec2(x(bounds.max().x()), y(bounds.min().y())) - corner, width < 200);
  if (map.cases.size() > 0) svg += values_svg(map, colours, x, y);

  const double left = x.places[1] + 14;
  svg += image_svg(png_of(1, 128, [&](int, int up) { return colours.at_share((up + 0.5) / 128); }),
                   {left, y.places[1]}, {14, y.places[0] - y.places[1]}, false);
  for (const auto& [place, text] : bar.ticks(28)) svg += text_svg({left + 19, place}, text, "start");
  return svg + text_svg({left + 74, (y.places[0] + y.places[1]) / 2}, map.label, "middle", " rotate(-90)");
}

std::string axes_svg(const Scale& x, const Scale& y, bool with_grid) {
  std::string lines;
  std::string texts;
  const double bottom = y.places[0];
  for (const auto& [place, text] : x.ticks(42)) {
    lines += fmt::format("M{:.1f} {:.1f}V{:.1f}", place, bottom + 4, with_grid ? y.places[1] : bottom);
    texts += text_svg({place, bottom + 14}, text, "middle");
  }
  for (const auto& [place, text] : y.ticks(24)) {
    lines += fmt::format("M{:.1f} {:.1f}H{:.1f}", x.places[0] - 4, place, x.places[with_grid ? 1 : 0]);
    texts += text_svg({x.places[0] - 7, place}, text, "end");
  }
  return fmt::format(
             R"(<path d="{}" stroke="#d5d8dc"/><path d="M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}Z" fill="none" stroke="#555"/>)",
             lines, x.places[0], bottom, x.places[1], y.places[1], x.places[0]) +
         texts + text_svg({(x.places[0] + x.places[1]) / 2, bottom + 32}, x.axis.label, "middle") +
         text_svg({x.places[0] - 54, (bottom + y.places[1]) / 2}, y.axis.label, "middle", " rotate(-90)");
}

/// Here and for the legend: in lines downwards from `top`, which ends up below them.
std::string title_svg(std::string_view title, double width, double& top) {
  const auto most_letters = static_cast<size_t>(width / 7.7);
  std::string svg;
  do {
    const size_t end = title.size() > most_letters ? title.rfind(' ', most_letters) : std::string_view::npos;
    svg += fmt::format(R"(<text x="4" y="{}" font-size="14" font-weight="bold">{}</text>)", top + 5,
                       escaped(title.substr(0, end)));
    title.remove_prefix(end == std::string_view::npos ? title.size() : end + 1);
    top += 17;
  } while (!title.empty());
  return svg;
}

std::string legend_svg(const std::vector<Plot::Series>& all, double most_width, double& top) {
  std::string svg;
  double left = most_width;
  for (const Plot::Series& series : all) {
    if (series.name.empty() || !series.in_legend) continue;
    const double width = 40 + kLetterWidth * static_cast<double>(series.name.size());
    if (left + width > most_width) {
      left = kLeftMargin;
      top += 17;
    }
    const double level = top - 10;
    svg += series_svg(series,
                      series.is_line() ? std::vector<Vec2>{{left, level}, {left + 20, level}}
                                       : std::vector<Vec2>{{left + 10, level - 3}},
                      level + 5);
    svg += text_svg({left + 25, level}, series.name, "start");
    left += width;
  }
  return svg;
}

}  // namespace

Plot& Plot::add(std::string name, std::vector<Vec2> points, Style style) {
  // Dark colours first: thin lines need them.
  constexpr std::array<size_t, 7> kOrder{5, 6, 2, 3, 0, 1, 4};
  const size_t count = series.size();
  series.push_back(
      {std::move(name), std::move(points), series_colour(count / 7 * 7 + kOrder[count % 7]), style});
  return *this;
}

Plot& Plot::add_level(std::string name, int axis, double value) {
  Eigen::AlignedBox2d bounds;
  for (const Series& one : series) {
    for (const Vec2& point : one.points) {
      if (point.allFinite()) bounds.extend(point);
    }
  }
  if (bounds.isEmpty()) return *this;
  bounds.min()[axis] = bounds.max()[axis] = value;
  return add(std::move(name), {bounds.min(), bounds.max()}, Style::dashed);
}

std::string Plot::svg_of_width(double width) const {
  double top = 11;
  std::string heading = title_svg(title, width, top);
  heading += legend_svg(series, width, top);
  Scale across = scale_of(*this, 0);
  Scale up = scale_of(*this, 1);
  Vec2 size(width - kLeftMargin - (map ? 100 : 18), map ? 300 : 220);
  if (true_shape) {
    const double scale = std::min(size.x() / across.length(), 420 / up.length());
    size = (scale * Vec2(across.length(), up.length())).cwiseMax(60);
  }
  across.places = {kLeftMargin, kLeftMargin + size.x()};
  up.places = {top + size.y(), top};

  size_t dots = 0;
  for (const Series& one : series) dots += one.style == Style::dots ? one.points.size() : 0;
  std::string drawn;
  for (const Series& one : series) {
    std::vector<Vec2> places;
    places.reserve(one.points.size());
    for (const Vec2& point : one.points) places.emplace_back(across(point.x()), up(point.y()));
    drawn += series_svg(one, places, up(0), dots > 200 ? 1.5 : 3);
  }
  // An inner svg clips what it holds. It also tells a page's script where the axes' values lie.
  const std::string clipped = fmt::format(
      R"(<svg x="{0}" y="{1}" width="{2:.1f}" height="{3:.1f}" viewBox="{0} {1} {2:.1f} {3:.1f}" )"
      R"(data-ranges="{4} {5} {6} {7}">{8}</svg>)",
      kLeftMargin, top, size.x(), size.y(), across.range[0], across.range[1], up.range[0], up.range[1],
      drawn);
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" )"
      R"(viewBox="0 0 {0} {1:.0f}" width="{0}" role="img" aria-label="{2}" )"
      R"(font-family="sans-serif" font-size="12" fill="#1a1a1a"><rect width="{0}" height="{1:.0f}" fill="white"/>)"
      R"({3}{4}{5}{6}</svg>)"
      "\n",
      width, top + size.y() + 44, escaped(title), heading,
      map ? map_svg(*map, across, up, width == kWidth) : "", axes_svg(across, up, !map), clipped);
}

Plot height_plot(std::string title, HeightMap map, const PictureStyle& style) {
  map.heights *= 1000;
  const ColourScale colours = ColourScale::for_heights(style, range_of(map.heights));
  return {
      std::move(title), {"x (mm)"}, {"y (mm)"}, {}, Plot::Map{std::move(map), "Height (µm)", colours}, true};
}

Plot height_plot(std::string title, HeightMap map, const PictureStyle& style, const Probe& probe) {
  Plot plot = height_plot(std::move(title), std::move(map), style);
  plot.x.label = probe.nominal.feed_sign() > 0 ? "X, along the feed (mm)" : "−X, against the feed (mm)";
  if (probe.bend)
    plot.x.label = probe.nominal.feed_sign() > 0 ? "Along the feed (mm)" : "−Along the feed (mm)";
  plot.x.is_negated = probe.nominal.feed_sign() < 0;
  plot.y.label = across_label(probe);
  return plot;
}

Plot height_plot(std::string title, const MarkedMap& marked, const Scene& scene, const Probe& probe) {
  Plot plot = height_plot(std::move(title), marked.map, scene.pictures, probe);
  Plot::Map& map = *plot.map;
  map.mark_names = {tooth_label(scene, 0, 0)};
  std::vector<int> before_cut{0};
  for (int cut = 1; cut <= std::ssize(scene.cuts); ++cut) {
    before_cut.push_back(static_cast<int>(map.mark_names.size()) - 1);
    for (int tooth = 1; tooth <= scene.cuts[cut - 1].cutter.teeth; ++tooth)
      map.mark_names.push_back(tooth_label(scene, cut, tooth));
  }
  map.marks = marked.tooth + marked.cut.unaryExpr([&](int cut) { return before_cut[cut]; });
  return plot;
}

std::vector<Eigen::Index> drawn_indices(Eigen::Index count) {
  constexpr Eigen::Index kMostPixels = 700;
  std::vector<Eigen::Index> indices(std::min(count, kMostPixels));
  for (Eigen::Index i = 0; i < std::ssize(indices); ++i)
    indices[i] = (2 * i + 1) * count / std::ssize(indices) / 2;
  return indices;
}

std::vector<Vec2> in_microns(std::vector<Vec2> profile) {
  for (Vec2& point : profile) point.y() *= 1000;
  return profile;
}

Interval range_of(const Eigen::ArrayXXd& values) {
  return {values.isNaN().select(kEndless, values).minCoeff(),
          values.isNaN().select(-kEndless, values).maxCoeff()};
}

}  // namespace millscape
