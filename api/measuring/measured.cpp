#include "api/measuring/measured.h"

#include <fmt/core.h>

#include "sim/base/number.h"
#include "sim/files/input.h"
#include "sim/metrology/compare/measured_file.h"

namespace millscape {
namespace {

std::optional<Vec2> lengths_of(const char* option, const std::optional<std::array<double, 2>>& pair) {
  if (!pair) return std::nullopt;
  Vec2 lengths(pair->data());
  if (!lengths.allFinite() || lengths.minCoeff() <= 0)
    throw InputError(fmt::format("{}: must be a length above zero", option));
  return lengths;
}

ScanHints scan_hints(const MeasuredFileHints& hints) {
  if (hints.columns.size() > 3)
    throw InputError(
        "--columns: name three columns (x, y and the heights), two (a profile's positions and heights) or "
        "one (its heights alone)");
  if (hints.mm_per_unit) within("--unit", hints.mm_per_unit, 1e-12, 1e6);
  return {hints.mm_per_unit,
          lengths_of("--spacing", hints.spacing_mm),
          lengths_of("--unit", hints.mm_per_place),
          hints.missing_value,
          hints.columns,
          hints.channel};
}

Scan announced(Scan scan, const std::string& name, Json& document) {
  document["file"] = name;
  document["file_format"] = scan.format;
  for (const std::string& warning : scan.warnings) warn(document, fmt::format("{}: {}", name, warning));
  return scan;
}

}  // namespace

MeasuredFileHints hints_with_units(const std::vector<std::string>& units) {
  std::vector<double> sizes;
  for (const std::string& unit : units) {
    const auto size = mm_per_unit(unit);
    if (!size)
      throw InputError(fmt::format("--unit: '{}' is not one of Å, nm, um, mm, cm, m, uin, in", unit));
    sizes.push_back(*size);
  }
  if (sizes.size() > 3)
    throw InputError("--unit: give one unit for all axes, three for x, y and z, or two for a profile");
  MeasuredFileHints hints;
  if (!sizes.empty()) hints.mm_per_unit = sizes.back();
  if (sizes.size() > 1) hints.mm_per_place = {sizes.front(), sizes[sizes.size() - 2]};
  return hints;
}

std::string name_of(const Measured& measured) {
  const auto* file = std::get_if<MeasuredFile>(&measured);
  return file != nullptr ? file->path.filename().string() : "an array of heights";
}

Scan announced_scan(const Measured& measured, Json& document) {
  const auto* file = std::get_if<MeasuredFile>(&measured);
  return announced(file != nullptr ? read_scan(read_bytes(file->path), file->path, scan_hints(file->hints))
                                   : scan_of_map(map_of(std::get<Heights>(measured)), name_of(measured)),
                   name_of(measured), document);
}

std::variant<CellTable, HeightMap> announced_cells_or_scan(const Measured& measured, const Scene& scene,
                                                           Json& document) {
  const auto* file = std::get_if<MeasuredFile>(&measured);
  if (file == nullptr) return announced_scan(measured, document).map;
  auto read = read_cells_or_scan(file->path, scan_hints(file->hints), scene);
  if (auto* scan = std::get_if<Scan>(&read))
    return announced(std::move(*scan), name_of(measured), document).map;
  if (file->hints.mm_per_place)
    throw InputError("--unit: a table of cells takes one unit for all its lengths");
  return std::get<CellTable>(std::move(read));
}

}  // namespace millscape
