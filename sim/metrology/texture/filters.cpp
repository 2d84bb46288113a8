#include "sim/metrology/texture/filters.h"

#include <tbb/parallel_for.h>

#include <Eigen/QR>
#include <array>
#include <cmath>
#include <numbers>

#include "sim/metrology/texture/fourier.h"

namespace millscape {
namespace {

using Eigen::Index;

// Above this many points each way, convolving by transforms is quicker. Either way the sums must be exact to
// rounding: errors of 1e-7 break the ties in a periodic profile's material curve, and move Rk by 2%.
constexpr Index kMostDirectReach = 24;

/// Each column convolved with the filter's weights, out to one cut-off each way.
Eigen::ArrayXXd gaussian_sums(const Eigen::ArrayXXd& values, double cutoff_steps) {
  const Index count = values.rows();
  const Index reach = std::min(static_cast<Index>(std::min(cutoff_steps, 1e9)), count - 1);
  if (reach == 0) return values;
  const double width = std::sqrt(std::numbers::ln2 / std::numbers::pi) * cutoff_steps;
  const Eigen::ArrayXd offsets = Eigen::ArrayXd::LinSpaced(reach + 1, 0, static_cast<double>(reach));
  const Eigen::ArrayXd weights = (-std::numbers::pi * (offsets / width).square()).exp();
  if (reach > kMostDirectReach) return convolved(values, weights);

  Eigen::ArrayXXd sums = values;
  tbb::parallel_for(Index{0}, values.cols(), [&](Index column) {
    for (Index offset = 1; offset <= reach; ++offset) {
      sums.col(column).head(count - offset) += weights[offset] * values.col(column).tail(count - offset);
      sums.col(column).tail(count - offset) += weights[offset] * values.col(column).head(count - offset);
    }
  });
  return sums;
}

/// Near the ends and beside missing points, the weights that are left are scaled up.
Eigen::ArrayXXd gaussian_means(const Eigen::ArrayXXd& heights, const Vec2& cutoff_steps) {
  const auto sums_of = [&](const Eigen::ArrayXXd& values, bool across) -> Eigen::ArrayXXd {
    Eigen::ArrayXXd sums = gaussian_sums(values, cutoff_steps.x());
    if (!across) return sums;
    return gaussian_sums(sums.transpose(), cutoff_steps.y()).transpose();
  };
  const bool across = cutoff_steps.y() > 0;
  if (!across && !heights.isNaN().any())
    return sums_of(heights, false).colwise() /
           sums_of(Eigen::ArrayXXd::Ones(heights.rows(), 1), false).col(0);
  return heights.isNaN().select(heights, sums_of(heights.isNaN().select(0, heights), across) /
                                             sums_of((!heights.isNaN()).cast<double>(), across));
}

/// Takes away the least-squares sum of a constant and the two functions that `basis(x, y)` gives, for x and y
/// from −1 to 1.
template <class Basis>
void remove_fit(Eigen::Ref<Eigen::ArrayXXd> values, const Basis& basis) {
  const Vec2 scale = 2 * Vec2(values.rows(), values.cols()).cwiseInverse();
  const auto each_point = [&](const auto& visit) {
    for (Index y = 0; y < values.cols(); ++y) {
      const double across = (static_cast<double>(y) + 0.5) * scale.y() - 1;
      for (Index x = 0; x < values.rows(); ++x) {
        const auto [first, second] = basis((static_cast<double>(x) + 0.5) * scale.x() - 1, across);
        if (!std::isnan(values(x, y))) visit(values(x, y), first, second);
      }
    }
  };
  // Small matrices that are filled term by term are several times as slow as these sums.
  std::array<double, 9> sums{};
  each_point([&](double value, double a, double b) {
    sums = {sums[0] + 1,     sums[1] + a,     sums[2] + b,         sums[3] + a * a,    sums[4] + a * b,
            sums[5] + b * b, sums[6] + value, sums[7] + value * a, sums[8] + value * b};
  });
  const Eigen::Matrix3d products{
      {sums[0], sums[1], sums[2]}, {sums[1], sums[3], sums[4]}, {sums[2], sums[4], sums[5]}};
  const Eigen::Vector3d factors =
      products.completeOrthogonalDecomposition().solve(Eigen::Vector3d(sums[6], sums[7], sums[8]));
  each_point(
      [&](double& value, double a, double b) { value -= factors[0] + factors[1] * a + factors[2] * b; });
}

constexpr double kFarBelow = -1e300;

/// The highest that a circle's lowest point must be to clear each column's heights. The circle's centre goes
/// on past the ends by its reach, or with `shrinks` stops short of them by as much.
Eigen::ArrayXXd dilated(const Eigen::ArrayXXd& heights, double step, double radius, Index reach,
                        bool shrinks) {
  const Index count = heights.rows() - (shrinks ? 2 * reach : 0);
  Eigen::ArrayXXd path =
      Eigen::ArrayXXd::Constant(shrinks ? count : count + 2 * reach, heights.cols(), kFarBelow);
  tbb::parallel_for(Index{0}, heights.cols(), [&](Index column) {
    for (Index offset = 0; offset <= 2 * reach; ++offset) {
      const double aside = static_cast<double>(offset - reach) * step;
      const double rise = radius - std::sqrt(std::max(0.0, radius * radius - aside * aside));
      auto top = path.col(column).segment(shrinks ? 0 : offset, count);
      top = top.max(heights.col(column).segment(shrinks ? offset : 0, count) - rise);
    }
  });
  return path;
}

/// A dilation along each axis, and then an erosion, which is the dilation of what is upside down. Along y
/// there is none if its step is zero.
Eigen::ArrayXXd closed(const Eigen::ArrayXXd& given, const Vec2& step, double radius) {
  const auto reach = [&](int axis, Index count) {
    return step[axis] > 0 ? std::min(static_cast<Index>(std::min(radius / step[axis], 1e9)), count - 1) : 0;
  };
  const Index reach_x = reach(0, given.rows());
  const Index reach_y = reach(1, given.cols());
  if (reach_x + reach_y == 0) return given;
  Eigen::ArrayXXd heights = given.isNaN().select(kFarBelow, given);
  for (const bool erodes : {false, true}) {
    heights = dilated(heights, step.x(), radius, reach_x, erodes);
    if (reach_y > 0) heights = dilated(heights.transpose(), step.y(), radius, reach_y, erodes).transpose();
    heights = -heights;
  }
  return given.isNaN().select(given, heights);
}

}  // namespace

double valid_mean(const Eigen::Ref<const Eigen::ArrayXXd>& values) {
  if (const double sum = values.sum(); !std::isnan(sum)) return sum / static_cast<double>(values.size());
  return values.isNaN().select(0, values).sum() / static_cast<double>(values.size() - values.isNaN().count());
}

HeightMap levelled(HeightMap map) {
  remove_fit(map.heights, [](double x, double y) { return std::pair(x, y); });
  return map;
}

Eigen::ArrayXXd detrended(Eigen::ArrayXXd profiles, int degree) {
  for (Index column = 0; column < profiles.cols(); ++column) {
    remove_fit(profiles.middleCols(column, 1),
               [&](double x, double) { return std::pair(degree > 0 ? x : 0, degree > 1 ? x * x : 0); });
  }
  return profiles;
}

HeightMap low_pass(HeightMap map, const Vec2& cutoffs) {
  map.heights = gaussian_means(map.heights, cutoffs.cwiseQuotient(map.step));
  return map;
}

HeightMap high_pass(HeightMap profiles, double cutoff) {
  if (cutoff > 0) profiles.heights -= low_pass(profiles, {cutoff, 0}).heights;
  return profiles;
}

Eigen::ArrayXXd under_stylus(const Eigen::ArrayXXd& profiles, double step, double tip_radius) {
  return closed(profiles, {step, 0}, tip_radius);
}

Eigen::ArrayXXd area_under_stylus(const HeightMap& map, double tip_radius) {
  return closed(map.heights, map.step, tip_radius);
}

Filtering effective(Filtering filtering, double step) {
  // Points further apart than a third of λs have filtered more than it would.
  if (filtering.short_cutoff < 3 * step) filtering.short_cutoff.reset();
  if (filtering.stylus_radius < step) filtering.stylus_radius.reset();
  return filtering;
}

}  // namespace millscape
