#include "sim/io/table_layout.h"

#include <algorithm>
#include <regex>

#include "sim/io/number.h"
#include "sim/io/text.h"

namespace millscape {
namespace {

// No header, nor anything above it, is looked for past this many lines.
constexpr size_t kMostHeadLines = 2000;

bool is_value(std::string_view cell) {
  const Quantity quantity(cell);
  return !cell.empty() &&
         (parse_reading(cell) || (mm_per_unit(quantity.unit) && parse_decimal(quantity.number)));
}

/// A row of data has at least as many numbers as words.
bool is_data(const Cells& cells) {
  const auto numbers = std::ranges::count_if(cells, is_value);
  const auto filled = std::ranges::count_if(cells, [](std::string_view cell) { return !cell.empty(); });
  return numbers > 0 && 2 * numbers >= filled;
}

/// The separator that makes the most numbers of the last lines. Commas come last, since they may be decimal
/// marks.
char separator_of(std::span<const std::string_view> lines) {
  std::vector<std::string_view> last;
  for (auto line = lines.rbegin(); line != lines.rend() && last.size() < 20; ++line) {
    if (!is_idle(*line)) last.push_back(*line);
  }
  for (const char separator : {'\t', ';'}) {
    const auto parted = std::ranges::count_if(
        last, [&](std::string_view line) { return cells_of(line, separator).size() > 1; });
    if (2 * parted >= std::ssize(last)) return separator;
  }
  const Cells by_space = cells_of(last.front(), ' ');
  const auto is_whole_number = [](std::string_view cell) {
    return parse_reading(cell) && !cell.ends_with(',') && !cell.starts_with(',');
  };
  return by_space.size() > 1 && std::ranges::all_of(by_space, is_whole_number) ? ' ' : ',';
}

std::string_view unbracketed(std::string_view text) {
  const bool bracketed =
      (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
  return bracketed ? trimmed(text.substr(1, text.size() - 2)) : text;
}

bool is_unit(std::string_view text) {
  const std::string word = lower_case(text);
  return mm_per_unit(word) || newtons_per_unit(word) || word == "s" || word == "ms";
}

Table::Column column_of(const std::string& heading) {
  static const std::regex bracketed(R"(^(.*?)\s*[(\[]([^()\[\]]*)[)\]]$)");
  static const std::regex breaks(R"([\s,/-]+)");
  Table::Column column{heading, lower_case(heading), ""};
  if (heading.size() > 200) return column;
  if (std::smatch match; std::regex_match(heading, match, bracketed)) {
    column.name = lower_case(match.str(1));
    column.unit = trimmed(match.str(2));
  }
  column.name = std::regex_replace(column.name, breaks, "_");
  const size_t last_break = column.name.rfind('_');
  if (column.unit.empty() && last_break != std::string::npos && is_unit(column.name.substr(last_break + 1))) {
    column.unit = column.name.substr(last_break + 1);
    column.name.resize(last_break);
    if (column.name.ends_with("_in")) column.name.resize(last_break - 3);  // As in "width in mm".
  }
  return column;
}

/// Where spaces part the columns, a unit in brackets belongs to the word before it.
std::vector<Table::Column> columns_in(std::string_view line, char separator) {
  std::vector<std::string> headings;
  for (const std::string_view cell : cells_of(line, separator)) {
    if (separator == ' ' && !headings.empty() && unbracketed(cell) != cell) {
      headings.back() += ' ' + std::string(cell);
    } else {
      headings.emplace_back(cell);
    }
  }
  std::vector<Table::Column> columns(headings.size());
  std::ranges::transform(headings, columns.begin(), column_of);
  return columns;
}

bool is_row_of_units(const Cells& cells) {
  return std::ranges::all_of(cells, [](std::string_view cell) {
    return cell.empty() || cell == "-" || is_unit(split(unbracketed(cell), '/').front());
  });
}

/// The first row of data. A title or a setting may look like one, but no header follows data.
size_t first_row_of(std::span<const std::string_view> lines, char separator) {
  size_t first = lines.size();
  size_t rows = 0;
  bool has_header = false;
  bool only_settings = true;
  for (size_t i = 0; i < lines.size() && (first == lines.size() || i < kMostHeadLines); ++i) {
    const Cells cells = is_idle(lines[i]) ? Cells() : cells_of(lines[i], separator);
    if (filled_width(cells) == 0) continue;
    if (is_data(cells)) {
      first = std::min(first, i);
      only_settings = only_settings && !cells.front().empty() && !is_value(cells.front());
      if (++rows > 1 && !only_settings) break;
    } else if (only_settings || (rows == 1 && !has_header)) {
      first = lines.size();
      rows = 0;
      has_header = only_settings = true;
    } else {
      break;
    }
  }
  return first;
}

/// The columns that a line above the data heads; none if it is a title or a setting.
std::vector<Table::Column> headed_by(std::string_view line, std::string_view first_row, char separator) {
  std::vector<Table::Column> columns = columns_in(line, separator);
  const size_t width = filled_width(cells_of(first_row, separator));
  const bool is_setting =
      line.find(": ") != std::string_view::npos || line.find(" = ") != std::string_view::npos;
  // Over "1,5", a single word may head one column.
  const bool needs_more_words = width > 2 || (width == 2 && !parse_decimal(first_row));
  const bool is_title = separator == ' ' ? columns.size() != width || is_setting
                                         : filled_width(cells_of(line, separator)) == 1 && needs_more_words;
  if (is_title) columns.clear();
  return columns;
}

TableLayout layout_with(std::span<const std::string_view> lines, char separator) {
  TableLayout layout{separator, 0, {}};
  layout.first_row = first_row_of(lines, separator);
  if (layout.first_row == lines.size()) return layout;
  const size_t width = filled_width(cells_of(lines[layout.first_row], separator));

  // Upwards from the data: perhaps units, and then the header. A comment serves if it fits and nothing else
  // does.
  Cells units;
  for (size_t i = layout.first_row; i-- > 0;) {
    const std::string_view line = trimmed(lines[i]);
    const bool is_comment = line.starts_with('#');
    const std::string_view words = is_comment ? line.substr(1) : lines[i];
    const Cells cells = cells_of(words, separator);
    if (filled_width(cells) == 0) continue;
    if (units.empty() && is_row_of_units(cells)) {
      units = cells;
      continue;
    }
    if (!is_comment) {
      if (auto columns = headed_by(words, lines[layout.first_row], separator); !columns.empty())
        layout.columns = std::move(columns);
      break;
    }
    std::vector<Table::Column> columns = columns_in(words, separator);
    const bool names_places = !columns.front().unit.empty() || columns.front().name == "x";
    if (layout.columns.empty() && columns.size() == width && names_places)
      layout.columns = std::move(columns);
  }
  layout.columns.resize(std::max(layout.columns.size(), filled_width(units)));
  for (size_t column = 0; column < filled_width(units); ++column) {
    if (!units[column].empty() && units[column] != "-")
      layout.columns[column].unit = unbracketed(units[column]);
  }
  return layout;
}

/// A spreadsheet saves one column with no separator, so its decimal commas look like one.
bool is_one_column_with_commas(std::span<const std::string_view> lines, const TableLayout& layout) {
  if (layout.separator != ',' || layout.columns.size() > 1) return false;
  bool is_shown = !layout.columns.empty() && !layout.columns.front().unit.empty();
  for (const std::string_view line : lines.subspan(layout.first_row)) {
    const Cells cells = is_idle(line) ? Cells() : cells_of(line, ',');
    if (cells.size() < 2) continue;
    if (cells.size() > 2 || line.find('.') != std::string_view::npos || !parse_decimal(line)) return false;
    is_shown = is_shown || cells[0] == "-0" || (cells[1].size() > 1 && cells[1].starts_with('0'));
  }
  return is_shown;
}

}  // namespace

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  bool quoted = false;
  size_t start = 0;
  for (size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || (line[i] != separator && (separator != ' ' || line[i] != '\t'))))
      continue;
    std::string_view cell = trimmed(line.substr(start, i - start));
    start = i + 1;
    if (cell.empty() && separator == ' ') continue;
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = trimmed(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
  }
  return cells;
}

size_t filled_width(const Cells& cells) {
  return cells.rend() -
         std::find_if(cells.rbegin(), cells.rend(), [](std::string_view cell) { return !cell.empty(); });
}

bool is_idle(std::string_view line) {
  // A spreadsheet's error, such as #N/A or #DIV/0!, starts a row of data and not a comment.
  static const std::regex spreadsheet_error(R"(^#([A-Z]+(/[A0])?[!?]|N/A|NV|#{2,})\s*[,;\t])");
  line = trimmed(line);
  return line.empty() ||
         (line.starts_with('#') && !std::regex_search(std::string(line.substr(0, 30)), spreadsheet_error));
}

TableLayout layout_of(std::span<const std::string_view> lines) {
  const TableLayout layout = layout_with(lines, separator_of(lines));
  return is_one_column_with_commas(lines, layout) ? layout_with(lines, ';') : layout;
}

}  // namespace millscape
