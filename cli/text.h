#pragma once

#include <string>
#include <vector>

#include "sim/report/json.h"

namespace millscape::cli {

struct TextColumn {
  std::string heading;
  std::string key;
  std::string format = "{:.4g}";
};

/// Objects as the rows of a table. A null is shown as a dash.
std::string table_text(const Json& rows, const std::vector<TextColumn>& columns);

/// A document's notes, each wrapped as a paragraph.
std::string notes_text(const Json& document);

/// What `millscape run` prints of its report.
std::string report_text(const Json& report);

}  // namespace millscape::cli
