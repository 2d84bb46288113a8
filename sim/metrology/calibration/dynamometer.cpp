#include "sim/metrology/calibration/dynamometer.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/files/json.h"

namespace millscape {
namespace {

Eigen::VectorXd values_in(const Table& table, size_t column) {
  Eigen::VectorXd values(table.row_count());
  for (size_t row = 0; row < table.row_count(); ++row) {
    const auto value = table.number(row, column);
    if (!value)
      throw table.error(row,
                        fmt::format("the column '{}' has no value here", table.columns()[column].heading));
    values[static_cast<Eigen::Index>(row)] = *value;
  }
  return values;
}

/// Each column of a sum, with its sign.
std::vector<std::pair<size_t, double>> terms_in(const Table& table, std::string_view sum) {
  std::vector<std::pair<size_t, double>> terms;
  for (std::string_view rest = trimmed(sum); !rest.empty() || terms.empty();) {
    const double sign = rest.starts_with('-') ? -1 : 1;
    if (rest.starts_with('-') || rest.starts_with('+')) rest.remove_prefix(1);
    // A heading may hold such signs itself, so the longest that is one is taken.
    size_t end = rest.size();
    std::optional<size_t> column = table.find_as_typed(rest);
    while (!column && end > 0 && (end = rest.find_last_of("+-", end - 1)) != std::string_view::npos)
      column = table.find_as_typed(rest.substr(0, end));
    if (!column)
      throw table.error(
          fmt::format("there is no column '{}'. Its columns are {}; name the three force columns with "
                      "--axes, by heading or number",
                      rest.substr(0, rest.find('+')), table.listing()));
    terms.emplace_back(*column, sign);
    rest = trimmed(rest.substr(end));
  }
  return terms;
}

double newtons_in(const Table& table, size_t column, std::optional<double> unstated_newtons) {
  const std::string_view stated = table.unit(column);
  const auto unit = stated.empty() ? unstated_newtons : newtons_per_unit(stated);
  if (!unit)
    throw table.error(
        fmt::format("column {} is not said to be in N, daN, kN or lbf: {}", table.number_of(column),
                    stated.empty() ? "head it as in 'Fx (N)', or give --unit"
                                   : fmt::format("it is in '{:.30}', so export it as a force", stated)));
  return *unit;
}

/// A signal seldom comes back to its very extreme, unless it can go no further. So that is taken to be a
/// limit if it is met far more often than the next value, or if it is a round number among others that are
/// not.
/// Noise that was added after the clipping spreads them, but they still crowd the very top of the range.
std::vector<Eigen::Index> clipped_samples(const Eigen::VectorXd& values) {
  const auto is_round = [](double value) { return value == rounded(value, 2); };
  std::vector<Eigen::Index> samples;
  for (const double sign : {1.0, -1.0}) {
    const Eigen::ArrayXd signal = sign * values;
    const double top = signal.maxCoeff();
    const double next = (signal < top).select(signal, signal.minCoeff()).maxCoeff();
    // Near zero, a flat stretch is a tooth out of the cut.
    if (next == top || top < signal.abs().maxCoeff() / 4) continue;
    const Eigen::Index count = (signal == top).count();
    const bool is_limit = count >= 3 && (count > 4 * (signal == next).count() ||
                                         (is_round(top) && !is_round(next) && top - next >= top / 20));
    const double band = (top - signal.minCoeff()) / 100;
    const Eigen::Index crowd = (signal > top - band).count();
    const Eigen::Index below = (signal > top - 3 * band).count() - crowd;
    const bool is_crowded = below >= 20 && crowd > 4 * below;
    for (Eigen::Index i = 0; i < signal.size() && (is_limit || is_crowded); ++i) {
      if (signal[i] >= (is_limit ? top : top - band)) samples.push_back(i);
    }
  }
  return samples;
}

/// From the first column in a unit of time, whatever it is called; or else from the rate, if that is known.
Eigen::VectorXd times_in(const Table& table, std::optional<double> samples_per_s) {
  const auto count = static_cast<Eigen::Index>(table.row_count());
  for (size_t column = 0; column < table.columns().size(); ++column) {
    const auto seconds = seconds_per_unit(table.columns()[column].unit);
    if (!seconds || table.cell(0, column).empty()) continue;
    Eigen::VectorXd times = *seconds * values_in(table, column);
    if (count > 1 &&
        ((times.tail(count - 1) - times.head(count - 1)).minCoeff() < 0 || times[0] == times[count - 1]))
      throw table.error("its times do not ascend");
    return times;
  }
  const auto rate = table.preamble().samples_per_s() ? table.preamble().samples_per_s() : samples_per_s;
  return rate ? Eigen::VectorXd::LinSpaced(count, 0, static_cast<double>(count - 1) / *rate).eval()
              : Eigen::VectorXd();
}

}  // namespace

ForceRecord read_force_record(const Table& table, const std::vector<std::string>& axes,
                              std::optional<double> unstated_newtons, std::optional<double> samples_per_s) {
  ForceRecord record{std::filesystem::path(table.name()).filename().string(),
                     Eigen::Matrix3Xd::Zero(3, static_cast<Eigen::Index>(table.row_count())),
                     {}};
  std::set<size_t> used;
  for (int axis = 0; axis < 3; ++axis) {
    for (const auto& [column, sign] : terms_in(table, axes[axis])) {
      if (!used.insert(column).second)
        throw InputError(
            fmt::format("--axes: names column {} twice; give three different ones, as in Fy,Fx,Fz",
                        table.number_of(column)));
      const Eigen::VectorXd values = values_in(table, column);
      record.force.row(axis) += sign * newtons_in(table, column, unstated_newtons) * values;
      const std::string& heading = table.columns()[column].heading;
      record.clipped.emplace_back(
          heading.empty() ? fmt::format("column {}", table.number_of(column)) : heading,
          clipped_samples(values));
    }
  }
  if (!(record.force.array().abs() < 1e12).all())
    throw table.error("it contains a force of over 1e12 N, which is impossible");
  record.time_s = times_in(table, samples_per_s);
  return record;
}

std::vector<std::pair<std::filesystem::path, double>> listed_cuts(const Table& table) {
  const auto file = table.find({"file"});
  const auto feed = table.find({"feed_per_tooth", "fz", "sz"});
  std::vector<std::pair<std::filesystem::path, double>> cuts;
  for (size_t row = 0; file && feed && row < table.row_count(); ++row)
    cuts.emplace_back(
        named_in(std::filesystem::path(table.name()).parent_path(), std::string(table.cell(row, *file))),
        table.length(row, *feed, std::nullopt).value_or(0));
  return cuts;
}

}  // namespace millscape
