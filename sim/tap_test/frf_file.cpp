#include "sim/tap_test/frf_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "sim/base/error.h"
#include "sim/files/input.h"
#include "sim/tap_test/frf_table.h"
#include "sim/tap_test/uff_file.h"
#include "sim/tap_test/uff_frf.h"

namespace millscape {
namespace {

FrfRecord record_in(const std::string& bytes, const std::string& name, const FrfOptions& options) {
  // Decoding a binary set as text would change those of its bytes that look like line ends.
  const bool is_binary = is_uff(bytes) && bytes.find(" 58b") != std::string::npos;
  std::string text = is_binary ? bytes : text_of(bytes, name);
  if (!is_uff(text)) return table_frf(std::move(text), name, options);
  if (!options.form.empty()) throw InputError(name + ": --form is for tables, and this is a UFF file");
  return uff_frf(text, name, options.record);
}

void put_in_order(FrfRecord& record, const std::string& name) {
  std::vector<double>& hertz = record.frequency_hz;
  if (!hertz.empty() && hertz.front() > hertz.back() && std::is_sorted(hertz.rbegin(), hertz.rend())) {
    std::ranges::reverse(hertz);
    std::ranges::reverse(record.values);
  }
  const auto last = std::ranges::adjacent_find(hertz, [](double one, double next) { return !(next > one); });
  if (last != hertz.end())
    throw InputError(
        fmt::format("{}: the frequencies must rise, but {:g} Hz follows {:g} Hz", name, last[1], *last));
}

/// Beyond this range lie only marks for missing values, such as 9.9e37, and numbers that would overflow a
/// fit.
bool is_measurable(double size) { return size > 1e-24 && size < 1e24; }

}  // namespace

Frf read_frf(const std::filesystem::path& path, const FrfOptions& options) {
  return parse_frf(read_bytes(path, 256), path.string(), options);
}

Frf parse_frf(const std::string& bytes, const std::string& name, const FrfOptions& options) {
  constexpr std::array kKinds{"a receptance", "a mobility", "an accelerance"};
  constexpr std::array kSiUnits{"m/N", "(m/s)/N", "(m/s²)/N"};
  FrfRecord record = record_in(bytes, name, options);
  const FrfUnit unit = settled_unit(record.claims, options.unit, name);
  const int order = static_cast<int>(unit.kind);
  put_in_order(record, name);

  Frf frf{name, {}, {}, std::move(record.notes), std::move(record.warnings)};
  frf.notes.push_back(fmt::format("The file is read as {}, in units of {:g} {}.", kKinds[order],
                                  unit.mm_per_newton / 1000, kSiUnits[order]));
  if (const std::string doubt = doubt_about(record.claims); !doubt.empty())
    frf.warnings.push_back(doubt + ", so --unit alone gives the unit");
  int missing = 0;
  for (size_t line = 0; line < record.values.size(); ++line) {
    const double hertz = record.frequency_hz[line];
    // Analysers fill the lines that they did not measure with zeros.
    if (hertz <= 0 || record.values[line] == 0.0) continue;
    std::complex<double> value = record.values[line] * unit.mm_per_newton;
    for (int i = 0; i < order; ++i) value /= std::complex(0.0, 2 * std::numbers::pi * hertz);
    if (is_measurable(std::abs(value)) && is_measurable(hertz)) {
      frf.frequency_hz.push_back(hertz);
      frf.mm_per_n.push_back(value);
    } else {
      ++missing;
    }
  }
  if (frf.frequency_hz.empty()) throw InputError(name + ": no frequency above 0 Hz has a whole value");
  if (missing > 0)
    frf.notes.push_back(fmt::format("Frequencies that have no value are left out: {} in all.", missing));
  return frf;
}

}  // namespace millscape
