#include "sim/tap_test/uff_frf.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <tuple>

#include "sim/tap_test/uff_file.h"

namespace millscape {
namespace {

constexpr int kFrfFunction = 4;

/// Where a response was taken, or a force applied.
struct UffPoint {
  UffPoint(const UffLine& line, size_t column)
      : entity(line.field(column, 10)),
        node(line.whole(column + 10, 10)),
        direction(line.whole(column + 20, 4)) {}

  [[nodiscard]] std::string text() const {
    constexpr std::array kAxes{"X", "Y", "Z"};
    std::string place = node == 0 ? fmt::format("'{}'", entity) : fmt::format("point {}", node);
    if (direction == 0 || is_rotation()) return place;
    return fmt::format("{} {}{}", place, direction < 0 ? '-' : '+', kAxes[std::abs(direction) - 1]);
  }
  [[nodiscard]] bool is_rotation() const { return std::abs(direction) > 3; }

  std::string entity;
  int node;
  int direction;
};

/// A function's record 6.
struct UffIdentity {
  explicit UffIdentity(const UffFunction& function)
      : type(function.header[5].whole(0, 5)),
        response(function.header[5], 31),
        force(function.header[5], 56) {}

  [[nodiscard]] bool is_direct() const {
    return response.node == force.node && std::abs(response.direction) == std::abs(force.direction) &&
           (response.node != 0 || response.entity == force.entity);
  }
  [[nodiscard]] std::string text() const {
    if (type == kFrfFunction)
      return fmt::format("the response at {} to a force at {}", response.text(), force.text());
    return fmt::format("{} (function type {})",
                       type == 6   ? "a coherence"
                       : type == 1 ? "a time record"
                                   : "no FRF",
                       type);
  }

  int type;
  UffPoint response;
  UffPoint force;
};

/// One of the records 8 to 10, which describe the abscissa, the numerator and the denominator.
struct UffAxis {
  explicit UffAxis(const UffLine& line)
      : type(line.whole(0, 10)), label(line.field(26, 20)), unit(line.field(46, 34)) {
    if (lower_case(unit) == "none") unit.clear();
  }

  /// Types 0 and 1 are "unknown" and "general".
  [[nodiscard]] bool may_be(std::initializer_list<int> types) const {
    return type == 0 || type == 1 || std::ranges::find(types, type) != types.end();
  }

  int type;
  std::string label;
  std::string unit;
};

size_t chosen_function(const std::vector<UffFunction>& functions, const std::string& name,
                       std::optional<int> record) {
  constexpr size_t kMostListed = 12;
  if (functions.empty()) throw InputError(name + ": this UFF file has no dataset 58, and so no FRF");
  std::vector<size_t> frfs;
  std::vector<size_t> direct;
  std::string listing;
  for (size_t i = 0; i < functions.size(); ++i) {
    const UffIdentity identity(functions[i]);
    if (identity.type == kFrfFunction) frfs.push_back(i);
    if (identity.type == kFrfFunction && identity.is_direct()) direct.push_back(i);
    if (i < kMostListed) listing += fmt::format("\n  record {} is {}", i + 1, identity.text());
  }
  if (functions.size() > kMostListed) listing += fmt::format("\n  and so on, to record {}", functions.size());
  if (frfs.empty())
    throw InputError(fmt::format("{}: the file holds no FRF, which is function type 4:{}", name, listing));
  if (record) {
    const size_t asked = static_cast<size_t>(*record) - 1;
    if (std::ranges::find(frfs, asked) != frfs.end()) return asked;
    throw InputError(fmt::format("{}: --record {} is not one of the file's FRFs:{}", name, *record, listing));
  }
  if (frfs.size() == 1) return frfs.front();
  if (direct.size() == 1) return direct.front();
  throw InputError(
      fmt::format("{}: the file holds {} FRFs. Choose one with --record:{}", name, frfs.size(), listing));
}

void add_unit_system(const UffUnits& units, FrfKind kind, std::vector<UnitClaim>& claims) {
  constexpr std::array kSystems{"", "m/N", "ft/lbf", "m/kgf", "", "mm/mN", "m/N", "in/lbf", "mm/kgf"};
  claims.push_back(
      {fmt::format("dataset 164's units of {:g} m and {:g} N", 1 / units.per_metre, 1 / units.per_newton),
       kind, 1000 * units.per_newton / units.per_metre});
  if (units.system < 0 || units.system >= std::ssize(kSystems)) return;
  if (const auto unit = parse_frf_unit(kSystems[units.system]))
    claims.push_back({fmt::format("dataset 164's code {}", units.system), kind, unit->mm_per_newton});
}

std::vector<UnitClaim> uff_claims(const UffFunction& function) {
  const UffAxis motion(function.header[8]);
  const UffAxis force(function.header[9]);
  if (!motion.may_be({8, 11, 12}) || !force.may_be({9, 13}))
    throw function.header[8].error(
        fmt::format("this FRF is data type {} over {}, but must be a displacement (8), a velocity (11) or an "
                    "acceleration "
                    "(12) over a force (9 or 13)",
                    motion.type, force.type));
  std::vector<UnitClaim> claims;
  if (motion.type == 8) claims.push_back({"a displacement (data type 8)", FrfKind::receptance});
  if (motion.type == 11) claims.push_back({"a velocity (data type 11)", FrfKind::mobility});
  if (motion.type == 12) claims.push_back({"an acceleration (data type 12)", FrfKind::accelerance});
  if (const auto claim = claim_of_label(motion.label)) claims.push_back(*claim);
  // Some writers give the numerator the unit of the whole ratio.
  const bool is_whole = force.unit.empty() || parse_frf_unit(motion.unit);
  if (!motion.unit.empty())
    claims.push_back(claim_of_unit(is_whole ? motion.unit : fmt::format("({})/{}", motion.unit, force.unit)));
  if (function.units && !claims.empty() && claims.front().kind)
    add_unit_system(*function.units, *claims.front().kind, claims);
  return claims;
}

double uff_hertz(const UffLine& line) {
  const UffAxis axis(line);
  const auto hertz = axis.unit.empty() ? 1 : hertz_per_unit(axis.unit);
  if (!axis.may_be({18}) || !hertz)
    throw line.error("the abscissa must be a frequency (data type 18), in Hz, kHz or rad/s");
  return *hertz;
}

}  // namespace

FrfRecord uff_frf(std::string_view bytes, const std::string& name, std::optional<int> record) {
  const std::vector<UffFunction> functions = uff_functions(bytes, name);
  const size_t chosen = chosen_function(functions, name, record);
  const UffFunction& function = functions[chosen];
  const UffIdentity identity(function);
  if (identity.response.is_rotation() || identity.force.is_rotation())
    throw function.header[5].error("this FRF is of a rotation or a moment, but must be along X, Y or Z");

  FrfRecord frf;
  frf.claims = uff_claims(function);
  std::tie(frf.frequency_hz, frf.values) = function.points();
  const double hertz = uff_hertz(function.header[7]);
  for (double& frequency : frf.frequency_hz) frequency *= hertz;
  if ((identity.response.direction < 0) != (identity.force.direction < 0)) {
    for (std::complex<double>& value : frf.values) value = -value;
  }
  if (functions.size() > 1)
    frf.notes.push_back(
        fmt::format("Record {} of {} is used: {}.", chosen + 1, functions.size(), identity.text()));
  if (!identity.is_direct())
    frf.warnings.push_back(fmt::format(
        "the file calls this {}, but a scene needs both at one point and in one direction", identity.text()));
  return frf;
}

}  // namespace millscape
