#include "sim/metrology/fit/fit.h"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "sim/plan/plan.h"
#include "sim/surface/figures.h"

namespace millscape {

Fit describe_fit(const FreeKeys& free, const LeastSquares& solution, const Eigen::MatrixXd& covariance,
                 Evidence evidence) {
  const Eigen::VectorXd unknowns = free.tidied(solution.unknowns.head(free.count()));
  Fit fit{free.scene_at(unknowns).value_or(Scene{}), 1, free.values_json(unknowns), {}, {}};
  const std::vector<ToothMarks> marks = measure_surface(plan(fit.scene)).marks.back();
  // A fit to a scan creeps up on the runout at which a mark vanishes, and leaves a sliver of it.
  const double least_share = evidence == Evidence::scan ? 0.08 / static_cast<double>(marks.size()) : 0.002;
  const auto leaves_no_mark = [&](Eigen::Index i) {
    const NumericKey& key = free.key(i);
    const size_t tooth = key.word() == "runout" ? std::stoul(key.name.substr(key.name.rfind('.') + 1)) : 0;
    return tooth > 0 && tooth <= marks.size() && marks[tooth - 1].area_share < least_share;
  };
  // Each tooth's runout is known only against the mean of those that leave a mark.
  std::vector<Eigen::Index> marking = free.runouts();
  std::erase_if(marking, leaves_no_mark);
  Eigen::MatrixXd relative = Eigen::MatrixXd::Identity(free.count(), covariance.cols());
  relative(marking, marking).array() -= 1 / static_cast<double>(marking.size());
  Eigen::VectorXd deviations =
      (relative * covariance * relative.transpose()).diagonal().cwiseAbs().cwiseSqrt();
  if (marking.size() == 1) deviations[marking.front()] = std::nan("");
  const auto leave_open = [&](const auto& is_open, const std::string& note) {
    std::vector<std::string> names;
    for (Eigen::Index i = 0; i < free.count(); ++i) {
      if (std::isnan(deviations[i]) || !is_open(i)) continue;
      deviations[i] = std::nan("");
      names.push_back(free.key(i).name);
    }
    if (!names.empty()) fit.notes.push_back(fmt::format(fmt::runtime(note), fmt::join(names, ", ")));
  };

  if (free.frees("runout") || free.frees("axial_runout")) {
    fit.notes.emplace_back(
        "A surface does not show the runout that all teeth share, nor which tooth is the first. Only the "
        "differences between the teeth count.");
  }
  leave_open(leaves_no_mark,
             "The data cannot determine {}, because the tooth leaves no mark, or next to none: any lower "
             "value fits as well.");
  if (evidence == Evidence::sizes && free.frees("crest_radius") &&
      (free.frees("runout") || free.frees("eccentricity"))) {
    leave_open(
        [&](Eigen::Index i) {
          return std::set<std::string>{"crest_radius", "runout", "eccentricity"}.contains(free.key(i).word());
        },
        "Cell sizes alone cannot tell {} apart: they fix only the product of the crest radius and the "
        "runout. To separate them, give --rz with a measured Rz across the feed.");
  }
  leave_open(
      [&](Eigen::Index i) { return evidence == Evidence::scan && is_runout_angle(free.key(i)); },
      "A scan determines {} only relative to the scan's position on the wall, which was also fitted. At "
      "other positions, other angles fit as well.");
  leave_open([&](Eigen::Index i) { return !(deviations[i] < 1.5); },
             "The data cannot determine {}: very different values fit as well.");
  fit.deviations = free.deviations_json(deviations);
  return fit;
}

}  // namespace millscape
