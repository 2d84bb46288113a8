#include "sim/report/json.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/io/text.h"

namespace millscape {

double rounded(double value, int digits) {
  return std::abs(value) < 1e-11 ? 0 : parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

std::string json_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace millscape
