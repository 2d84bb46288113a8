#include "sim/metrology/compare/scale.h"

#include <algorithm>
#include <cmath>

#include "sim/base/least_squares.h"
#include "sim/metrology/texture/filters.h"

namespace millscape {
namespace {

/// In the simulation's axes. Nothing if the surface does not repeat that way.
std::optional<Vec2> period_along(const Scene& scene, int axis) {
  if (scene.dynamics && (axis == 1 || !scene.dynamics->vibrations.empty())) return std::nullopt;
  if (axis == 0) return feed_period(scene) > 0 ? std::optional(Vec2(feed_period(scene), 0)) : std::nullopt;
  const Cut& cut = scene.last_cut();
  if (cut.row_pitch() == 0 || scene.cuts.size() > 1) return std::nullopt;
  const Repeat repeat = repeat_across(scene, finished_span(scene));
  // Eccentricity or a random phase changes the cells from row to row, but not the rows' spacing.
  return repeat.period > 0 ? Vec2(feed_sign(scene) * repeat.shift, repeat.period) : Vec2(0, cut.row_pitch());
}

/// A scan against itself, a lag further on.
class Likeness {
 public:
  /// Smoothing keeps noise from favouring lags that fall between the points, where it averages out.
  Likeness(const HeightMap& scan, const Vec2& longest_lag) : map_(low_pass(scan, 6 * scan.step)) {
    const ScanPoints points(scan, 6000);
    for (Eigen::Index i = 0; i < points.places().cols(); ++i) {
      const Vec2 place = scan.bounds().center() + points.places().col(i);
      if (is_clear_of_border(place) && is_clear_of_border(place + longest_lag)) places_.push_back(place);
    }
    share_ = static_cast<double>(places_.size()) / static_cast<double>(points.places().cols());
  }

  /// Of the scan that has another part so far on.
  [[nodiscard]] double share() const { return share_; }

  /// Less their mean, which a tilt gives them. Where a point is missing there is none.
  [[nodiscard]] Eigen::VectorXd differences(const Vec2& lag) const {
    const Eigen::ArrayXd values = Eigen::ArrayXd::NullaryExpr(std::ssize(places_), [&](Eigen::Index i) {
      return map_.height_between(places_[i] + lag) - map_.height_between(places_[i]);
    });
    const Eigen::ArrayXd centred = values - valid_mean(values);
    return centred.isNaN().select(0, centred);
  }

 private:
  /// The smoothing is lopsided there.
  [[nodiscard]] bool is_clear_of_border(const Vec2& place) const {
    const Eigen::Array2d index = (place - map_.origin).cwiseQuotient(map_.step);
    return index.x() >= 3 && index.x() <= static_cast<double>(map_.nx() - 4) &&
           (map_.is_profile() || (index.y() >= 3 && index.y() <= static_cast<double>(map_.ny() - 4)));
  }

  HeightMap map_;
  std::vector<Vec2> places_;
  double share_ = 0;
};

}  // namespace

std::optional<double> scale_by_period(const Scene& scene, const HeightMap& scan, const Placement& placement,
                                      int axis) {
  constexpr Eigen::Index kTrials = 81;
  constexpr double kReach = 0.2;
  const auto period = period_along(scene, axis);
  if (!period) return std::nullopt;
  // In the scan's own axes. A trace has only one.
  const Vec2 way = placement.rotation().transpose().col(axis);
  Vec2 lag = placement.rotation().transpose() * *period;
  if (scan.is_profile()) lag.y() = 0;
  if ((scan.is_profile() && std::abs(way.x()) < 0.5) || lag.cwiseQuotient(scan.step).norm() < 10)
    return std::nullopt;
  const Likeness likeness(scan, (1 + kReach) * lag);
  if (likeness.share() < 0.15) return std::nullopt;

  const Eigen::ArrayXd scales = Eigen::ArrayXd::LinSpaced(kTrials, 1 - kReach, 1 + kReach);
  const Eigen::ArrayXd unlikeness =
      scales.unaryExpr([&](double scale) { return likeness.differences(scale * lag).squaredNorm(); });
  // Many teeth that are alike repeat at other lags too. Of the dips that are all but as deep, the nearest
  // counts.
  const double deep = std::lerp(unlikeness.minCoeff(), unlikeness.maxCoeff(), 0.05);
  std::optional<Eigen::Index> dip;
  for (Eigen::Index i = 1; i + 1 < kTrials; ++i) {
    const bool is_dip = unlikeness[i] <= std::min({deep, unlikeness[i - 1], unlikeness[i + 1]});
    if (is_dip && (!dip || std::abs(scales[i] - 1) < std::abs(scales[*dip] - 1))) dip = i;
  }
  if (!dip) return std::nullopt;

  // The turn may be a little off, so the lag is then let go sideways too.
  const auto lag_at = [&](const Eigen::VectorXd& change) -> Vec2 {
    return (scales[*dip] + 0.02 * change[0]) * lag +
           (scan.is_profile() ? 0 : 0.02 * change[1]) * outward_of(lag);
  };
  const LeastSquares best = least_squares(
      [&](const Eigen::VectorXd& change) {
        return change.cwiseAbs().maxCoeff() < 2 ? std::optional(likeness.differences(lag_at(change)))
                                                : std::nullopt;
      },
      Eigen::VectorXd::Zero(2), 0.1, 10);
  // A dip that does not stand out from the noise shows nothing.
  const double rim = std::min(unlikeness.head(*dip).maxCoeff(), unlikeness.tail(kTrials - *dip).maxCoeff());
  if (!(rim > 2 * best.cost())) return std::nullopt;
  return scales[*dip] + 0.02 * best.unknowns[0];
}

}  // namespace millscape
