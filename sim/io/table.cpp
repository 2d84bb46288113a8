#include "sim/io/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <regex>

#include "sim/io/text.h"

namespace millscape {
namespace {

using Cells = std::vector<std::string>;

/// Splits as RFC 4180 does. With a space as the separator, a run of them counts once.
Cells cells_of(std::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  char previous = 0;
  for (const char letter : separator == ' ' ? trimmed(line) : line) {
    if (letter == '"') {
      quoted = !quoted;
      if (quoted && previous == '"') cells.back() += letter;
    } else if (letter != separator || quoted) {
      cells.back() += letter;
    } else if (separator != ' ' || previous != ' ') {
      cells.emplace_back();
    }
    previous = letter;
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  return cells;
}

size_t filled_width(const Cells& cells) {
  return cells.rend() - std::find_if(cells.rbegin(), cells.rend(), [](const auto& c) { return !c.empty(); });
}

std::optional<double> number_in(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

/// A spreadsheet's error, such as #N/A or #DIV/0!, starts a row of data and not a comment.
bool is_comment(std::string_view line) {
  static const std::regex spreadsheet_error(R"(^#([A-Z]+(/[A0])?[!?]|N/A|NV|#{2,})\s*[,;\t])");
  return line.starts_with('#') && !std::regex_search(std::string(line.substr(0, 30)), spreadsheet_error);
}

/// A row of data has at least as many numbers as words.
bool is_data(const Cells& cells) {
  const auto numbers = std::ranges::count_if(cells, [](const auto& c) { return number_in(c).has_value(); });
  const auto filled = std::ranges::count_if(cells, [](const auto& c) { return !c.empty(); });
  return numbers > 0 && 2 * numbers >= filled;
}

/// The separator that makes the most numbers. Commas come last, since they may be decimal marks.
char separator_of(const std::vector<std::string_view>& lines) {
  for (const char separator : {'\t', ';'}) {
    const auto parted = std::ranges::count_if(
        lines, [&](std::string_view line) { return cells_of(line, separator).size() > 1; });
    if (2 * parted > std::ssize(lines)) return separator;
  }
  const Cells by_space = cells_of(lines.back(), ' ');
  const auto is_whole_number = [](const std::string& cell) {
    return number_in(cell) && !cell.ends_with(',') && !cell.starts_with(',');
  };
  return by_space.size() > 1 && std::ranges::all_of(by_space, is_whole_number) ? ' ' : ',';
}

Table::Column column_of(const std::string& heading) {
  static const std::regex bracketed(R"(^(.*?)\s*[(\[]([^()\[\]]*)[)\]]$)");
  static const std::regex breaks(R"([\s,/-]+)");
  Table::Column column{heading, lower_case(heading), ""};
  if (std::smatch match; heading.size() < 200 && std::regex_match(heading, match, bracketed)) {
    column.name = lower_case(match.str(1));
    column.unit = trimmed(match.str(2));
  }
  if (column.name.size() < 200) column.name = std::regex_replace(column.name, breaks, "_");
  const size_t last_break = column.name.rfind('_');
  if (column.unit.empty() && last_break != std::string::npos &&
      mm_per_unit(column.name.substr(last_break + 1))) {
    column.unit = column.name.substr(last_break + 1);
    column.name.resize(last_break);
  }
  return column;
}

}  // namespace

Table::Table(const std::filesystem::path& path) : path_(path.string()) {
  const std::string text = read_text(path);
  std::vector<std::string_view> lines;
  std::vector<size_t> line_numbers;
  size_t line_number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++line_number;
    if (trimmed(line).empty() || is_comment(trimmed(line))) continue;
    lines.push_back(line);
    line_numbers.push_back(line_number);
  }
  if (lines.empty()) throw error("the file is empty");

  const char separator = separator_of(lines);
  Cells header;
  for (size_t i = 0; i < lines.size(); ++i) {
    Cells cells = cells_of(lines[i], separator);
    if (filled_width(cells) == 0) continue;
    if (!is_data(cells) && (rows_.empty() || (header.empty() && rows_.size() == 1))) {
      rows_.clear();  // A title may look like a row of data, but no header follows data.
      header = std::move(cells);
    } else {
      rows_.push_back({line_numbers[i], std::move(cells)});
    }
  }
  if (rows_.empty()) throw error("there are no rows of numbers");

  if (header.empty()) header.resize(filled_width(rows_.front().cells));
  for (const std::string& heading : header) columns_.push_back(column_of(heading));
  for (size_t row = 0; row < rows_.size(); ++row) {
    Cells& cells = rows_[row].cells;
    if (filled_width(cells) > header.size() || cells.size() < filled_width(header)) {
      const bool split_decimals = separator == ',' && cells.size() > header.size();
      throw error(
          row, fmt::format("{} values stand under {} columns{}", cells.size(), header.size(),
                           split_decimals ? "; decimal commas need semicolons or tabs between values" : ""));
    }
    cells.resize(header.size());
  }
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

std::optional<double> Table::number(size_t row, size_t column) const {
  const std::string& cell = rows_[row].cells[column];
  if (cell.empty()) return std::nullopt;
  const auto value = number_in(cell);
  if (!value) throw error(row, fmt::format("'{}' in column {} is not a number", cell, column + 1));

  // "1,234" is a thousand, not a decimal, in a column whose other numbers have points.
  const auto has_point = [&](const Row& other) { return other.cells[column].find('.') != std::string::npos; };
  const size_t comma = cell.find(',');
  if (comma != std::string::npos && comma + 4 == cell.size() && !cell.starts_with("0,") &&
      std::ranges::any_of(rows_, has_point)) {
    throw error(row, fmt::format("'{}' is ambiguous: its column has both decimal points and commas", cell));
  }
  return value;
}

std::optional<double> Table::length(size_t row, size_t column,
                                    std::optional<double> unstated_mm_per_unit) const {
  const Column& about = columns_[column];
  const std::string_view unit = split(about.unit, '/').front();  // A feed's unit may be "mm/rev".
  const auto scale = about.unit.empty() ? unstated_mm_per_unit : mm_per_unit(unit);
  if (!scale && about.unit.empty()) {
    throw error(fmt::format("the column '{}' states no unit: call it '{}_mm', or give --unit", about.heading,
                            about.name));
  }
  if (!scale)
    throw error(fmt::format("'{}' in the column '{}' is not a unit of length", unit, about.heading));
  const auto value = number(row, column);
  return value ? std::optional(*value * *scale) : std::nullopt;
}

InputError Table::error(std::string_view cause) const {
  return InputError{fmt::format("{}: {}", path_, cause)};
}

InputError Table::error(size_t row, std::string_view cause) const {
  return InputError{fmt::format("{}:{}: {}", path_, rows_[row].line, cause)};
}

}  // namespace millscape
