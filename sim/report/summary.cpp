#include "sim/report/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "sim/base/text.h"

namespace millscape {
namespace {

constexpr size_t kLineWidth = 100;

size_t width_of(std::string_view text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

std::string wrapped(std::string_view paragraph, const std::string& bullet) {
  std::string text = bullet;
  size_t column = 0;
  for (const std::string_view word : split(paragraph, ' ')) {
    if (column > 0 && bullet.size() + column + width_of(word) >= kLineWidth) {
      text += '\n' + std::string(bullet.size(), ' ');
      column = 0;
    }
    text += fmt::format("{}{}", column > 0 ? " " : "", word);
    column += width_of(word) + 1;
  }
  return text + '\n';
}

std::string block_text(const Summary::Heading& heading) { return heading.text; }

std::string block_text(const Summary::Finding& finding) { return wrapped(finding.text, ""); }

std::string block_text(const std::string& paragraph) { return wrapped(paragraph, ""); }

std::string block_text(const Summary::Notes& notes) {
  std::string text;
  for (const std::string& note : notes) text += wrapped(note, "- ");
  return text;
}

std::string block_text(const Summary::Figures& figures) {
  size_t name_width = 0;
  for (const Summary::Figure& figure : figures) name_width = std::max(name_width, width_of(figure.name));
  std::string text;
  for (const auto& [name, value, unit, remark] : figures) {
    const std::string line = fmt::format("{:<{}}{:>11} {:<5}{}", name, name_width, value, unit, remark);
    text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string block_text(const Summary::Rows& rows) {
  std::vector<std::string> lines(rows.size());
  for (size_t column = 0; column < rows.front().size(); ++column) {
    size_t width = 0;
    for (const auto& row : rows) width = std::max(width, width_of(row[column]));
    for (size_t row = 0; row < rows.size(); ++row)
      lines[row] +=
          std::string(width + (column > 0 ? 3 : 0) - width_of(rows[row][column]), ' ') + rows[row][column];
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

}  // namespace

std::string value_text(const Json& value, const std::string& format) {
  if (value.is_number_float()) {
    const double number = value.get<double>();
    // Four digits would put a force of 12 kN in powers of ten.
    const bool is_large = format.ends_with("g}") && std::abs(number) >= 999.5 && std::abs(number) < 1e9;
    return fmt::format(fmt::runtime(is_large ? "{:.0f}" : format), number);
  }
  if (value.is_string()) return value.get<std::string>();
  if (value.is_boolean()) return value == true ? "yes" : "no";
  return value.is_null() ? "-" : value.dump();
}

Summary& Summary::add(Block block) {
  blocks.push_back(std::move(block));
  return *this;
}

Summary& Summary::add(const Summary& other) {
  blocks.insert(blocks.end(), other.blocks.begin(), other.blocks.end());
  return *this;
}

Summary& Summary::add_table(const Json& rows, const std::vector<Column>& columns) {
  Rows table(rows.size() + 1);
  for (const Column& column : columns) {
    table[0].push_back(column.heading);
    for (size_t row = 0; row < rows.size(); ++row)
      table[row + 1].push_back(value_text(rows[row].value(column.key, Json()), column.format));
  }
  return add(table);
}

Summary& Summary::add_notes(const Json& document) {
  return document.contains("notes") && !document["notes"].empty() ? add(document["notes"].get<Notes>())
                                                                  : *this;
}

Summary& Summary::add_warnings(const Json& document) {
  return document.contains("warnings") ? add(document["warnings"].get<Notes>()) : *this;
}

std::string Summary::text() const {
  std::vector<std::string> parts;
  parts.reserve(blocks.size());
  for (const Block& block : blocks)
    parts.push_back(std::visit([](const auto& part) { return block_text(part); }, block));
  return fmt::format("{}", fmt::join(parts, "\n"));
}

}  // namespace millscape
