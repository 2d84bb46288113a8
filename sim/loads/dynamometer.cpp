#include "sim/loads/dynamometer.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/io/input.h"
#include "sim/io/number.h"
#include "sim/io/text.h"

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

}  // namespace

ForceRecord read_force_record(const Table& table, const std::vector<std::string>& axes,
                              std::optional<double> unstated_newtons) {
  ForceRecord record{
      std::filesystem::path(table.name()).filename().string(), Eigen::Matrix3Xd(3, table.row_count()), {}};
  for (int axis = 0; axis < 3; ++axis) {
    const bool reversed = axes[axis].starts_with('-');
    const std::string name = lower_case(axes[axis].substr(reversed ? 1 : 0));
    const auto column = table.find({name});
    if (!column)
      throw table.error(
          fmt::format("there is no column '{}'; name the three forces' columns with --axes", name));
    const Table::Column& about = table.columns()[*column];
    const auto unit = table.unit(*column).empty() ? unstated_newtons : newtons_per_unit(table.unit(*column));
    if (!unit)
      throw table.error(
          fmt::format("the column '{}' is not said to be in N, daN, kN or lbf: head it '{} (N)'{}",
                      about.heading, about.name, table.unit(*column).empty() ? ", or give --unit" : ""));
    record.force.row(axis) = (reversed ? -*unit : *unit) * values_in(table, *column);
  }
  if (const auto time = table.find({"time", "t"})) {
    const std::string unit = lower_case(table.columns()[*time].unit);
    if (unit == "s" || unit == "ms") record.time_s = values_in(table, *time) / (unit == "s" ? 1 : 1000);
    const Eigen::Index gaps = record.time_s.size() - 1;
    if (gaps > 0 && (record.time_s.tail(gaps) - record.time_s.head(gaps)).minCoeff() < 0)
      throw table.error("its times do not ascend");
  }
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
