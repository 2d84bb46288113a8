#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/error.h"

namespace millscape {

/// A table of numbers, as people save them: separated by commas, semicolons, tabs or spaces; with decimal
/// points or commas; with or without a header, a title above it, # comments and empty rows.
class Table {
 public:
  struct Column {
    std::string heading;  ///< As written; empty if the table has no header.
    std::string name;     ///< In lower case, with underscores and without its unit.
    std::string unit;     ///< From "Width (µm)", "width [mm]" or "width_mm"; empty if none is stated.
  };

  /// Throws InputError.
  explicit Table(const std::filesystem::path& path);

  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  [[nodiscard]] size_t row_count() const { return rows_.size(); }
  /// The column that has one of these names. Two such columns are an error.
  [[nodiscard]] std::optional<size_t> find(const std::vector<std::string_view>& names) const;

  /// Nothing for an empty cell; anything else that is not a number is an error.
  [[nodiscard]] std::optional<double> number(size_t row, size_t column) const;
  /// In mm. `unstated_mm_per_unit` serves a column that states no unit; without it, that is an error.
  [[nodiscard]] std::optional<double> length(size_t row, size_t column,
                                             std::optional<double> unstated_mm_per_unit) const;

  [[nodiscard]] InputError error(std::string_view cause) const;
  [[nodiscard]] InputError error(size_t row, std::string_view cause) const;

 private:
  struct Row {
    size_t line = 0;
    std::vector<std::string> cells;
  };

  std::string path_;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
};

}  // namespace millscape
