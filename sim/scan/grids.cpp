#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/io/memory.h"
#include "sim/scan/formats.h"

namespace millscape {
namespace {

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

struct GridAxis {
  double first = 0;
  double step = 0;
  double count = 1;
};

/// Coordinates that are printed with few digits jitter round their lines.
GridAxis axis_of(const std::vector<Eigen::Vector3d>& points, int axis) {
  std::vector<double> places(points.size());
  std::ranges::transform(points, places.begin(), [&](const auto& point) { return point[axis]; });
  std::ranges::sort(places);
  std::vector<double> gaps;
  for (size_t i = 1; i < places.size(); ++i) {
    if (places[i] > places[i - 1]) gaps.push_back(places[i] - places[i - 1]);
  }
  if (gaps.empty()) return {places.front()};
  std::erase_if(gaps, [widest = std::ranges::max(gaps)](double gap) { return gap < widest / 50; });
  const double usual = median_of(gaps);
  double steps = 0;
  for (const double gap : gaps) steps += std::round(gap / usual);
  return {places.front(), (places.back() - places.front()) / steps, steps + 1};
}

}  // namespace

HeightMap blank_map(double nx, double ny, const Vec2& step, double most_points) {
  if (!(nx >= 1 && ny >= 1) || nx != std::floor(nx) || ny != std::floor(ny))
    throw ScanError(fmt::format("its size is given as {:g} by {:g} points", nx, ny));
  if (nx * ny > kMostScanPoints)
    throw ScanError(fmt::format("it has {:.0f} by {:.0f} points, but the limit is {:.0f} million; crop it",
                                nx, ny, kMostScanPoints / 1e6));
  if (nx * ny > most_points)
    throw ScanError(
        fmt::format("it should hold {:.0f} by {:.0f} points, but has room for {:.0f}: is it cut short?", nx,
                    ny, std::floor(most_points)));
  // Filters and transforms keep many copies.
  check_file_fits(fmt::format("a scan of {:.0f} by {:.0f} points", nx, ny), 100 * nx * ny);
  return {Eigen::ArrayXXd::Constant(std::lround(nx), std::lround(ny), std::nan("")), step};
}

Scan profile_through(std::vector<Vec2> points, std::string format) {
  if (points.size() < 3) throw ScanError("a profile needs at least three points");
  if (points.front().x() > points.back().x()) std::ranges::reverse(points);
  const auto count = static_cast<double>(points.size());
  const Eigen::Map<const Eigen::Array2Xd> columns(points.front().data(), 2, std::ssize(points));
  const Eigen::ArrayXd places = columns.row(0);
  const Eigen::ArrayXd gaps = places.tail(places.size() - 1) - places.head(places.size() - 1);
  if (!(gaps >= 0).all() || !(gaps.sum() > 0) || !std::isfinite(gaps.sum()))
    throw ScanError("the places in its first column do not run one way");

  const Eigen::ArrayXd offsets = Eigen::ArrayXd::LinSpaced(places.size(), -(count - 1) / 2, (count - 1) / 2);
  const double step = (offsets * (places - places.mean())).sum() / offsets.square().sum();
  const bool has_holes = (gaps > 1.8 * step).any() && (gaps > 0).all();
  if (!has_holes && (places - places.mean() - step * offsets).abs().maxCoeff() <
                        ((gaps > 0).all() ? 0.45 * step : gaps.maxCoeff()))
    return {{columns.row(1).transpose(), {step, step}, {places[0], 0}}, std::move(format)};

  const double usual = median_of({gaps.begin(), gaps.end()});
  if (!(gaps.sum() < 10 * count * usual))
    throw ScanError("its places are too unevenly spaced to make a profile");
  const double steps = std::round(gaps.sum() / usual);
  Scan scan{
      blank_map(steps + 1, 1, Vec2::Constant(gaps.sum() / steps), kMostScanPoints),
      std::move(format),
      {"the points are unevenly spaced, so the profile was resampled; wide gaps count as missing points"}};
  scan.map.origin.x() = places[0];
  for (Eigen::Index i = 0; i < scan.map.nx(); ++i) {
    const double x = scan.map.place(i, 0).x();
    const Eigen::Index to = std::upper_bound(places.begin() + 1, places.end() - 1, x) - places.begin();
    const double share = gaps[to - 1] > 0 ? (x - places[to - 1]) / gaps[to - 1] : 0;
    if (gaps[to - 1] < 1.8 * usual) {
      scan.map.heights(i, 0) = std::lerp(points[to - 1].y(), points[to].y(), share);
    } else if (std::min(share, 1 - share) * gaps[to - 1] < usual / 2) {
      scan.map.heights(i, 0) = points[share < 0.5 ? to - 1 : to].y();
    }
  }
  return scan;
}

Scan grid_through(const std::vector<Eigen::Vector3d>& points, std::string format) {
  const auto is_placed = [](const Eigen::Vector3d& point) { return point.head<2>().cwiseAbs().sum() < 1e12; };
  if (points.size() < 3 || !std::ranges::all_of(points, is_placed))
    throw ScanError("it needs at least three points, each with its x and y");
  const GridAxis x = axis_of(points, 0);
  const GridAxis y = axis_of(points, 1);
  if (x.count == 1 || y.count == 1) {
    std::vector<Vec2> profile(points.size());
    std::ranges::transform(points, profile.begin(),
                           [&](const auto& point) { return Vec2(point[x.count == 1 ? 1 : 0], point.z()); });
    return profile_through(std::move(profile), std::move(format));
  }
  const std::string cloud =
      "this is a point cloud, whose points lie on no even grid; resample it to one in the instrument's "
      "software";
  if (!(x.count * y.count <= 5 * static_cast<double>(points.size()))) throw ScanError(cloud);
  Scan scan{blank_map(x.count, y.count, {x.step, y.step}, kMostScanPoints), std::move(format)};
  scan.map.origin = {x.first, y.first};
  for (const Eigen::Vector3d& point : points) {
    const Vec2 place = (point.head<2>() - scan.map.origin).cwiseQuotient(scan.map.step);
    const Vec2 nearest = place.array().round();
    double& height = scan.map.heights(std::lround(nearest.x()), std::lround(nearest.y()));
    if ((place - nearest).cwiseAbs().maxCoeff() > 0.3 || !std::isnan(height)) throw ScanError(cloud);
    height = point.z();
  }
  return scan;
}

}  // namespace millscape
