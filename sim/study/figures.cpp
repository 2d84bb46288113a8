#include "sim/study/figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/report/dynamics.h"
#include "sim/report/report.h"

namespace millscape {
namespace {

std::vector<ReportPart> all_parts(const Scene& scene) {
  std::vector<ReportPart> parts = report_parts(scene);
  parts.push_back(workpiece_part());
  return parts;
}

/// The last part that has a key is the narrowest.
const ReportPart* part_with(const std::vector<ReportPart>& parts, const std::string& key) {
  const auto holds = [&](const std::string& start) { return key == start || key.starts_with(start + '.'); };
  const auto found = std::find_if(parts.rbegin(), parts.rend(), [&](const ReportPart& part) {
    return std::ranges::any_of(part.keys, holds);
  });
  return found != parts.rend() ? &*found : nullptr;
}

/// A verdict of stability counts as a figure, of 1 or 0.
Json figures_in(const Json& report) {
  Json flat = flattened(report);
  for (const auto& [key, value] : flat.items()) {
    if (key.ends_with(".stable")) value = value == true ? 1 : 0;
  }
  return flat;
}

void add_part(const ReportPart& part, Simulation& simulation, Json& report) {
  if (runs_away(simulation.motions())) {
    report = runaway_json(simulation);
  } else {
    part.add(simulation, report);
  }
}

std::string without_unit(const std::string& key) {
  const std::string_view unit = unit_of_figure(key);
  return unit.empty() ? key : key.substr(0, key.size() - unit.size() - 1);
}

/// The least deep of some flat keys that a name may stand for. It adds all their names to `known`.
std::optional<std::string> key_among(const Json& flat, const std::string& name,
                                     std::vector<std::string>& known) {
  std::vector<std::string> found;
  for (const auto& [key, value] : flat.items()) {
    if (value.is_string() || value.is_boolean()) continue;
    // One height of a curve is seldom what was meant.
    if (const std::string last(split(key, '.').back()); !parse_number(last))
      known.insert(known.end(), {key, without_unit(key), last, without_unit(last)});
    if (('.' + key).ends_with('.' + name) || ('.' + without_unit(key)).ends_with('.' + name))
      found.push_back(key);
  }
  const auto depth = [](const std::string& key) { return std::ranges::count(key, '.'); };
  std::ranges::stable_sort(found, {}, depth);
  if (found.size() > 1 && depth(found[0]) == depth(found[1]))
    throw InputError(fmt::format("the figure '{}' may be {} or {}: say which", name, found[0], found[1]));
  return found.empty() ? std::nullopt : std::optional(found.front());
}

InputError no_such_figure(const std::string& name, const Scene& scene,
                          const std::vector<std::string>& known) {
  const auto error = [&](const std::string& advice) {
    return InputError(fmt::format("'{}' is not a figure of this scene's report{}", name, advice));
  };
  const bool is_load = std::ranges::any_of(std::array{"force", "torque", "power"}, [&](const char* word) {
    return name.find(word) != std::string::npos;
  });
  if (is_load && !scene.material) return error("; forces need a [material]");
  if (name.starts_with("removal") && !scene.last_cut().spindle_speed_rpm)
    return error("; it needs a spindle_speed");
  auto meant = closest_word(name, known);
  const auto longer = std::ranges::find_if(known, [&](const std::string& one) {
    return name.size() > 3 && one.find('_' + name) != std::string::npos;
  });
  if (!meant && longer != known.end()) meant = *longer;
  return error(meant ? fmt::format("; did you mean '{}'?", *meant) : "");
}

}  // namespace

std::string_view unit_of_figure(std::string_view key) {
  for (const std::string_view unit : {"_um3_per_um2", "_cm3_per_min", "_m_per_min", "_um", "_mm3", "_mm",
                                      "_Nm", "_N", "_W", "_s", "_MPa", "_percent", "_deg", "_rpm", "_Hz"}) {
    if (key.ends_with(unit)) return unit.substr(1);
  }
  return "";
}

std::string figure_key(Simulation& simulation, const std::string& name) {
  const Scene& scene = simulation.scene();
  const std::vector<ReportPart> parts = all_parts(scene);
  const ReportPart* named = part_with(parts, name);

  Json report;
  std::vector<std::string> known;
  for (const ReportPart& part : parts) {
    const bool is_dear = &part == &parts.back();
    if (named != nullptr ? &part != named : is_dear) continue;
    add_part(part, simulation, report);
    if (const auto key = key_among(figures_in(report), name, known)) return *key;
  }
  check_can_carve(simulation.motions());
  throw no_such_figure(name, scene, known);
}

Json figure_in(Json report, const Scene& scene, const std::string& name) {
  report.erase("scene");
  const Json flat = figures_in(report);
  std::vector<std::string> known;
  if (const auto key = key_among(flat, name, known)) return flat[*key];
  throw no_such_figure(name, scene, known);
}

Json figures_of(Simulation& simulation, const std::vector<std::string>& keys) {
  const std::vector<ReportPart> parts = all_parts(simulation.scene());

  Json report = Json::object();
  for (const ReportPart& part : parts) {
    if (std::ranges::any_of(keys, [&](const std::string& key) { return part_with(parts, key) == &part; }))
      add_part(part, simulation, report);
  }
  const Json flat = figures_in(report);
  Json figures = Json::object();
  for (const std::string& key : keys) figures[key] = flat.value(key, Json());
  return figures;
}

Limit::Limit(Simulation& simulation, const std::string& text) {
  const size_t sign = text.find_first_of("<>=");
  const size_t start = text.find_first_not_of("<>= ", sign);
  if (start == std::string::npos)
    throw InputError(fmt::format("--limit: write FIGURE=VALUE, as in Ra=6.3, but not '{}'", text));
  key = figure_key(simulation, std::string(trimmed(text.substr(0, sign))));
  const std::string_view relation = trimmed(std::string_view(text).substr(sign, start - sign));
  at_least = relation == ">=" || relation == ">" || relation == "=>";
  if (!at_least && relation != "=" && relation != "<=" && relation != "<" && relation != "=<")
    throw InputError(
        fmt::format("--limit: write = or <= for at most, and >= for at least, but not '{}'", text));

  const std::string unit(unit_of_figure(key));
  std::string_view given = trimmed(std::string_view(text).substr(start));
  // Read as an upper limit, stable=1 would hold nothing. Nor would stable>0, read as stable>=0.
  if (key.ends_with(".stable") && relation == "=" && (given == "1" || lower_case(given) == "true")) {
    at_least = true;
    given = "1";
  }
  if (!unit.empty() && given.ends_with(unit)) given.remove_suffix(unit.size());
  const auto length = parse_length(given);
  const auto number =
      length && mm_per_unit(unit) ? *length / mm_per_unit(unit).value_or(1) : parse_typed(given);
  if (!number) throw InputError(fmt::format("--limit: '{}' is not a value for {}", given, key));
  value = key.ends_with(".stable") && relation == ">" && *number == 0 ? 1 : rounded(*number, 12);
}

double Limit::excess(const Json& row) const {
  const Json found = row.value(key, Json());
  if (!found.is_number()) return std::numeric_limits<double>::infinity();
  return (found.get<double>() - value) * (at_least ? -1 : 1) / std::max(std::abs(value), 1e-12);
}

std::string Limit::text() const { return fmt::format("{} {} {:g}", key, at_least ? ">=" : "<=", value); }

}  // namespace millscape
