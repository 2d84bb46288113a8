#include <tbb/parallel_for.h>

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "sim/metrology/fit/fit.h"
#include "sim/plan/plan.h"
#include "sim/surface/traces.h"

namespace millscape {
namespace {

constexpr double kScaleUnit = 0.05;
// As a relative error: too weak to move what the data fix.
constexpr double kCellRestraint = 3e-4;
// No size is taken to be known better than this.
constexpr double kLeastRelativeError = 1e-3;

double mean_rz(const Scene& scene) {
  const Job job = plan(scene);
  const ProfileRoughness roughness =
      roughness_across_feed(job, job.surface, scene.roughness).value_or(ProfileRoughness{});
  double sum = 0;
  for (const TraceRoughness& trace : roughness.traces) sum += trace.rz;
  return sum / static_cast<double>(roughness.traces.size());
}

void check_has_rz(const SceneSource& source, std::optional<double> measured_rz) {
  if (measured_rz && std::isnan(mean_rz(source.scene())))
    throw InputError("--rz: the scene's surface is too narrow to have an Rz across the feed; leave --rz out");
}

}  // namespace

Fit fit_cells(const SceneSource& source, const std::vector<std::string>& names,
              const std::vector<MeasuredCell>& cells, std::optional<double> measured_rz) {
  check_has_rz(source, measured_rz);
  const FreeKeys free(source, names, std::max(measure_surface(plan(source.scene())).h_max(), 1e-4));
  const Eigen::Index sizes = std::ssize(compare_cells(source.scene(), cells));
  const Eigen::Index measurements = sizes + (measured_rz ? 1 : 0);
  const Eigen::Index count = free.count() + (free.frees_scale() ? 1 : 0);
  const auto scale_at = [&](const Eigen::VectorXd& unknowns) {
    return 1 + (free.frees_scale() ? kScaleUnit * unknowns[count - 1] : 0);
  };

  const Residuals residuals = [&](const Eigen::VectorXd& unknowns) -> std::optional<Eigen::VectorXd> {
    const auto scene = free.scene_at(unknowns);
    if (!scene) return std::nullopt;
    Eigen::VectorXd errors(measurements + free.count() + 1);
    try {
      Eigen::Index next = 0;
      for (const SizeComparison& row : compare_cells(*scene, cells))
        errors[next++] = row.simulated.value_or(0) * scale_at(unknowns) / row.measured - 1;
    } catch (const InputError&) {
      return std::nullopt;  // The cells cannot be matched to the teeth that now leave marks.
    }
    if (measured_rz) errors[sizes] = mean_rz(*scene) / *measured_rz - 1;
    errors.tail(free.count() + 1) = kCellRestraint * free.restraint(unknowns);
    return errors;
  };

  const std::vector<Eigen::VectorXd> starts = free.starts(free.count() > 0 ? 4 : 1);
  std::vector<std::optional<LeastSquares>> solutions(starts.size());
  tbb::parallel_for(size_t{0}, starts.size(), [&](size_t i) {
    Eigen::VectorXd start = Eigen::VectorXd::Zero(count);
    start.head(free.count()) = starts[i];
    if (i == 0 || residuals(start)) solutions[i] = least_squares(residuals, start, 0.03, 30);
  });
  // Another start must do clearly better than the scene's own.
  LeastSquares best = solutions.front().value_or(LeastSquares{});
  for (const auto& solution : solutions) {
    if (solution && solution->cost() < 0.95 * best.cost() - 1e-6) best = *solution;
  }

  const auto spare = static_cast<double>(measurements - count + (free.frees("runout") ? 1 : 0));
  const double variance = std::max(spare > 0 ? best.residuals.head(measurements).squaredNorm() / spare : 1e-4,
                                   std::pow(kLeastRelativeError, 2));
  const Eigen::MatrixXd covariance = variance * (best.jacobian.transpose() * best.jacobian).inverse();
  Fit fit = describe_fit(free, best, covariance, measured_rz ? Evidence::sizes_and_rz : Evidence::sizes);
  if (spare <= 0)
    fit.notes.emplace_back(
        "There are no more measurements than unknowns, so the uncertainties assume errors of 1%.");
  if (free.frees_scale()) {
    fit.scale = scale_at(best.unknowns);
    fit.values["scale"] = rounded(fit.scale);
    fit.deviations["scale"] = figure(kScaleUnit * std::sqrt(covariance(count - 1, count - 1)), 2);
  }
  return fit;
}

}  // namespace millscape
