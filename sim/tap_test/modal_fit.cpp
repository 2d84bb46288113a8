#include "sim/tap_test/modal_fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "profiles/cutter.h"
#include "sim/base/error.h"
#include "sim/base/progress.h"
#include "sim/tap_test/mode_search.h"

namespace millscape {
namespace {

constexpr int kUsualMostModes = 12;
constexpr int kMostModes = 30;
/// A resonance with more damping has no peak to speak of, and only shapes the background.
constexpr double kMostDamping = 0.4;
/// Of the highest peak. What is wrong with a lower one cannot spoil the fit.
constexpr double kMinorPeak = 0.15;
constexpr double kPoorMisfit = 0.15;
constexpr double kNotedTurnDeg = 10;
constexpr double kMostTurnDeg = 60;

void check_fit_options(const ModalFitOptions& options) {
  const double from_hz = options.from_hz.value_or(0);
  if (!(from_hz >= 0 && options.to_hz.value_or(HUGE_VAL) > from_hz))
    throw InputError("--from and --to: the band must start at 0 Hz or above, and end above its start");
  if (options.count && (*options.count < 1 || *options.count > kMostModes))
    throw InputError(fmt::format("--modes: is {}, but must be from 1 to {}", *options.count, kMostModes));
}

/// Damping takes energy, so a direct receptance has a negative imaginary part. If this one's is positive,
/// either the sensor faced the hammer or the phase counts the other way. Only one of the two gives resonances
/// that die away, so a single resonance tells them apart.
void settle_sign(FittedLines& lines, ModalFit& fit) {
  // The peaks decide: not the noise, nor the low tail, whose sign a sensor's delay can change.
  const double usual_size = std::exp(lines.mm_per_n.abs().log().mean());
  const Eigen::ArrayXd imaginary = lines.mm_per_n.imag() / (usual_size + lines.noise);
  if ((imaginary * imaginary.abs()).sum() <= 0) return;
  FittedLines conjugate = lines;
  conjugate.mm_per_n = lines.mm_per_n.conjugate();
  lines.mm_per_n = -lines.mm_per_n;
  const bool is_conjugate =
      search_modes(conjugate, true, 1).cost(conjugate) < search_modes(lines, true, 1).cost(lines);
  if (is_conjugate) lines = conjugate;
  fit.notes.emplace_back(
      is_conjugate ? "The file counts a lag as a positive phase, so its imaginary part is reversed."
                   : "The FRF is upside down, as when the sensor faces the hammer, so its sign is reversed.");
}

double height_of(const Resonance& resonance) { return std::abs(resonance.peak); }

/// How far it is from a real mode.
double turn_deg(const Resonance& resonance) { return degrees(std::abs(std::arg(resonance.peak))); }

bool peaks_within(const Resonance& resonance, const FittedLines& lines) {
  return resonance.damping < kMostDamping && resonance.frequency_hz > lines.from_hz() &&
         resonance.frequency_hz < lines.to_hz();
}

/// Overlapping resonances that are turned against each other partly cancel, so their figures mean little.
bool has_cancelling_peaks(const ModalModel& model, const FittedLines& lines) {
  for (const Resonance& one : model.resonances) {
    const auto cancels = [&](const Resonance& other) {
      return peaks_within(other, lines) && std::abs(std::arg(one.peak / other.peak)) > radians(45) &&
             std::abs(one.frequency_hz - other.frequency_hz) <
                 2 * (one.damping * one.frequency_hz + other.damping * other.frequency_hz);
    };
    if (peaks_within(one, lines) && std::ranges::any_of(model.resonances, cancels)) return true;
  }
  return false;
}

/// A scene's modes are real, so those are preferred. But where the file's are not, real ones would be shifted
/// and split to make up for their phases.
ModalModel best_model(const FittedLines& lines, int most) {
  const ModalModel simpler = search_modes(lines, false, most);
  const ModalModel richer = search_modes(lines, true, most);
  const double gain = simpler.cost(lines) - richer.cost(lines);
  const bool real_is_poor = gain > kPoorMisfit * kPoorMisfit * ModalModel().cost(lines);
  const bool is_usable = real_is_poor || !has_cancelling_peaks(richer, lines);
  return is_usable && is_clearly_better(richer, simpler, lines) ? richer : simpler;
}

double lines_across(const Resonance& resonance, const FittedLines& lines) {
  return 2 * resonance.damping * resonance.frequency_hz / lines.step_at(resonance.frequency_hz);
}

/// Those that were measured whole, highest first.
std::vector<Resonance> measured_peaks(const ModalModel& model, const FittedLines& lines, ModalFit& fit) {
  std::vector<Resonance> peaks;
  for (const Resonance& resonance : model.resonances) {
    if (!peaks_within(resonance, lines)) continue;
    if (lines_across(resonance, lines) > 0.5) {
      peaks.push_back(resonance);
    } else {
      fit.warnings.push_back(
          fmt::format("the spike at {:.5g} Hz is left out. It is either interference, or a mode that needs "
                      "finer steps of frequency",
                      resonance.frequency_hz));
    }
  }
  std::ranges::sort(peaks, std::greater(), height_of);
  return peaks;
}

void deny_direct(ModalFit& fit, const std::string& cause) {
  if (fit.is_direct)
    fit.warnings.push_back(
        "this cannot be a direct FRF, with the force and the response at one point and in one direction, so "
        "no scene should use its modes: " +
        cause);
  fit.is_direct = false;
}

void warn_if_uncertain(const Resonance& mode, const FittedLines& lines, ModalFit& fit) {
  const std::string start =
      fmt::format("the damping and stiffness of the mode at {:.5g} Hz are uncertain", mode.frequency_hz);
  if (2 * mode.error > kPoorMisfit) {
    fit.warnings.push_back(
        fmt::format("{}, by up to {:.0f}% (two standard errors)", start, 200 * mode.error));
  } else if (lines_across(mode, lines) < 2) {
    fit.warnings.push_back(start + ", since it is less than two steps of frequency wide");
  }
}

/// Adds the modes of the peaks that can be modes, in their order.
void add_modes(const std::vector<Resonance>& peaks, const FittedLines& lines, ModalFit& fit) {
  std::vector<std::string> left_out;
  std::vector<std::string> turned;
  for (const Resonance& resonance : peaks) {
    const auto& [hz, damping, peak, error] = resonance;
    const bool is_minor = height_of(resonance) < kMinorPeak * height_of(peaks.front());
    const std::string text = fmt::format("{:.0f}° at {:.5g} Hz", turn_deg(resonance), hz);
    if (turn_deg(resonance) > kMostTurnDeg) {
      if (!is_minor)
        deny_direct(fit, "a peak's phase is wrong by " + text +
                             ". Check the record, the unit and the sensor's delay");
      left_out.push_back(text);
      continue;
    }
    fit.modes.push_back({hz, damping, 1 / (2 * damping * peak.real())});
    if (turn_deg(resonance) > kNotedTurnDeg) turned.push_back(text);
    warn_if_uncertain(resonance, lines, fit);
  }
  if (!left_out.empty())
    fit.notes.push_back(fmt::format("Peaks whose phase is far from a mode's are left out: by {}.",
                                    fmt::join(left_out, ", ")));
  if (!turned.empty())
    fit.notes.push_back(
        fmt::format("The modes are complex: their phase is turned by {}. A scene's modes have no such turn, "
                    "so it is dropped, and counts in the misfit.",
                    fmt::join(turned, ", ")));
}

/// An accelerance that is taken for a receptance, and turned over, has the right peaks but is zero at rest.
void judge_rest(const ModalModel& model, const FittedLines& lines, ModalFit& fit) {
  double at_rest = model.flexibility;
  for (const Resonance& resonance : model.resonances)
    at_rest += 2 * resonance.damping * resonance.peak.real();
  const bool shows_rest = lines.from_hz() < fit.modes.front().frequency_hz / 2;
  if (shows_rest && at_rest < receptance_of(fit.modes, 0).real() / 4)
    deny_direct(fit,
                "it has too little flexibility below its modes. Check that it is not an accelerance with the "
                "unit of a receptance");
}

/// A wrong unit is out by a thousand or more.
void judge_stiffness(ModalFit& fit) {
  const double least = std::ranges::min(fit.modes, {}, &FittedMode::stiffness_n_per_mm).stiffness_n_per_mm;
  if (fit.is_direct && (least < 50 || least > 1e6))
    fit.warnings.push_back(fmt::format(
        "a least stiffness of {:.3g} N/mm is unusual for a cutter or a part: check the unit", least));
}

void judge_misfit(const FittedLines& lines, ModalFit& fit) {
  const Eigen::ArrayXcd fitted = lines.hz.unaryExpr([&](double hz) { return receptance_of(fit.modes, hz); });
  const double size = lines.mm_per_n.matrix().norm();
  fit.misfit = (lines.mm_per_n - fitted).matrix().norm() / size;
  fit.noise = std::sqrt(2 * lines.noise.square().sum()) / size;
  if (fit.misfit > std::hypot(kPoorMisfit, fit.noise))
    fit.warnings.push_back(
        fmt::format("the fit is poor: the modes differ from the FRF by {:.0f}%, where noise explains "
                    "{:.0f}%. Look at the plots before you use them",
                    100 * fit.misfit, 100 * fit.noise));
}

}  // namespace

ModalFit fit_modes(const Frf& frf, const ModalFitOptions& options) {
  check_fit_options(options);
  const Progress progress("fitting modes");
  FittedLines lines = fitted_lines(frf, options.from_hz, options.to_hz);
  ModalFit fit{.modes = {},
               .measured = {},
               .from_hz = lines.from_hz(),
               .to_hz = lines.to_hz(),
               .notes = frf.notes,
               .warnings = frf.warnings};
  if (fit.from_hz > std::max(frf.frequency_hz.front(), options.from_hz.value_or(0)) + fit.to_hz / 100)
    fit.notes.push_back(fmt::format(
        "The FRF does not rise towards a mode below {:.5g} Hz, so that part is left out.", fit.from_hz));
  settle_sign(lines, fit);
  fit.measured = {
      frf.name, {lines.hz.begin(), lines.hz.end()}, {lines.mm_per_n.begin(), lines.mm_per_n.end()}};

  const int most = std::max(kUsualMostModes, options.count.value_or(0));
  const ModalModel model = with_errors(best_model(lines, most), lines);
  add_modes(measured_peaks(model, lines, fit), lines, fit);
  if (fit.modes.empty())
    throw InputError(
        fmt::format("{}: {}", frf.name,
                    !fit.is_direct ? fit.warnings.back()
                                   : fmt::format("no mode stands out from the noise between {:g} and {:g} Hz",
                                                 fit.from_hz, fit.to_hz)));
  if (options.count && options.count != std::ssize(fit.modes)) {
    fit.notes.push_back(
        fmt::format("--modes is {}, and the number of modes that stand out from the noise is {}.",
                    *options.count, fit.modes.size()));
    fit.modes.resize(std::min<size_t>(fit.modes.size(), *options.count));
  } else if (!options.count && std::ssize(model.resonances) == most) {
    fit.notes.push_back(fmt::format("The search stopped at {} peaks. A larger --modes lets it go on.", most));
  }
  std::ranges::sort(fit.modes, {}, &FittedMode::frequency_hz);
  judge_rest(model, lines, fit);
  judge_stiffness(fit);
  judge_misfit(lines, fit);
  return fit;
}

std::complex<double> receptance_of(std::span<const FittedMode> modes, double frequency_hz) {
  std::complex<double> sum;
  for (const FittedMode& mode : modes) {
    const double ratio = frequency_hz / mode.frequency_hz;
    sum += 1 / mode.stiffness_n_per_mm / std::complex(1 - ratio * ratio, 2 * mode.damping * ratio);
  }
  return sum;
}

}  // namespace millscape
