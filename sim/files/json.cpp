#include "sim/files/json.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/base/number.h"

namespace millscape {

namespace {

void flatten_into(const Json& value, const std::string& name, Json& flat) {
  if (!value.is_structured()) {
    flat[name] = value;
    return;
  }
  int number = 0;
  for (const auto& [key, item] : value.items())
    flatten_into(item, (name.empty() ? "" : name + '.') + (value.is_array() ? std::to_string(++number) : key),
                 flat);
}

}  // namespace

double rounded(double value, int digits) {
  return std::abs(value) < 1e-11 ? 0 : parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
}

Json figure(double value, int digits) { return std::isfinite(value) ? Json(rounded(value, digits)) : Json(); }

Json microns(double mm) { return figure(std::abs(mm) < 1e-11 ? 0 : 1000 * mm); }

double on_surface(double mm) { return std::round(mm * 1e6) / 1e6 + 0.0; }

Json flattened(const Json& document) {
  Json flat = Json::object();
  flatten_into(document, "", flat);
  return flat;
}

std::string json_line(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json shallow_json(const std::string& text) {
  constexpr int kMostDepth = 12;
  return Json::parse(
      text, [](int depth, Json::parse_event_t, Json&) { return depth < kMostDepth; }, false);
}

}  // namespace millscape
