#include "sim/scan/scan.h"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "sim/io/input.h"
#include "sim/io/text.h"
#include "sim/scan/formats.h"
#include "sim/texture/distribution.h"

namespace millscape {
namespace {

bool is_zip(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

bool is_sdf(std::string_view bytes) {
  const std::string_view kind = bytes.substr(std::min<size_t>(bytes.size(), 1), 4);
  return (bytes.starts_with('a') || bytes.starts_with('b')) && (kind == "ISO-" || kind == "BCR-");
}

bool is_smd(std::string_view bytes) { return bytes.starts_with("ISO 5436") || bytes.starts_with("ISO5436"); }

Scan parse_any(const std::string& bytes, const std::string& name, const ScanHints& hints) {
  if (is_zip(bytes)) return parse_x3p(bytes);
  if (is_smd(bytes)) return parse_smd(bytes);
  if (is_sdf(bytes) && bytes.front() == 'b') return parse_sdf(bytes);
  std::string text;
  try {
    text = text_of(bytes, name);
  } catch (const InputError&) {
    throw ScanError(
        "this is not X3P, SDF, SMD or text; export it from the instrument's software as one of those");
  }
  if (is_sdf(text)) return parse_sdf(text);
  return scan_in_table(Table(std::move(text), name),
                       lower_case(std::filesystem::path(name).extension().string()), hints);
}

void check(Scan& scan) {
  HeightMap& map = scan.map;
  map.heights = map.heights.isFinite().select(map.heights, std::nan(""));
  if (map.nx() == 1) map = map.transposed();
  if (map.is_profile()) map.step.y() = map.step.x();
  if (map.heights.size() - map.missing() < 3) throw ScanError("it holds fewer than three valid heights");
  if (!(map.step.minCoeff() >= 1e-9 && map.step.maxCoeff() <= 1e6) || !map.step.allFinite())
    throw ScanError(
        fmt::format("its points are {:g} by {:g} mm apart, which cannot be", map.step.x(), map.step.y()));
  if (!(map.origin.norm() < 1e7)) map.origin.setZero();

  const double highest = map.heights.maxCoeff<Eigen::PropagateNumbers>();
  const double lowest = map.heights.minCoeff<Eigen::PropagateNumbers>();
  if (std::max(highest, -lowest) > 1e9)
    throw ScanError(fmt::format("it holds a height of {:g} mm; if that marks a missing point, write NaN",
                                highest > -lowest ? highest : lowest));
  // Of a large map, a sample shows where most heights lie.
  const Distribution most(
      map.heights.reshaped()(Eigen::seq(0, Eigen::last, 1 + map.heights.size() / 100'003)));
  const double span = most.height_at(0.02) - most.height_at(0.98);
  const double stray = highest - most.height_at(0.5) > most.height_at(0.5) - lowest ? highest : lowest;
  if (span > 0 && std::abs(stray - most.height_at(0.5)) > 50 * span) {
    scan.warnings.push_back(
        fmt::format("a height of {:g} µm lies far from all the rest, and spoils the figures; if it marks a "
                    "missing point, write NaN",
                    1000 * stray));
  }
  const double size = map.bounds().sizes().maxCoeff();
  if (highest - lowest > 2 * size || (highest > lowest && highest - lowest < 1e-9 * size)) {
    scan.warnings.push_back(
        fmt::format("the heights span {:.3g} mm over a length of {:.3g} mm: is their unit right?",
                    highest - lowest, size));
  }
}

}  // namespace

bool is_instrument_format(std::string_view bytes) { return is_zip(bytes) || is_sdf(bytes) || is_smd(bytes); }

Scan parse_scan(const std::string& bytes, const std::string& name, const ScanHints& hints) {
  try {
    Scan scan = parse_any(bytes, name, hints);
    check(scan);
    if (hints.spacing && !scan.map.step.isApprox(*hints.spacing, 0.01)) {
      throw ScanError(
          fmt::format("its points are {:g} by {:g} mm apart, but --spacing says {:g} by {:g}: leave that "
                      "out, or remove any column that only numbers the points",
                      scan.map.step.x(), scan.map.step.y(), hints.spacing->x(), hints.spacing->y()));
    }
    return scan;
  } catch (const ScanError& error) {
    throw InputError(fmt::format("{}: {}", name, error.what()));
  }
}

}  // namespace millscape
