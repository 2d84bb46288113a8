#include "viz/web/texture_page.h"

#include "viz/web/key_labels.h"

#include <algorithm>

namespace millscape {
namespace {

std::vector<Vec2> row_in_microns(const HeightMap& map, Eigen::Index y) {
  std::vector<Vec2> points;
  points.reserve(map.nx());
  for (Eigen::Index x = 0; x < map.nx(); ++x)
    points.emplace_back(map.place(x, y).x(), 1000 * map.heights(x, y));
  return points;
}

Plot spread_plot(const ProfileRoughness& roughness, const std::string& name) {
  std::vector<Vec2> ra;
  std::vector<Vec2> rz;
  for (const TraceRoughness& trace : roughness.traces) {
    ra.emplace_back(trace.place, 1000 * trace.ra);
    rz.emplace_back(trace.place, 1000 * trace.rz);
  }
  Plot plot{"Traces " + name + ", by where they lie",
            {"Place of the trace (mm)"},
            {"Ra and Rz (µm)", false,
             Interval{0, 1100 * std::ranges::max(roughness.traces, {}, &TraceRoughness::rz).rz}}};
  return plot.add("Ra", ra, Plot::Style::dots).add("Rz", rz, Plot::Style::dots);
}

std::vector<Plot> distribution_plots(const HeightMap& map, const DirectionNames& names) {
  const Distribution heights(map.heights);
  const Core core = heights.core();
  std::vector<Vec2> curve;
  for (int step = 0; step <= 400; ++step)
    curve.emplace_back(step / 4.0, 1000 * heights.height_at(step / 400.0));

  Plot material{"Material ratio", {"Material ratio (%)"}, {"Height (µm)"}};
  material.add("", curve).add("equivalent line of the core",
                              {{0, 1000 * core.top}, {100, 1000 * (core.top - core.height)}},
                              Plot::Style::dashed);

  Plot spectrum{"Spectrum", {"Wavelength (mm)", true}, {"Amplitude (µm)", true}};
  double strongest = 1e-6;
  for (size_t axis = 0; axis < names.size(); ++axis) {
    spectrum.add(names[axis].second, in_microns(amplitude_spectrum(axis == 0 ? map : map.transposed())),
                 Plot::Style::thin);
    for (const Vec2& point : spectrum.series.back().points) strongest = std::max(strongest, point.y());
  }
  spectrum.y.range = {strongest / 2e4, 2 * strongest};
  return {material, spectrum};
}

}  // namespace

void add_roughness(Page& page, const Json& roughness, const DirectionNames& names,
                   const std::array<const ProfileRoughness*, 2>& directions) {
  std::vector<Plot> plots;
  for (size_t axis = 0; axis < names.size(); ++axis) {
    if (directions[axis] == nullptr) continue;
    const bool several = directions[axis]->traces.size() > 1;
    Plot worst{several ? "The worst roughness profile " + names[axis].second : "The roughness profile",
               {"Along the trace (mm)"},
               {"Height (µm)"}};
    plots.push_back(worst.add("", in_microns(directions[axis]->worst_profile), Plot::Style::thin));
    if (several) plots.push_back(spread_plot(*directions[axis], names[axis].second));
  }
  page.add(roughness_summary(roughness, names)).plots(plots);
}

void add_areal(Page& page, const Json& areal, const HeightMap& map, const DirectionNames& names) {
  page.add(areal_summary(areal)).plots(distribution_plots(map, names));
}

Page measurement_page(const std::string& title, const Json& document, const Measurement& measurement) {
  const HeightMap& surface = measurement.surface;
  Page page(title, surface.is_profile() ? "A measured profile" : "A measured surface");
  page.add(measurement_summary(document, measurement.names));
  page.add(Summary().add_warnings(document));
  if (surface.is_profile()) {
    std::vector<Plot> plots = distribution_plots(surface, measurement.names);
    plots.insert(plots.begin(), Plot{"The primary profile", {"x (mm)"}, {"Height (µm)"}}.add(
                                    "", row_in_microns(surface, 0), Plot::Style::thin));
    page.plots(plots);
  } else {
    Plot middle{"Through the middle", {"x or y (mm)"}, {"Height (µm)"}};
    middle.add("along x", row_in_microns(surface, surface.ny() / 2), Plot::Style::thin);
    middle.add("along y", row_in_microns(surface.transposed(), surface.nx() / 2), Plot::Style::thin);
    page.plots({height_plot("The surface; missing points are grey", surface), middle});
    add_areal(page.section("Areal texture"), document, surface, measurement.names);
  }
  add_roughness(page.section("Profile roughness"), document["roughness"], measurement.names,
                measurement.directions());
  return page;
}

void add_scan_comparison(Page& page, const ScanComparison& comparison) {
  const HeightMap& measured = comparison.measured;
  const HeightMap& simulated = comparison.simulated;
  const HeightMap difference{measured.heights - simulated.heights, measured.step, measured.origin};
  const auto both = [](const char* title, const char* axis, const HeightMap& first, const HeightMap& second) {
    Plot plot{title, {axis}, {"Height (µm)"}};
    return plot.add("measured", row_in_microns(first, first.ny() / 2), Plot::Style::thin)
        .add("simulated", row_in_microns(second, second.ny() / 2));
  };
  if (measured.is_profile()) {
    page.plots({both("The trace", "Along the trace (mm)", measured, simulated),
                Plot{"Measured minus simulated", {"Along the trace (mm)"}, {"Difference in height (µm)"}}.add(
                    "", row_in_microns(difference, 0), Plot::Style::thin)});
    return;
  }
  const Distribution differences(difference.heights.abs());
  const Interval own = range_of(measured.heights);
  const Interval model = range_of(simulated.heights);
  PictureStyle heights;
  heights.range = {std::min(own[0], model[0]), std::max(own[1], model[1])};
  PictureStyle signed_heights;
  signed_heights.colour_map = ColourMap::diverging;
  signed_heights.range = {-differences.height_at(0.002), differences.height_at(0.002)};
  page.plots(
      {height_plot("Measured, turned to match the simulation", measured, heights),
       height_plot("Simulated, at the scan's scale", simulated, heights),
       height_plot("Measured minus simulated", difference, signed_heights),
       both("Along the feed, through the middle", "x (mm)", measured, simulated),
       both("Across the feed, through the middle", "y (mm)", measured.transposed(), simulated.transposed())});
}

Plot size_plot(const Json& rows) {
  Plot plot{"Cell sizes", {"Measured size (mm)"}, {"Simulated size (mm)"}};
  double largest = 0;
  for (const char* size : kCellSizes) {
    std::vector<Vec2> points;
    for (const Json& row : rows) {
      if (row["quantity"] == size)
        points.emplace_back(row["measured"], row["simulated"].is_null() ? 0 : row["simulated"].get<double>());
    }
    for (const Vec2& point : points) largest = std::max(largest, point.maxCoeff());
    if (!points.empty()) plot.add(KeyLabel::of_figure(size).words, points, Plot::Style::dots);
  }
  plot.series.push_back({"equal", {{0, 0}, {largest, largest}}, kInk, Plot::Style::thin});
  return plot;
}

}  // namespace millscape
