#include "sim/io/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "sim/io/text.h"

namespace millscape {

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

}  // namespace millscape
