#pragma once

#include <Eigen/Core>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sim/io/table.h"

namespace millscape {

/// A dynamometer's record of one steady cut.
struct ForceRecord {
  std::string name;
  Eigen::Matrix3Xd force;  ///< N, on the cutter, along X, Y and Z.
  Eigen::VectorXd time_s;  ///< Empty if the file has none.
  double feed_per_tooth = 0;
};

/// `axes` name the file's columns that hold X, Y and Z, each perhaps after a minus. A file that states no
/// unit of force needs `unstated_newtons`. Throws InputError.
ForceRecord read_force_record(const Table& table, const std::vector<std::string>& axes,
                              std::optional<double> unstated_newtons);

/// From a table of cuts with the columns `file` and `feed_per_tooth` or `fz`; empty for any other table.
std::vector<std::pair<std::filesystem::path, double>> listed_cuts(const Table& table);

}  // namespace millscape
