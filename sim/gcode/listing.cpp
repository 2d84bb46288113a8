#include "sim/gcode/listing.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "sim/base/number.h"

namespace millscape::gcode {
namespace {

using Step = Statement::Kind;

constexpr size_t kMostOpen = 64;

struct Keyword {
  std::string_view word;
  Step kind;
  std::optional<Step> opener{};
  bool closes = false;
};

// A word stands before those that it starts with.
constexpr auto kKeywords = std::to_array<Keyword>({{"SUB", Step::sub},
                                                   {"ENDSUB", Step::end_sub, Step::sub, true},
                                                   {"CALL", Step::call},
                                                   {"RETURN", Step::leave_sub, Step::sub},
                                                   {"IF", Step::if_true},
                                                   {"ELSEIF", Step::else_if, Step::if_true},
                                                   {"ELSE", Step::otherwise, Step::if_true},
                                                   {"ENDIF", Step::end_if, Step::if_true, true},
                                                   {"WHILE", Step::while_true},
                                                   {"WHILE", Step::do_again, Step::do_first, true},
                                                   {"ENDWHILE", Step::end_while, Step::while_true, true},
                                                   {"DO", Step::do_first},
                                                   {"REPEAT", Step::repeat},
                                                   {"ENDREPEAT", Step::end_repeat, Step::repeat, true},
                                                   {"BREAK", Step::leave_loop},
                                                   {"CONTINUE", Step::next_round}});

char capital(char letter) {
  return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
}

/// Comments may be nested, and one that is never closed ends with its line.
Statement without_comments(std::string_view text, int line) {
  Statement statement{.line = line};
  int depth = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == ';' && depth == 0) {
      statement.comment += text.substr(at + 1);
      break;
    }
    if (letter == '(') ++depth;
    if (depth > 0) {
      if (letter == ')') --depth;
      if (depth > (letter == '(' ? 1 : 0)) statement.comment += letter;
    } else if (text.substr(at).starts_with("\u00A0")) {
      ++at;
    } else if (letter != ' ' && letter != '\t' && letter != '\f') {
      statement.code += capital(letter);
    }
  }
  if (depth > 0 && text.find(')') != std::string_view::npos && !trimmed(text).ends_with(')'))
    throw InputError("the brackets of this comment do not pair up, so it is not clear where it ends");
  return statement;
}

/// Takes the digits from the start of some code.
std::string take_label(std::string& code, size_t from) {
  const size_t end = std::min(code.find_first_not_of("0123456789", from), code.size());
  const size_t start = std::min(code.find_first_not_of('0', from), end - 1);
  std::string digits = end > from ? code.substr(start, end - start) : "";
  code.erase(0, end);
  return digits;
}

void read_o_word(Statement& statement) {
  std::string& code = statement.code;
  if (const size_t end = code.find('>'); code[1] == '<' && end != std::string::npos) {
    statement.label = code.substr(1, end);
    code.erase(0, end + 1);
  } else {
    statement.label = take_label(code, 1);
  }
  const auto* keyword =
      std::ranges::find_if(kKeywords, [&](const Keyword& one) { return code.starts_with(one.word); });
  if (statement.label.empty() || (keyword == kKeywords.end() && !code.empty()))
    throw InputError(
        "an O must be followed by a number or a <name>, and then by nothing or a word such as sub");
  statement.kind = code.empty() ? Step::program : keyword->kind;
  if (!code.empty()) code.erase(0, keyword->word.size());
}

void read_keyword(Statement& statement) {
  std::string& code = statement.code;
  const size_t loop = code.rfind("DO");
  if (code.starts_with('%')) {
    statement.kind = Step::tape_mark;
  } else if (code.starts_with('O') || code.starts_with(':')) {
    read_o_word(statement);
  } else if (loop == 0 || (code.starts_with("WHILE") && loop != std::string::npos)) {
    statement.kind = Step::while_true;
    statement.label = code.substr(loop);
    code = loop == 0 ? "1" : code.substr(5, loop - 5);
  } else if (code.starts_with("END")) {
    statement.kind = Step::end_while;
    statement.label = "DO" + code.substr(3);
  }
}

}  // namespace

Listing::Listing(std::string_view text, std::string name) : name_(std::move(name)) {
  int line = 0;
  for (const std::string_view words : split(text, '\n')) {
    try {
      add(words, ++line);
    } catch (const InputError& error) {
      throw located(error, line);
    }
  }
  if (!open_.empty())
    throw located(InputError("what starts here has no end"), statements_[open_.back()].line);
}

void Listing::add(std::string_view text, int line) {
  Statement statement = without_comments(text, line);
  std::string& code = statement.code;
  if (code.empty() && statement.comment.empty()) return;
  // A control passes over such a line only while its block-delete switch is on.
  if (code.starts_with('/')) take_label(code, 1);
  const auto number = code.starts_with('N') ? parse_number(take_label(code, 1)) : 0;
  if (!number) throw InputError("an N must be followed by the line's number");
  read_keyword(statement);
  const size_t place = statements_.size();
  statement.program = statement.kind == Step::program || place == 0 ? place : statements_.back().program;
  if (*number > 0 && *number < 1e9) numbers_[{statement.program, static_cast<int>(*number)}].push_back(place);
  if (statement.kind == Step::program || statement.kind == Step::sub)
    subprograms_.emplace(statement.label, place);
  link(statement);
  statements_.push_back(std::move(statement));
}

void Listing::link(Statement& statement) {
  const size_t place = statements_.size();
  const auto found = std::find_if(open_.rbegin(), open_.rend(), [&](size_t opener) {
    return statements_[opener].label == statement.label;
  });
  Statement* opener = found == open_.rend() ? nullptr : &statements_[statement.opener = *found];
  const auto is_in = [&](Step kind) { return opener != nullptr && opener->kind == kind; };
  if (statement.kind == Step::while_true && is_in(Step::do_first)) statement.kind = Step::do_again;
  const auto* keyword = std::ranges::find(kKeywords, statement.kind, &Keyword::kind);
  if (keyword == kKeywords.end() || statement.kind == Step::call) return;
  if (statement.kind == Step::leave_loop || statement.kind == Step::next_round) {
    if (!is_in(Step::while_true) && !is_in(Step::do_first) && !is_in(Step::repeat))
      throw InputError("this lies in no loop that has its number");
  } else if (!keyword->opener) {
    if (open_.size() == kMostOpen)
      throw InputError(fmt::format("loops and branches may be nested at most {} deep", kMostOpen));
    statement.opener = place;
    open_.push_back(place);
  } else if (!is_in(*keyword->opener) || (statement.kind != Step::leave_sub && found != open_.rbegin())) {
    throw InputError("this does not match the loop, branch or subprogram that was last begun");
  } else {
    // Until its construct ends, an opener's `closer` is the latest branch.
    if (opener->kind == Step::if_true) statements_[std::max(opener->closer, *found)].branch = place;
    opener->closer = place;
    if (keyword->closes) open_.pop_back();
  }
}

std::optional<size_t> Listing::subprogram(const std::string& label) const {
  if (subprograms_.count(label) > 1)
    throw InputError(fmt::format("the file has more than one O{}", shortened(label, kMostQuoted)));
  const auto found = subprograms_.find(label);
  return found == subprograms_.end() ? std::nullopt : std::optional(found->second);
}

size_t Listing::numbered(int number, size_t from) const {
  const auto found = numbers_.find({statements_[from].program, number});
  if (found == numbers_.end()) throw InputError(fmt::format("this program has no line N{}", number));
  const auto next = std::ranges::upper_bound(found->second, from);
  return next == found->second.end() ? found->second.front() : *next;
}

InputError Listing::located(const InputError& error, int line) const {
  return {fmt::format("{}:{}: {}", name_, line, error.what()), {"", name_, line}};
}

}  // namespace millscape::gcode
