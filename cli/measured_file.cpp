#include "cli/measured_file.h"

#include <fmt/core.h>

#include "api/files/result_folder.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/input.h"
#include "sim/metrology/compare/measured_file.h"

namespace millscape::cli {
namespace {

void read_units(const std::string& text, ScanHints& hints) {
  if (text.empty()) return;
  std::vector<double> units;
  for (const std::string& word : items_of({text})) {
    const auto unit = mm_per_unit(word);
    if (!unit)
      throw InputError(fmt::format("--unit: '{}' is not one of Å, nm, um, mm, cm, m, uin, in", word));
    units.push_back(*unit);
  }
  if (units.size() > 3)
    throw InputError("--unit: give one for all, or one each for x, y and z, or for a profile two");
  hints.mm_per_unit = units.back();
  hints.mm_per_place = Vec2(units.front(), units[(units.size() - 1) / 2]);
}

ScanHints hints_of(const MeasuredFile& file) {
  ScanHints hints;
  read_units(file.unit, hints);
  hints.missing = file.missing;
  hints.channel = file.channel;
  if (!file.columns.empty()) hints.columns = items_of({file.columns});
  if (hints.columns.size() > 3)
    throw InputError(
        "--columns: name x, y and the heights; or a profile's places and heights; or its heights alone");
  if (file.spacing.empty()) return hints;
  const auto step_in = [&](std::string_view text, int axis) {
    const auto plain = parse_number(text);
    if (plain && !hints.mm_per_unit) throw InputError("--spacing: give its unit, as in 2um, or --unit");
    return plain ? *plain * hints.mm_per_place.value_or(Vec2::Ones())[axis] : length_in("--spacing", text);
  };
  const std::vector<std::string_view> steps = split(file.spacing, ',');
  if (steps.size() > 2 || parse_number(steps.front()).has_value() != parse_number(steps.back()).has_value())
    throw InputError("--spacing: give one length, as in 2.5um, or two for x and y, as in 2um,5um");
  hints.spacing = {step_in(steps.front(), 0), step_in(steps.back(), 1)};
  return hints;
}

Scan announced(Scan scan, const MeasuredFile& file, Json& document) {
  document["file"] = std::filesystem::path(file.path).filename().string();
  document["file_format"] = scan.format;
  for (const std::string& warning : scan.warnings)
    warn(document, fmt::format("{}: {}", document["file"].get<std::string>(), warning));
  return scan;
}

}  // namespace

std::vector<Option> MeasuredFile::options(const std::string& help, bool required, std::vector<Option> own) {
  own.insert(
      own.begin(),
      {{"FILE", &path, help, required},
       {"--unit", &unit,
        "The unit of lengths in a file that states none: um, or mm,mm,um for x, y and z, or mm,um for a "
        "profile"},
       {"--spacing", &spacing,
        "Of a matrix's points or of pixels, if the file does not say: 2um, or 2um,5um for x and y"},
       {"--missing", &missing, "Heights of this value, as the file holds them, are missing points"},
       {"--columns", &columns,
        "A table's places and then its heights, by heading or by number from 1, with commas between"},
       {"--channel", &channel, "Of an instrument's file that has several, by title or by number from 1"}});
  return own;
}

Scan MeasuredFile::scan(Json& document) const {
  return announced(read_scan(read_bytes(path), path, hints_of(*this)), *this, document);
}

std::variant<CellTable, HeightMap> MeasuredFile::cells_or_scan(const Scene& scene, Json& document) const {
  auto read = read_cells_or_scan(path, hints_of(*this), scene);
  if (auto* scan = std::get_if<Scan>(&read)) return announced(std::move(*scan), *this, document).map;
  if (unit.find(',') != std::string::npos)
    throw InputError("--unit: a table of cells takes one unit for all its lengths");
  return std::get<CellTable>(std::move(read));
}

}  // namespace millscape::cli
