#include "sim/io/headings.h"

#include <algorithm>
#include <regex>

#include "sim/io/number.h"
#include "sim/io/table_layout.h"
#include "sim/io/text.h"

namespace millscape {
namespace {

bool is_unit(std::string_view text) {
  const std::string word = lower_case(text);
  return mm_per_unit(word) || newtons_per_unit(word) || word == "s" || word == "ms";
}

}  // namespace

std::string_view unbracketed(std::string_view text) {
  const bool bracketed =
      (text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']'));
  return bracketed ? trimmed(text.substr(1, text.size() - 2)) : text;
}

Table::Column column_of(const std::string& heading) {
  static const std::regex bracketed(R"(^(.*?)\s*(?:[(\[]|（)([^()\[\]]*)(?:[)\]]|）)$)");
  static const std::regex breaks(R"([\s,/-]+)");
  Table::Column column{heading, lower_case(heading), ""};
  if (heading.size() > 200) return column;
  if (std::smatch match; std::regex_match(heading, match, bracketed)) {
    column.name = lower_case(match.str(1));
    column.unit = trimmed(match.str(2));
  }
  column.name = std::regex_replace(column.name, breaks, "_");
  const size_t last_break = column.name.rfind('_');
  // "Cutter 20 mm" is a title.
  if (column.unit.empty() && last_break != std::string::npos && is_unit(column.name.substr(last_break + 1)) &&
      !parse_number(split(std::string_view(column.name).substr(0, last_break), '_').back())) {
    column.unit = column.name.substr(last_break + 1);
    column.name.resize(last_break);
    if (column.name.ends_with("_in")) column.name.resize(last_break - 3);  // As in "width in mm".
  }
  return column;
}

bool is_row_of_units(const Cells& cells) {
  return std::ranges::all_of(cells, [](std::string_view cell) {
    return cell.empty() || cell == "-" || is_unit(split(unbracketed(cell), '/').front());
  });
}

void add_units(const Cells& units, std::vector<Table::Column>& columns) {
  columns.resize(std::max(columns.size(), filled_width(units)));
  for (size_t column = 0; column < filled_width(units); ++column) {
    if (columns[column].unit.empty() && units[column] != "-")
      columns[column].unit = unbracketed(units[column]);
  }
}

}  // namespace millscape
