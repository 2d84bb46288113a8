#include "viz/web/frf_plots.h"

namespace millscape {
namespace {

/// Of one figure of a receptance in µm/N.
Plot frf_plot(const ModalFit& fit, std::string title, Plot::Axis axis, double (*part)(std::complex<double>)) {
  std::vector<Vec2> measured;
  std::vector<Vec2> fitted;
  for (size_t line = 0; line < fit.measured.frequency_hz.size(); ++line) {
    const double hz = fit.measured.frequency_hz[line];
    measured.emplace_back(hz, part(1000.0 * fit.measured.mm_per_n[line]));
    fitted.emplace_back(hz, part(1000.0 * receptance_of(fit.modes, hz)));
  }
  Plot plot{std::move(title), {"Frequency (Hz)"}, std::move(axis)};
  plot.add("Measured", std::move(measured)).add("Fitted modes", std::move(fitted), Plot::Style::dashed);
  return plot;
}

/// From −270° to 90°, so that noise about 0° or −180° does not wrap round.
double phase_deg(std::complex<double> value) {
  return degrees(std::arg(value * std::complex(0.0, 1.0))) - 90;
}

}  // namespace

std::vector<Plot> frf_plots(const ModalFit& fit) {
  using Value = std::complex<double>;
  return {frf_plot(fit, "Real part", {"Receptance (µm/N)"}, [](Value value) { return value.real(); }),
          frf_plot(fit, "Imaginary part", {"Receptance (µm/N)"}, [](Value value) { return value.imag(); }),
          frf_plot(fit, "Magnitude", {"Receptance (µm/N)"}, [](Value value) { return std::abs(value); }),
          frf_plot(fit, "Phase", {"Phase (°)"}, phase_deg)};
}

}  // namespace millscape
