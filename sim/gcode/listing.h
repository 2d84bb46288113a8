#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/error.h"

namespace millscape::gcode {

/// A line that is not blank. Fanuc's WHILE … DO and END are of the same kinds as LinuxCNC's while and
/// endwhile.
struct Statement {
  enum class Kind {
    block,
    tape_mark,  ///< A per cent sign.
    program,    ///< An O and a number alone.
    sub,
    end_sub,
    call,
    leave_sub,
    if_true,
    else_if,
    otherwise,
    end_if,
    while_true,
    end_while,
    do_first,
    do_again,  ///< The while that ends a do.
    repeat,
    end_repeat,
    leave_loop,
    next_round
  };

  Kind kind = Kind::block;
  int line = 0;
  std::string label{};  ///< Of an O word, with no leading zeros.
  std::string code{};   ///< What follows the line's number and any keyword: in capitals, with no spaces.
  std::string comment{};
  size_t program = 0;  ///< Where the program that holds it starts.
  size_t opener = 0;   ///< The start of the construct that it belongs to.
  size_t closer = 0;   ///< Of an opener: its construct's end.
  size_t branch = 0;   ///< Of an if or an elseif: what is tried next.
};

/// A program's text, with its constructs matched up. Places are indices of `statements`.
class Listing {
 public:
  /// Throws InputError.
  Listing(std::string_view text, std::string name);

  [[nodiscard]] const std::vector<Statement>& statements() const { return statements_; }
  [[nodiscard]] std::optional<size_t> subprogram(const std::string& label) const;
  /// The next line with this N number in the same program, or else the first. Throws InputError.
  [[nodiscard]] size_t numbered(int number, size_t from) const;
  /// With the file and the line before its message.
  [[nodiscard]] InputError located(const InputError& error, int line) const;

 private:
  void add(std::string_view text, int line);
  void link(Statement& statement);

  std::string name_;
  std::vector<Statement> statements_;
  std::vector<size_t> open_;
  std::multimap<std::string, size_t> subprograms_;
  std::map<std::pair<size_t, int>, std::vector<size_t>> numbers_;
};

}  // namespace millscape::gcode
