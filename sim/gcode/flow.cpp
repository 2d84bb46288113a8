#include "sim/gcode/flow.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/base/progress.h"
#include "sim/gcode/expressions.h"

namespace millscape::gcode {
namespace {

constexpr size_t kMostCalls = 32;

/// The letters that give G65 its #1, #2 and so on.
constexpr std::string_view kArguments = "ABCIJKDEF H M   QRSTUVWXYZ";

class Flow {
 public:
  Flow(const Listing& listing, const std::function<void(const Block&)>& run_block)
      : listing_(listing), statements_(listing.statements()), run_block_(run_block) {}

  void run(int most_lines) {
    const Watcher watcher = Watcher::current();
    for (int count = 0; next_ < statements_.size(); ++count) {
      if (count % 4096 == 0) watcher.check();
      here_ = next_++;
      try {
        if (count == most_lines)
          throw InputError(fmt::format(
              "{} lines have been run, which is the limit; a loop here may have no end", most_lines));
        step(statements_[here_]);
      } catch (const InputError& error) {
        throw listing_.located(error, statements_[here_].line);
      }
    }
    if (!calls_.empty())
      throw listing_.located(InputError("the subprogram that is called here has no M99"),
                             statements_[calls_.back().from].line);
  }

 private:
  using Kind = Statement::Kind;
  using Arguments = std::vector<std::pair<size_t, double>>;
  struct Call {
    size_t from;
    size_t start;
    int rounds_left;
    std::optional<Arguments> arguments;  ///< Without them, it shares its caller's parameters.
  };

  void step(const Statement& statement) {
    const Statement& opener = statements_[statement.opener];
    switch (statement.kind) {
      case Kind::block:
        return run_line(statement);
      case Kind::tape_mark:
        if (has_begun_) next_ = statements_.size();
        return;
      case Kind::program:
        // The main program ends where the next starts.
        if (has_met_program_) next_ = statements_.size();
        has_met_program_ = true;
        return;
      case Kind::sub:
      case Kind::otherwise:
      case Kind::else_if:
      case Kind::leave_loop:
        next_ = opener.closer + 1;
        return;
      case Kind::call:
        return call_by_name(statement);
      case Kind::end_sub:
      case Kind::leave_sub:
        if (!statement.code.empty()) parameters_.set("<_VALUE>", value_of(statement));
        return leave_call();
      case Kind::if_true:
        return choose_branch();
      case Kind::while_true:
        if (value_of(statement) == 0) next_ = statement.closer + 1;
        return;
      case Kind::end_while:
        next_ = statement.opener;
        return;
      case Kind::do_again:
        if (value_of(statement) != 0) next_ = statement.opener;
        return;
      case Kind::repeat:
        rounds_left_[{calls_.size(), here_}] = whole_number(value_of(statement), "the number of repeats");
        [[fallthrough]];
      case Kind::next_round:
        next_ = opener.closer;
        return;
      case Kind::end_repeat:
        if (rounds_left_[{calls_.size(), statement.opener}]-- > 0) next_ = statement.opener + 1;
        return;
      case Kind::end_if:
      case Kind::do_first:
        return;
    }
  }

  [[nodiscard]] double value_of(const Statement& statement) const {
    CodeReader reader(statement.code, parameters_);
    const double value = reader.number();
    if (!reader.rest().empty()) throw InputError("put the whole condition in square brackets");
    return value;
  }

  void choose_branch() {
    const auto is_tested = [](Kind kind) { return kind == Kind::if_true || kind == Kind::else_if; };
    while (is_tested(statements_[here_].kind) && value_of(statements_[here_]) == 0)
      here_ = statements_[here_].branch;
    next_ = here_ + 1;
  }

  void run_line(const Statement& statement) {
    CodeReader reader(statement.code, parameters_);
    has_begun_ = has_begun_ || !statement.code.empty();
    if (reader.takes("IF")) {
      if (reader.number() == 0) return;
      reader.takes("THEN");
    }
    if (reader.takes("GOTO")) {
      next_ = listing_.numbered(whole_number(reader.number(), "a line's number"), here_);
      return;
    }
    const Block block = read_block(reader, statement);
    if (block.has_g(650)) return call_macro(block);
    run_block_(block);
    if (block.is_call()) call_by_number(block, std::nullopt);
    if (block.has_m(99) && block['P']) throw InputError("M99 with a P is not supported");
    if (block.has_m(99)) leave_call();
    if (block.has_m(2) || block.has_m(30)) end();
  }

  /// Parameters are set only once the whole line has been read.
  Block read_block(CodeReader& reader, const Statement& statement) {
    Block block{statement.line, statement.comment};
    std::vector<std::pair<std::string, double>> settings;
    while (!reader.rest().empty()) {
      if (reader.takes("#")) {
        std::string name = reader.parameter_name();
        if (!reader.takes("=")) throw InputError("a parameter must follow a letter, or be set with =");
        settings.emplace_back(std::move(name), reader.expression());
        continue;
      }
      const char letter = reader.letter();
      const std::string_view written = reader.rest();
      // A Fanuc macro leaves out a word that its caller gave no value, where LinuxCNC would take zero.
      const double value = is_in_macro() ? reader.operand() : reader.number();
      if (std::isnan(value)) continue;
      if (letter == 'G') {
        block.g_tenths.push_back(whole_number(10 * value, "ten times a G code"));
      } else if (letter == 'M') {
        block.m_codes.push_back(whole_number(value, "an M code"));
      } else if (block[letter].value_or(value) != value) {
        throw InputError(fmt::format("{} is given twice", letter));
      }
      block[letter] = value;
      if (written.find('.') < written.size() - reader.rest().size()) block.pointed += letter;
    }
    for (const auto& [name, value] : settings) parameters_.set(name, value);
    return block;
  }

  [[nodiscard]] bool is_in_macro() const {
    return std::ranges::any_of(calls_, [&](const Call& call) {
      return call.arguments && statements_[call.from].kind == Kind::block;
    });
  }

  void call_by_name(const Statement& statement) {
    Arguments arguments;
    for (CodeReader reader(statement.code, parameters_); !reader.rest().empty();)
      arguments.emplace_back(arguments.size() + 1, reader.number());
    enter({here_, start_of(statement.label), 1, arguments});
  }

  void call_macro(const Block& block) {
    Arguments arguments;
    for (size_t index = 0; index < kArguments.size(); ++index) {
      if (kArguments[index] != ' ' && block[kArguments[index]])
        arguments.emplace_back(index + 1, *block[kArguments[index]]);
    }
    // Other codes on the line act first.
    Block modes{block.line, block.comment, block.g_tenths};
    std::erase(modes.g_tenths, 650);
    run_block_(modes);
    call_by_number(block, arguments);
  }

  void call_by_number(const Block& block, const std::optional<Arguments>& arguments) {
    if (!block['P']) throw InputError("a call needs the subprogram's number as P");
    if (!arguments && block['Q'])
      throw InputError("controls differ in what they make of a call's Q; give the number of calls as L");
    int number = whole_number(*block['P'], "P");
    int rounds =
        whole_number(block['L'].value_or(arguments ? 1 : block['K'].value_or(1)), "the number of calls");
    // Fanuc also puts the number of calls before the program's four digits.
    if (block.has_m(98) && number > 9999 && !block['L'] && !listing_.subprogram(std::to_string(number))) {
      rounds = number / 10000;
      number %= 10000;
    }
    const size_t start =
        block.has_m(97) ? listing_.numbered(number, here_) : start_of(std::to_string(number));
    if (rounds > 0) enter({here_, start, rounds, arguments});
  }

  size_t start_of(const std::string& label) {
    const auto place = listing_.subprogram(label);
    if (!place)
      throw InputError(fmt::format("the subprogram O{} is not in this file; copy it to the file's end",
                                   shortened(label, kMostQuoted)));
    has_met_program_ = has_met_program_ || statements_[*place].kind == Kind::program;
    return *place + 1;
  }

  void enter(Call call) {
    if (calls_.size() == kMostCalls)
      throw InputError(fmt::format("calls may be nested at most {} deep", kMostCalls));
    if (call.arguments) {
      parameters_.open_scope();
      for (const auto& [number, value] : *call.arguments) parameters_.set(std::to_string(number), value);
    }
    next_ = call.start;
    has_called_ = true;
    calls_.push_back(std::move(call));
  }

  /// In the main program, M99 would start it again for the next part.
  void leave_call() {
    if (!has_called_ && statements_.back().program != statements_[here_].program)
      throw InputError(
          "the file's first program ends as a subprogram does; put the main one first, and end it with M30");
    if (calls_.empty()) return end();
    Call call = std::move(calls_.back());
    calls_.pop_back();
    if (call.arguments) parameters_.close_scope();
    next_ = call.from + 1;
    if (--call.rounds_left > 0) enter(std::move(call));
  }

  void end() {
    calls_.clear();
    next_ = statements_.size();
  }

  const Listing& listing_;
  const std::vector<Statement>& statements_;
  const std::function<void(const Block&)>& run_block_;
  Parameters parameters_;
  size_t here_ = 0;
  size_t next_ = 0;
  bool has_begun_ = false;
  bool has_called_ = false;
  bool has_met_program_ = false;
  std::vector<Call> calls_;
  std::map<std::pair<size_t, size_t>, int> rounds_left_;  ///< By the depth of calls and the repeat's place.
};

}  // namespace

void follow(const Listing& listing, int most_lines, const std::function<void(const Block&)>& run_block) {
  Flow(listing, run_block).run(most_lines);
}

}  // namespace millscape::gcode
