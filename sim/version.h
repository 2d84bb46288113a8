#pragma once

#include "millscape/report.h"
#include "sim/files/json.h"

namespace millscape {

inline constexpr int kReportFormat = 1;

/// A document that starts with its format and the program's version, and goes on with `rest`.
inline Json new_report(const Json& rest = Json::object()) {
  Json report{{"format", kReportFormat}, {"version", version()}};
  report.update(rest);
  return report;
}

}  // namespace millscape
