#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace millscape::gcode {

constexpr double kInch = 25.4;

inline bool is_among(int code, std::initializer_list<int> codes) {
  return std::ranges::count(codes, code) > 0;
}

/// One line's words, with their values worked out.
struct Block {
  int line = 0;
  std::string_view comment;
  std::vector<int> g_tenths{};  ///< G90.1 is 901.
  std::vector<int> m_codes{};
  std::array<std::optional<double>, 26> words{};
  std::string pointed{};  ///< The letters whose values are written with a decimal point.

  std::optional<double>& operator[](char letter) { return words.at(letter - 'A'); }
  const std::optional<double>& operator[](char letter) const { return words.at(letter - 'A'); }
  [[nodiscard]] bool has_any(std::string_view letters) const {
    return std::ranges::any_of(letters, [&](char letter) { return (*this)[letter].has_value(); });
  }
  [[nodiscard]] bool has_point(char letter) const { return pointed.find(letter) != std::string::npos; }
  /// Whether its P, L and K are for a subprogram.
  [[nodiscard]] bool is_call() const { return has_m(97) || has_m(98); }
  /// Whether its P is for a call, a dwell, a work offset or the path's smoothness, and not for its move.
  [[nodiscard]] bool has_other_p() const {
    return is_call() || std::ranges::any_of(g_tenths, [](int code) {
             return is_among(code, {40, 541, 640, 1540, 1870});
           });
  }
  [[nodiscard]] bool has_g(int tenths) const { return std::ranges::count(g_tenths, tenths) > 0; }
  [[nodiscard]] bool has_m(int code) const { return std::ranges::count(m_codes, code) > 0; }
};

}  // namespace millscape::gcode
