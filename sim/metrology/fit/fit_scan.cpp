#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <deque>

#include "sim/base/progress.h"
#include "sim/metrology/compare/basins.h"
#include "sim/metrology/fit/fit.h"

namespace millscape {
namespace {

constexpr int kMostStarts = 8;
constexpr double kScanRestraint = 1e-3;

/// The free keys and the scan's place, fitted together to some of its points.
class ScanFitter {
 public:
  struct Solution {
    LeastSquares fit;
    Eigen::VectorXd keys;
    Placement placement;
    double misfit = 0;
    double scale_unit = 0;

    [[nodiscard]] double score() const { return handicapped(misfit, placement); }
  };

  ScanFitter(const FreeKeys& free, const HeightMap& scan, Eigen::Index most_points)
      : free_(free),
        points_(scan, most_points),
        scaling_(free.frees_scale() ? Scaling::common : Scaling::none) {}

  [[nodiscard]] const ScanPoints& points() const { return points_; }

  /// The last few are kept, since a change of place needs no new one. Null for an impossible scene.
  std::shared_ptr<const ModelHeights> model_at(const Eigen::VectorXd& keys) {
    for (const auto& [known, model] : models_) {
      if (known == keys) return model;
    }
    const auto scene = free_.scene_at(keys);
    if (std::ssize(models_) > 2 * free_.count() + 1) models_.pop_front();
    return models_
        .emplace_back(keys, scene ? std::make_shared<ModelHeights>(*scene, points_.extent()) : nullptr)
        .second;
  }

  std::vector<Placement> placements_for(const HeightMap& scan, const Eigen::VectorXd& keys) {
    return likely_placements(scan, points_, *model_at(keys), scaling_);
  }

  /// The marks along the feed are faint: once the rest fits, their offset is looked for afresh.
  Solution solve(const Eigen::VectorXd& keys, const Placement& near, int rounds) {
    const Placement start = settled(near, points_, *model_at(keys), scaling_);
    const PlacementUnknowns place(start, *model_at(keys), points_, scaling_);
    const Eigen::Index count = points_.heights().size();
    const double weight = kScanRestraint * points_.rms();
    const Residuals residuals = [&](const Eigen::VectorXd& unknowns) -> std::optional<Eigen::VectorXd> {
      const auto model = model_at(unknowns.head(free_.count()));
      if (!model) return std::nullopt;
      Eigen::VectorXd differences(count + free_.count() + 1 + place.count());
      differences << points_.model_at(*model, place.at(unknowns.tail(place.count()))) - points_.heights(),
          weight * free_.restraint(unknowns), weight * unknowns.tail(place.count());
      return differences;
    };
    Eigen::VectorXd unknowns = Eigen::VectorXd::Zero(free_.count() + place.count());
    unknowns.head(free_.count()) = keys;
    const LeastSquares fit = least_squares(residuals, unknowns, 0.01, rounds);
    return {fit, fit.unknowns.head(free_.count()), place.at(fit.unknowns.tail(place.count())),
            fit.residuals.head(count).norm() / std::sqrt(static_cast<double>(count)), place.scale_unit()};
  }

 private:
  const FreeKeys& free_;
  ScanPoints points_;
  Scaling scaling_;
  std::deque<std::pair<Eigen::VectorXd, std::shared_ptr<const ModelHeights>>> models_;
};

/// Only a model that is nearly right can tell which way round the scan lies, so that is looked at again.
ScanFitter::Solution solve_from(ScanFitter& fitter, const HeightMap& scan, const Eigen::VectorXd& start,
                                double good_enough) {
  ScanFitter::Solution best = fitter.solve(start, fitter.placements_for(scan, start).front(), 8);
  const Eigen::VectorXd near = best.keys;
  std::vector<Placement> placements = fitter.placements_for(scan, near);
  placements.resize(std::min<size_t>(placements.size(), 4));
  for (const Placement& placement : placements) {
    if (best.misfit < good_enough && !best.placement.mirrored) break;
    ScanFitter::Solution other = fitter.solve(near, placement, 8);
    if (other.score() < 0.998 * best.score()) best = std::move(other);
  }
  return best;
}

/// Neighbouring points' errors are seldom independent, so the scatter between parts of the scan counts too.
Eigen::MatrixXd covariance_of(const ScanFitter::Solution& solution, const ScanPoints& points) {
  constexpr int kParts = 6;
  const Eigen::MatrixXd& jacobian = solution.fit.jacobian;
  const Eigen::MatrixXd inverse = (jacobian.transpose() * jacobian).inverse();
  Eigen::MatrixXd pulls = Eigen::MatrixXd::Zero(jacobian.cols(), Eigen::Index{kParts} * kParts);
  const Vec2 part_size = 1.001 * points.extent().cwiseMax(1e-9) / kParts;
  for (Eigen::Index i = 0; i < points.heights().size(); ++i) {
    const Eigen::Vector2i part =
        (points.places().col(i).cwiseQuotient(part_size).array() + kParts / 2.0).cast<int>();
    pulls.col(part.x() + kParts * part.y()) += solution.fit.residuals[i] * jacobian.row(i);
  }
  const Eigen::MatrixXd moves = inverse * pulls;
  return moves * moves.transpose() + solution.misfit * solution.misfit * inverse;
}

}  // namespace

std::pair<Fit, Placement> fit_scan(const SceneSource& source, const std::vector<std::string>& names,
                                   const HeightMap& scan) {
  check_can_place(source.scene(), scan);
  const ScanPoints sample(scan, 4000);
  const double rms = sample.rms();
  const FreeKeys free(source, names, std::max(2 * rms, 1e-5));
  ScanFitter rough(free, scan, 4000);

  // Starts are tried until one fits to within the noise, or three have come to the same end.
  const double good_enough = 1.15 * noise_of(scan) + 2e-3 * rms;
  std::vector<Eigen::VectorXd> starts = free.starts(kMostStarts);
  if (free.frees_spacing()) {
    // Marks at the wrong spacing soon fall out of step, so the scan's own spacing is looked for first.
    const Vec2 scale =
        likely_placements(scan, sample, *rough.model_at(starts.front()), Scaling::each).front().scale;
    for (Eigen::VectorXd& start : starts) start = free.stretched(start, scale);
  }
  Progress progress("fitting", kMostStarts);
  std::optional<ScanFitter::Solution> best;
  int agreeing = 0;
  for (const Eigen::VectorXd& start : starts) {
    const ScanFitter::Solution solution = solve_from(rough, scan, start, good_enough);
    const bool is_better = !best || solution.score() < 0.99 * best->score();
    agreeing = is_better ? 1 : agreeing + (solution.score() < 1.01 * best->score() ? 1 : 0);
    if (is_better) best = solution;
    progress.advance(1);
    if (solution.misfit < good_enough || agreeing == 3) break;
  }

  ScanFitter fine(free, scan, 100'000);
  const ScanFitter::Solution chosen = best.value_or(ScanFitter::Solution{});
  const ScanFitter::Solution solution = fine.solve(chosen.keys, chosen.placement, 10);
  const Eigen::MatrixXd covariance = covariance_of(solution, fine.points());
  Fit fit = describe_fit(free, solution.fit, covariance, Evidence::scan);
  if (scan.is_profile() && free.frees("runout") && fit.scene.last_cut().is_face()) {
    fit.notes.emplace_back(
        "On a floor, radial runout only moves each tooth's marks along the feed, and so does moving the "
        "trace "
        "across the cut. A single trace fixes it far less well than its uncertainty says.");
  } else if (const Cut& cut = fit.scene.last_cut(); scan.is_profile() && free.frees("runout")) {
    fit.notes.push_back(fmt::format(
        "The heights of a single trace depend both on runout and on where the trace crosses each tooth's "
        "feed mark. The two cannot be separated, which adds up to {:.2g} µm to the uncertainty.",
        1000 * cut.feed_per_rev * cut.feed_per_rev / (8 * cut.cutter.radius())));
  }
  if (free.frees_scale()) {
    fit.scale = solution.placement.scale.x();
    fit.values["scale"] = rounded(fit.scale);
    fit.deviations["scale"] = figure(solution.scale_unit * std::sqrt(covariance.diagonal().tail<1>()[0]), 2);
  }
  return {fit, solution.placement};
}

}  // namespace millscape
