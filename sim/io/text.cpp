#include "sim/io/text.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fstream>
#include <iterator>
#include <numeric>
#include <utility>

#include "sim/io/error.h"
#include "sim/io/memory.h"

namespace millscape {
namespace {

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t from_left = bytes.size();
  size_t to_left = text.size();
  const bool converted = iconv(converter, &from, &from_left, &to, &to_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  text.resize(text.size() - to_left);
  return converted ? std::optional(text) : std::nullopt;
}

std::optional<std::string> decoded(const std::string& bytes) {
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
    return to_utf8(bytes, "UTF-16LE");
  }
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
    return to_utf8(bytes, "UTF-16BE");
  }
  if (auto text = to_utf8(bytes, "UTF-8")) return text;
  // Code pages differ in their letters, but not in digits or the micro sign, which is all that is read.
  if (auto text = to_utf8(bytes, "WINDOWS-1252")) return text;
  return to_utf8(bytes, "ISO-8859-1");
}

size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, size_t most_mebibytes) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", path.string(), cause));
  };
  const size_t most_bytes = most_mebibytes << 20U;
  const std::string too_large = fmt::format("such a file may hold at most {} MiB", most_mebibytes);
  std::error_code error;
  if (!std::filesystem::exists(path, error)) throw refusal("there is no such file");
  if (std::filesystem::is_directory(path, error)) throw refusal("this is a folder, not a file");
  const auto size = std::filesystem::file_size(path, error);
  if (!error && size > most_bytes) throw refusal(too_large);
  std::ifstream file(path, std::ios::binary);
  if (!file) throw refusal("the file cannot be opened");
  std::string bytes;
  check_file_fits(path.string(), error ? 0 : static_cast<double>(size));
  bytes.reserve(error ? 0 : size);
  // A pipe has no size to go by.
  for (std::array<char, 65536> block{}; file.read(block.data(), block.size()) || file.gcount() > 0;) {
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > most_bytes) throw refusal(too_large);
  }
  return bytes;
}

std::string read_text(const std::filesystem::path& path) { return text_of(read_bytes(path), path.string()); }

std::string text_of(const std::string& bytes, std::string_view name) {
  check_file_fits(name, 6 * static_cast<double>(bytes.size()));
  const auto text = decoded(bytes);
  if (!text || text->find('\0') != std::string::npos)
    throw InputError(fmt::format("{}: this is not a text file", name));
  const std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::string lines;
  lines.reserve(text->size());
  char previous = 0;
  for (const char letter : text->substr(text->starts_with(byte_order_mark) ? byte_order_mark.size() : 0)) {
    if (letter != '\n' || previous != '\r') lines += letter == '\r' ? '\n' : letter;
    previous = letter;
  }
  return lines;
}

std::string_view trimmed(std::string_view text) {
  for (size_t size = std::string_view::npos; size != text.size();) {
    size = text.size();
    for (const std::string_view space : {" ", "\t", "\n", "\u00A0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> words_of(std::string_view text) {
  constexpr std::string_view kSpaces = " \t\r\n";
  std::vector<std::string_view> words;
  for (size_t start = text.find_first_not_of(kSpaces); start != std::string_view::npos;) {
    const size_t end = text.find_first_of(kSpaces, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(kSpaces, end);
  }
  return words;
}

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  double sign = 1;
  for (const auto& [prefix, factor] : {std::pair<std::string_view, double>{"+", 1}, {"\u2212", -1}}) {
    if (text.starts_with(prefix) && !text.substr(prefix.size()).starts_with('-')) {
      text.remove_prefix(prefix.size());
      sign = factor;
    }
  }
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end() || !std::isfinite(value)) return std::nullopt;
  return sign * value;
}

std::optional<double> parse_decimal(std::string_view text) {
  if (text.find(',') == std::string_view::npos) return parse_number(text);
  std::string with_point(text);
  std::ranges::replace(with_point, ',', '.');
  return parse_number(with_point);
}

bool marks_no_reading(std::string_view text) {
  constexpr auto kMarks =
      std::to_array<std::string_view>({"", "nan", "-nan", "+nan", "bad", "na", "n/a", "#n/a", "inf", "+inf",
                                       "-inf", "***", "no data", "1.#qnan", "-nan(ind)"});
  return text.size() < 10 && std::ranges::find(kMarks, lower_case(trimmed(text))) != kMarks.end();
}

std::optional<double> parse_reading(std::string_view text) {
  const auto value = parse_decimal(text);
  return !value && marks_no_reading(text) ? std::nan("") : value;
}

std::optional<double> mm_per_unit(std::string_view unit) {
  static constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>({
      {"mm", 1},
      {"um", 1e-3},
      {"\u00B5m", 1e-3},
      {"\u03BCm", 1e-3},
      {"micron", 1e-3},
      {"microns", 1e-3},
      {"micrometer", 1e-3},
      {"micrometre", 1e-3},
      {"millimeter", 1},
      {"millimetre", 1},
      {"nanometer", 1e-6},
      {"nanometre", 1e-6},
      {"nm", 1e-6},
      {"cm", 10},
      {"m", 1e3},
      {"\u00C5", 1e-7},
      {"\u212B", 1e-7},
      {"angstrom", 1e-7},
      {"uin", 25.4e-6},
      {"\u00B5in", 25.4e-6},
      {"\u03BCin", 25.4e-6},
      {"mil", 0.0254},
      {"mils", 0.0254},
      {"in", 25.4},
      {"inch", 25.4},
      {"inches", 25.4},
  });
  const std::string name = lower_case(trimmed(unit));
  for (const auto& [known, mm] : kUnits) {
    if (name == known) return mm;
  }
  return std::nullopt;
}

std::optional<double> parse_length(std::string_view text) {
  const size_t unit_start = text.find_last_of("0123456789.") + 1;
  const auto number = parse_number(text.substr(0, unit_start));
  const auto unit = mm_per_unit(text.substr(unit_start));
  if (!number || !unit) return std::nullopt;
  // Dividing keeps "98 um" the very same number as 0.098.
  const double per_mm = std::round(1 / *unit);
  return std::abs(per_mm * *unit - 1) < 1e-12 ? *number / per_mm : *number * *unit;
}

std::optional<std::string> closest_word(std::string_view word, const std::vector<std::string>& choices) {
  const std::string lower = lower_case(word);
  std::optional<std::string> closest;
  size_t least = std::max<size_t>(2, word.size() / 3) + 1;
  for (const std::string& choice : choices) {
    const size_t distance = edit_distance(lower, lower_case(choice));
    if (distance < least) {
      least = distance;
      closest = choice;
    }
  }
  return closest;
}

}  // namespace millscape
