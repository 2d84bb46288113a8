#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/io/number.h"
#include "sim/scan/formats.h"

namespace millscape {
namespace {

/// In steps of one, from 0 or 1.
bool counts_up(const Eigen::ArrayXd& values) {
  const double first = values[0] == 0 ? 0 : 1;
  return (values ==
          Eigen::ArrayXd::LinSpaced(values.size(), first, first + static_cast<double>(values.size() - 1)))
      .all();
}

class TableReader {
 public:
  TableReader(const Table& table, const ScanHints& hints) : table_(table), hints_(hints) {}

  Scan read(std::string_view extension) {
    const size_t width = table_.columns().size();
    const auto x = table_.find({"x"});
    const auto y = table_.find({"y"});
    const auto z = table_.find({"z", "height"});
    if (x && y && z) return points({*x, *y, *z});
    if ((x || y) && z) return profile(x.value_or(y.value_or(0)), *z);
    if (width == 1) return extension == ".tx1" || extension == ".tx2" ? surfcom() : matrix();
    if (width == 2) return z == 0 ? profile(1, 0) : profile(0, 1);
    const std::string& second = table_.columns()[1].name;
    if (width == 3 && !hints_.spacing &&
        (second.empty() || second.starts_with('y') || second.ends_with("_y")))
      return points({0, 1, 2});
    if (width < 8 && !table_.columns().back().heading.empty())
      throw ScanError(
          "it is not plain which of its columns are the places and the heights: head them x and z for a "
          "profile, or x, y and z");
    return matrix();
  }

 private:
  /// Of x (0), y (1) or the heights (2).
  [[nodiscard]] double unit_of(int axis) const {
    for (const auto& unit : {table_.preamble().mm_per_value(axis), hints_.mm_per_unit}) {
      if (unit) return *unit;
    }
    throw ScanError(
        fmt::format("it states no unit for its {}: give --unit, such as --unit um, which then holds for x, y "
                    "and z alike; or head each column with its own, as in z (um)",
                    axis == 2 ? "heights" : "places"));
  }

  [[nodiscard]] double column_unit(size_t column, int axis) const {
    return table_.columns()[column].unit.empty() ? unit_of(axis) : table_.mm_per_value(column, std::nullopt);
  }

  [[nodiscard]] double place(size_t row, size_t column) const {
    const double value = table_.reading(row, column);
    if (std::isnan(value)) throw table_.error(row, "a height may be missing, but not its place");
    return value;
  }

  [[nodiscard]] Scan points(const std::array<size_t, 3>& columns) const {
    const Eigen::Vector3d units(column_unit(columns[0], 0), column_unit(columns[1], 1),
                                column_unit(columns[2], 2));
    std::vector<Eigen::Vector3d> points(table_.row_count());
    for (size_t row = 0; row < points.size(); ++row) {
      for (int axis = 0; axis < 3; ++axis)
        points[row][axis] =
            units[axis] * (axis < 2 ? place(row, columns[axis]) : table_.reading(row, columns[axis]));
    }
    return grid_through(points, "XYZ");
  }

  [[nodiscard]] Scan profile(size_t places, size_t heights) const {
    const Vec2 units(column_unit(places, 0), column_unit(heights, 2));
    std::vector<Vec2> points(table_.row_count());
    for (size_t row = 0; row < points.size(); ++row)
      points[row] = units.cwiseProduct(Vec2(place(row, places), table_.reading(row, heights)));
    return profile_through(std::move(points), "profile table");
  }

  [[nodiscard]] Eigen::ArrayXXd readings(size_t first_row, size_t first_column) const {
    Eigen::ArrayXXd values(table_.columns().size() - first_column, table_.row_count() - first_row);
    for (Eigen::Index y = 0; y < values.cols(); ++y) {
      for (Eigen::Index x = 0; x < values.rows(); ++x)
        values(x, y) = table_.reading(first_row + y, first_column + x);
    }
    return values;
  }

  /// The length in mm, the count, and then heights in µm.
  [[nodiscard]] Scan surfcom() const {
    if (table_.row_count() < 5 || table_.reading(1, 0) != static_cast<double>(table_.row_count() - 2))
      throw ScanError("a Surfcom file's second line should count the heights after it, but does not");
    return {{readings(2, 0).transpose() / 1000,
             Vec2::Constant(table_.reading(0, 0) / (table_.reading(1, 0) - 1))},
            "Surfcom profile"};
  }

  /// A matrix whose first row and column hold the places, round a corner that holds no number.
  [[nodiscard]] std::optional<Scan> framed_matrix() const {
    if (table_.row_count() < 3 || table_.columns().size() < 3 || parse_decimal(table_.cell(0, 0)))
      return std::nullopt;
    const Eigen::ArrayXXd values = readings(0, 1);
    const Eigen::ArrayXd gaps = values.col(0).tail(values.rows() - 1) - values.col(0).head(values.rows() - 1);
    if (!((gaps - gaps.mean()).abs() < std::abs(gaps.mean()) / 2).all()) return std::nullopt;
    const auto row_place = [&](Eigen::Index row) { return table_.reading(row + 1, 0); };
    if (counts_up(values.col(0)) && counts_up(Eigen::ArrayXd::NullaryExpr(values.cols() - 1, row_place))) {
      if (!hints_.spacing)
        throw ScanError(
            "its first row and column only count up: if they number a matrix's points give --spacing, and "
            "otherwise remove them");
      return Scan{{values.rightCols(values.cols() - 1) * unit_of(2), *hints_.spacing}, "matrix"};
    }
    const Eigen::Vector3d units(unit_of(0), unit_of(1), unit_of(2));
    std::vector<Eigen::Vector3d> points;
    for (Eigen::Index y = 1; y < values.cols(); ++y) {
      for (Eigen::Index x = 0; x < values.rows(); ++x)
        points.emplace_back(units.cwiseProduct(Eigen::Vector3d(values(x, 0), place(y, 0), values(x, y))));
    }
    return grid_through(points, "matrix");
  }

  [[nodiscard]] Scan matrix() const {
    if (auto framed = framed_matrix()) return std::move(*framed);
    Eigen::ArrayXXd heights = readings(0, 0);
    if (heights.rows() == 1) heights.transposeInPlace();
    const auto count = static_cast<double>(heights.rows());
    if (heights.cols() == 1 && count > 10 && heights(0) < count && heights(0) > count - 5 &&
        heights(0) == std::floor(heights(0)))
      throw ScanError("its first line seems to count its points: remove whatever stands above the heights");
    if (heights.cols() > 2 && count > 7 && counts_up(heights.col(0)))
      throw ScanError("its first row seems to number its columns: remove it, so that only heights are left");
    heights *= column_unit(0, 2);
    const auto spacing =
        hints_.spacing ? hints_.spacing : table_.preamble().spacing(Vec2(heights.rows(), heights.cols()));
    if (!spacing)
      throw ScanError(
          "it does not say how far apart its points are: give --spacing, such as --spacing 2um or 2um,5um");
    Scan scan{{heights, *spacing}, heights.cols() == 1 ? "profile table" : "matrix"};
    if (const size_t idle = table_.idle_line_count(); idle > 0)
      scan.warnings.push_back(fmt::format(
          "empty lines among its heights were passed over ({}); if they are missing points, write NaN",
          idle));
    return scan;
  }

  const Table& table_;
  const ScanHints& hints_;
};

}  // namespace

Scan scan_in_table(const Table& table, std::string_view extension, const ScanHints& hints) {
  return TableReader(table, hints).read(extension);
}

}  // namespace millscape
