#include "cli/measured_file.h"

#include <fmt/core.h>

#include "cli/results.h"
#include "sim/io/input.h"
#include "sim/io/number.h"
#include "sim/io/text.h"

namespace millscape::cli {
namespace {

ScanHints hints_of(const MeasuredFile& file) {
  ScanHints hints{mm_per_unit(file.unit), {}};
  if (!hints.mm_per_unit && !file.unit.empty())
    throw InputError(fmt::format("--unit: '{}' is not one of nm, um, mm, cm, m, in", file.unit));
  if (file.spacing.empty()) return hints;
  const auto step_in = [&](std::string_view text) {
    const auto plain = parse_number(text);
    if (plain && !hints.mm_per_unit) throw InputError("--spacing: give its unit, as in 2um, or --unit");
    return plain ? *plain * hints.mm_per_unit.value_or(1) : length_in("--spacing", text);
  };
  const std::vector<std::string_view> steps = split(file.spacing, ',');
  if (steps.size() > 2 || parse_number(steps.front()).has_value() != parse_number(steps.back()).has_value())
    throw InputError("--spacing: give one length, as in 2.5um, or two for x and y, as in 2um,5um");
  hints.spacing = {step_in(steps.front()), step_in(steps.back())};
  return hints;
}

HeightMap scan_in(const std::string& bytes, const MeasuredFile& file, Json& document) {
  Scan scan = parse_scan(bytes, file.path, hints_of(file));
  document["file"] = std::filesystem::path(file.path).filename().string();
  document["file_format"] = scan.format;
  for (const std::string& warning : scan.warnings)
    warn(document, fmt::format("{}: {}", document["file"].get<std::string>(), warning));
  return std::move(scan.map);
}

}  // namespace

std::vector<Option> MeasuredFile::options(const std::string& help, bool required, std::vector<Option> own) {
  own.insert(own.begin(), {{"FILE", &path, help, required},
                           {"--unit", &unit, "The unit of lengths in a file that states none, such as um"},
                           {"--spacing", &spacing,
                            "Of a matrix's points, if the file does not say: 2um, or 2um,5um for x and y"}});
  return own;
}

HeightMap MeasuredFile::scan(Json& document) const { return scan_in(read_bytes(path), *this, document); }

std::variant<CellTable, HeightMap> MeasuredFile::cells_or_scan(const Scene& scene, Json& document) const {
  const std::string bytes = read_bytes(path);
  if (!is_instrument_format(bytes)) {
    // Its first lines show what a table holds.
    constexpr size_t kHeadBytes = 200'000;
    const std::string text = text_of(bytes, path);
    if (!is_instrument_format(text) && holds_cells(Table(text.substr(0, text.find('\n', kHeadBytes)), path)))
      return read_cell_table(Table(text, path), scene, hints_of(*this).mm_per_unit);
  }
  return scan_in(bytes, *this, document);
}

}  // namespace millscape::cli
