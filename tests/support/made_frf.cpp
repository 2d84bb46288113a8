#include "tests/support/made_frf.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numbers>

#include "sim/files/bytes.h"

namespace millscape::test {
namespace {

std::string uff_number(double value, bool is_double, int byte_order) {
  // With a seventh decimal, single numbers touch whatever their sign.
  if (byte_order == 0)
    return is_double ? fmt::format("{:20.12E}", value)
                     : fmt::format("{:13.{}E}", value, std::signbit(value) ? 6 : 7);
  std::string bytes = is_double ? bytes_of(value) : bytes_of(static_cast<float>(value));
  if (byte_order == 2) std::ranges::reverse(bytes);
  return bytes;
}

std::string uff_values(const MadeUff& uff, const Modes& modes, double step_hz) {
  const int points_per_line = uff.is_even ? (uff.is_double ? 2 : 3) : (uff.is_double ? 1 : 2);
  std::string values;
  for (int i = 0; i < uff.count; ++i) {
    const double hz = step_hz * i + (uff.is_even ? 0 : i % 3);
    const std::complex<double> value = uff.per_si_unit * response_of(modes, hz, uff.order);
    if (!uff.is_even) values += uff_number(hz, false, uff.byte_order);
    for (const double part : {value.real(), value.imag()})
      values += uff_number(part, uff.is_double, uff.byte_order);
    if (uff.byte_order == 0 && ((i + 1) % points_per_line == 0 || i + 1 == uff.count)) values += '\n';
  }
  return values;
}

}  // namespace

std::complex<double> response_of(const Modes& modes, double hz, int order) {
  const std::complex<double> s(0, 2 * std::numbers::pi * hz);
  std::complex<double> sum;
  for (const FittedMode& mode : modes) {
    const double spring = 1000 * mode.stiffness_n_per_mm;
    const double omega = 2 * std::numbers::pi * mode.frequency_hz;
    const double mass = spring / (omega * omega);
    sum += 1.0 / (mass * s * s + 2 * mode.damping * mass * omega * s + spring);
  }
  for (int i = 0; i < order; ++i) sum *= s;
  return sum;
}

Frf made_frf(const Modes& modes, double step_hz, double to_hz) {
  Frf frf{"made", {}, {}};
  for (int i = 1; i * step_hz <= to_hz; ++i) {
    frf.frequency_hz.push_back(i * step_hz);
    frf.mm_per_n.push_back(1000.0 * response_of(modes, i * step_hz));
  }
  return frf;
}

std::complex<double> complex_noise(Dice& dice) {
  const double size = std::sqrt(-2 * std::log(1 - dice.between(0, 1)));
  return std::polar(size, dice.between(0, 2 * std::numbers::pi));
}

std::string MadeUff::bytes(const Modes& modes) const {
  constexpr std::array kMotionTypes{8, 11, 12};
  const double step_hz = 3000.0 / (count - 1);
  const std::string values = uff_values(*this, modes, step_hz);
  const auto axis = [](int type, const std::string& name, const std::string& unit) {
    return fmt::format("{:10}{:5}{:5}{:5} {:20} {:20}\n", type, 0, 0, 0, name, unit);
  };
  std::string text = "    -1\n    58";
  if (byte_order != 0)
    text +=
        fmt::format("b{:6}{:6}{:12}{:12}{:6}{:6}{:12}{:12}", byte_order, 2, 11, values.size(), 0, 0, 0, 0);
  text += "\nA tap test\nNONE\nNONE\nNONE\nNONE\n";
  text += fmt::format("{:5}{:10}{:5}{:10} {:10}{:10}{:4} {:10}{:10}{:4}\n", function_type, 1, 1, 0, "NONE", 7,
                      response_direction, "NONE", 7, force_direction);
  text += fmt::format("{:10}{:10}{:10}{:13.5E}{:13.5E}{:13.5E}\n", is_double ? 6 : 5, count, is_even ? 1 : 0,
                      0.0, is_even ? step_hz : 0, 0.0);
  return text + axis(18, "Frequency", "Hz") + axis(kMotionTypes[order], label, motion_unit) +
         axis(13, "NONE", force_unit) + axis(0, "NONE", "NONE") + values + "    -1\n";
}

}  // namespace millscape::test
