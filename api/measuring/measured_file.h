#pragma once

#include <variant>

#include "api/internals.h"
#include "sim/metrology/compare/cell_table.h"
#include "sim/metrology/scan/scan.h"

namespace millscape {

/// Each names the file in the document, and warns of what its reader noticed.
Scan announced_scan(const std::filesystem::path& file, const MeasuredFileHints& hints, Json& document);
std::variant<CellTable, HeightMap> announced_cells_or_scan(const std::filesystem::path& file,
                                                           const MeasuredFileHints& hints, const Scene& scene,
                                                           Json& document);

}  // namespace millscape
