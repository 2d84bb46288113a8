#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace millscape::gcode {

/// By their names: a number, or a word in angle brackets. As on a Fanuc, one of #0 to #33 that has not been
/// set is *vacant*, which is NaN here. It can only be copied or compared.
class Parameters {
 public:
  /// Both throw InputError for a parameter whose value is the control's.
  [[nodiscard]] double get(const std::string& name) const;
  void set(const std::string& name, double value);

  /// A call's own #1 to #33, and its names that start with no underscore.
  void open_scope() { scopes_.emplace_back(); }
  void close_scope() { scopes_.pop_back(); }

 private:
  std::vector<std::map<std::string, double>> scopes_{2};  ///< The first is global.
};

/// Reads a line's code, which is in capitals and has no spaces. Throws InputError.
class CodeReader {
 public:
  CodeReader(std::string_view code, const Parameters& parameters) : rest_(code), parameters_(parameters) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }
  /// Passes these letters, if they come next.
  bool takes(std::string_view letters);
  char letter();
  /// What may follow a word's letter: a number, a parameter, a function or brackets.
  double operand();
  /// The same, but never vacant.
  double number();
  /// With operators that need no brackets round them, as after an equals sign.
  double expression(int least_rank = 0);
  /// What follows a #.
  std::string parameter_name();

 private:
  double bracketed();
  std::optional<double> function();
  [[noreturn]] void refuse_rest() const;

  std::string_view rest_;
  const Parameters& parameters_;
  int depth_ = 0;
};

/// Throws InputError, naming `what`, unless the value is a whole number from 0 to `most`.
int whole_number(double value, std::string_view what, int most = 99'999'999);

}  // namespace millscape::gcode
