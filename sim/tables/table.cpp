#include "sim/tables/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "sim/base/memory.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/tables/headings.h"
#include "sim/tables/table_layout.h"

namespace millscape {

namespace {

/// Without a header: as far as any row is filled. A matrix's first rows may end in missing points, but have
/// cells for them.
size_t width_of(std::span<const std::string_view> rows, char separator) {
  constexpr size_t kFirstRows = 50;
  size_t filled = 0;
  size_t room = 0;
  for (size_t row = 0; row < rows.size() && (row < kFirstRows || filled + 1 < room); ++row) {
    const Cells cells = is_idle(rows[row]) ? Cells() : cells_of(rows[row], separator);
    filled = std::max(filled, filled_width(cells));
    if (row < kFirstRows) room = std::max(room, cells.size());
  }
  return filled;
}

bool is_too_long(std::string_view line) {
  constexpr size_t kMostBytes = 16'000'000;
  constexpr size_t kMostValues = 500'000;
  if (line.size() < kMostValues) return false;
  const auto parts_values = [](char letter) { return letter == ',' || letter == ';' || letter == '\t'; };
  return line.size() > kMostBytes || words_of(line).size() > kMostValues ||
         std::cmp_greater(std::ranges::count_if(line, parts_values), kMostValues);
}

}  // namespace

Table::Table(const std::filesystem::path& path) : Table(read_text(path), path.string()) {}

Table::Table(std::string text, std::string name) : text_(std::move(text)), name_(std::move(name)) {
  check_file_fits(name_, 8 * static_cast<double>(text_.size()) +
                             32 * static_cast<double>(std::ranges::count(text_, '\n')));
  std::vector<std::string_view> lines = split(text_, '\n');
  if (const auto line = std::ranges::find_if(lines, is_too_long); line != lines.end())
    throw InputError(
        fmt::format("{}:{}: this line is too long: a line may have at most 500 000 values and 16 MB. Save a "
                    "profile with one point on each line",
                    name_, line - lines.begin() + 1));
  blank_closing_lines(lines);
  if (std::ranges::all_of(lines, is_idle)) throw error("the file is empty");
  TableLayout layout = layout_of(lines);
  if (layout.first_row == lines.size()) throw error("there are no rows of numbers");
  preamble_ = Preamble(std::span(lines).first(layout.first_row));

  // A separator may end each line, of the header or of the rows.
  columns_ = std::move(layout.columns);
  while (!columns_.empty() && columns_.back().heading.empty() && columns_.back().unit.empty())
    columns_.pop_back();
  const size_t width = columns_.empty()
                           ? width_of(std::span(lines).subspan(layout.first_row), layout.separator)
                           : columns_.size();
  columns_.resize(width);
  separator_ = layout.separator;
  for (size_t line = layout.first_row; line < lines.size(); ++line) {
    if (!is_idle(lines[line])) {
      add_row(cells_of(lines[line], separator_), line + 1);
    } else if (lines[line].starts_with("# Value units:")) {
      // Gwyddion can export every channel to one file.
      throw error(fmt::format("another channel starts near line {}: export the heights alone", line + 1));
    }
  }

  if (first_column_is_idle()) {
    size_t kept = 0;
    for (size_t i = 0; i < cells_.size(); ++i) {
      if (i % width != 0) cells_[kept++] = cells_[i];
    }
    cells_.resize(kept);
    columns_.erase(columns_.begin());
    first_number_ = 2;
  }
  column_marks_.resize(columns_.size());
  for (size_t i = 0; i < cells_.size(); ++i)
    column_marks_[i % columns_.size()].add(Quantity(cells_[i]).number);
  for (const DecimalMarks& marks : column_marks_) all_marks_.add(marks);
}

void Table::add_row(Cells cells, size_t line) {
  if (filled_width(cells) == 0) return;
  const size_t row = lines_.size();
  const size_t width = columns_.size();
  lines_.push_back(line);
  if (const auto label = summary_label(cells))
    throw error(row, fmt::format("'{}' marks a summary, not a measurement: remove this row", *label));
  // Loggers head a last column for remarks, and give rows that have none no cell for it.
  if (cells.size() + 1 == width && columns_.back().name.starts_with("comment")) cells.emplace_back();
  if (filled_width(cells) > width || cells.size() < width) {
    const bool split_decimals = separator_ == ',' && cells.size() > width && parse_number(cells[width]);
    throw error(row,
                fmt::format("the number of values on this line is {}, but the rest of the table has {}{}",
                            cells.size(), width,
                            split_decimals ? "; decimal commas need semicolons or tabs between values" : ""));
  }
  cells_.insert(cells_.end(), cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(width));
}

bool Table::first_column_is_idle() const {
  constexpr auto kIndexNames = std::to_array<std::string_view>({"", "index", "no", "no.", "nr", "nr.", "#"});
  if (columns_.size() < 2 || !columns_[0].unit.empty() ||
      std::ranges::find(kIndexNames, columns_[0].name) == kIndexNames.end())
    return false;
  const bool has_header = !columns_[1].heading.empty();
  // In a matrix, an empty column is one of missing points.
  bool is_margin = has_header || columns_.size() <= 4;
  bool is_index = has_header;
  const double first = cell(0, 0) == "0" ? 0 : 1;
  for (size_t row = 0; row < row_count() && (is_margin || is_index); ++row) {
    is_margin = is_margin && cell(row, 0).empty();
    is_index = is_index && parse_number(cell(row, 0)) == first + static_cast<double>(row);
  }
  return is_margin || is_index;
}

std::optional<size_t> Table::find(const std::vector<std::string_view>& names) const {
  std::optional<size_t> found;
  for (size_t column = 0; column < columns_.size(); ++column) {
    if (std::ranges::find(names, columns_[column].name) == names.end()) continue;
    if (found) {
      throw error(fmt::format("the columns '{}' and '{}' both give {}; keep one", columns_[*found].heading,
                              columns_[column].heading, names.front()));
    }
    found = column;
  }
  return found;
}

std::optional<size_t> Table::find_as_typed(std::string_view typed) const {
  typed = trimmed(typed);
  if (const auto number = parse_number(typed)) {
    const double column = *number - static_cast<double>(first_number_);
    const bool exists =
        column >= 0 && column < static_cast<double>(columns_.size()) && column == std::floor(column);
    return exists ? std::optional(static_cast<size_t>(column)) : std::nullopt;
  }
  if (typed.empty()) return std::nullopt;
  const auto is_headed = [&](const Column& column) { return column.heading == typed; };
  if (std::ranges::count_if(columns_, is_headed) == 1)
    return std::ranges::find_if(columns_, is_headed) - columns_.begin();
  return find({column_of(std::string(typed)).name});
}

std::string Table::listing() const {
  constexpr size_t kMostListed = 12;
  std::vector<std::string> names;
  for (size_t column = 0; column < std::min(columns_.size(), kMostListed); ++column) {
    const std::string& heading = columns_[column].heading;
    names.push_back(std::to_string(number_of(column)) +
                    (heading.empty() ? "" : " '" + shortened(heading, kMostQuoted) + "'"));
  }
  return fmt::format("{}{}", fmt::join(names, ", "), columns_.size() > kMostListed ? " and more" : "");
}

double Table::number_in(std::string_view text, size_t row, size_t column) const {
  const auto value = parse_decimal(text);
  if (!value)
    throw error(row,
                fmt::format("'{:.60}' in column {} is not a number", cell(row, column), number_of(column)));
  if (may_be_thousands(text) &&
      !column_marks_[column].shows_decimal(text[text.size() - 4], all_marks_, separator_)) {
    throw error(row,
                fmt::format("'{}' is ambiguous: judging by the table's other numbers, its point or comma may "
                            "separate thousands. Use one decimal mark throughout, and none for thousands",
                            text));
  }
  return *value;
}

std::optional<double> Table::number(size_t row, size_t column) const {
  const std::string_view text = cell(row, column);
  return text.empty() ? std::nullopt : std::optional(number_in(text, row, column));
}

double Table::reading(size_t row, size_t column) const {
  return marks_no_reading(cell(row, column)) ? std::nan("") : number(row, column).value_or(0);
}

double Table::mm_per_value(size_t column, std::optional<double> unstated_mm_per_unit) const {
  const Column& about = columns_[column];
  const std::string_view stated = split(unit(column), '/').front();  // A feed's unit may be "mm/rev".
  const auto scale = stated.empty() ? unstated_mm_per_unit : mm_per_unit(stated);
  if (!scale && stated.empty())
    throw error(fmt::format("the column '{}' states no unit: call it '{}_mm', or give --unit", about.heading,
                            about.name));
  if (!scale)
    throw error(fmt::format(
        "'{}', given for the column '{}', is not a unit of length, such as nm, um, mm, m, uin or in", stated,
        about.heading));
  return *scale;
}

std::optional<double> Table::length(size_t row, size_t column,
                                    std::optional<double> unstated_mm_per_unit) const {
  const Quantity quantity(cell(row, column));
  if (const auto unit = mm_per_unit(quantity.unit))
    return in_mm(number_in(quantity.number, row, column), *unit);
  const auto value = number(row, column);
  return value ? std::optional(in_mm(*value, mm_per_value(column, unstated_mm_per_unit))) : std::nullopt;
}

InputError Table::error(std::string_view cause) const {
  return InputError{fmt::format("{}: {}", name_, cause)};
}

InputError Table::error(size_t row, std::string_view cause) const {
  return InputError{fmt::format("{}:{}: {}", name_, lines_[row], cause)};
}

}  // namespace millscape
