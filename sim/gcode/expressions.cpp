#include "sim/gcode/expressions.h"

#include <fmt/core.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "profiles/cutter.h"
#include "sim/base/error.h"
#include "sim/base/number.h"

namespace millscape::gcode {
namespace {

constexpr int kLastLocal = 33;
constexpr int kMostNesting = 64;

bool is_local(const std::string& name) {
  return name.starts_with('<') ? !name.starts_with("<_") : *parse_number(name) <= kLastLocal;
}

double given(double value) {
  if (std::isnan(value)) throw InputError("a parameter is used here before it has a value");
  return value;
}

double finite(double value, std::string_view operation) {
  if (!std::isfinite(value)) throw InputError(fmt::format("'{}' has no result for these values", operation));
  return value;
}

double truth(bool holds) { return holds ? 1 : 0; }
bool are_equal(double a, double b) { return std::abs(a - b) < 1e-6 || (std::isnan(a) && std::isnan(b)); }

/// For what Fanuc and LinuxCNC work out differently, outside the values on which they agree.
double agreed(double value, bool agree, std::string_view difference) {
  if (!agree) throw InputError(fmt::format("controls differ in what they make of {}", difference));
  return value;
}

double logical(bool holds, double a, double b) {
  return agreed(truth(holds), a * (a - 1) == 0 && b * (b - 1) == 0, "AND, OR and XOR, except of 0 and 1");
}

double to_whole(double whole, double value) {
  return agreed(whole, value >= 0 || whole == value, "FIX and FUP of a negative number");
}

struct Operator {
  std::string_view name;
  int rank;
  double (*apply)(double, double);
};

constexpr auto kOperators = std::to_array<Operator>({
    {"**", 4, [](double a, double b) { return std::pow(a, b); }},
    {"*", 3, [](double a, double b) { return a * b; }},
    {"/", 3, [](double a, double b) { return a / b; }},
    {"MOD", 3,
     [](double a, double b) { return agreed(std::fmod(a, b), a >= 0, "MOD of a negative number"); }},
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"EQ", 1, [](double a, double b) { return truth(are_equal(a, b)); }},
    {"NE", 1, [](double a, double b) { return truth(!are_equal(a, b)); }},
    {"GT", 1, [](double a, double b) { return truth(a > b); }},
    {"GE", 1, [](double a, double b) { return truth(a > b || are_equal(a, b)); }},
    {"LT", 1, [](double a, double b) { return truth(a < b); }},
    {"LE", 1, [](double a, double b) { return truth(a < b || are_equal(a, b)); }},
    {"AND", 0, [](double a, double b) { return logical(a != 0 && b != 0, a, b); }},
    {"OR", 0, [](double a, double b) { return logical(a != 0 || b != 0, a, b); }},
    {"XOR", 0, [](double a, double b) { return logical(a != b, a, b); }},
});

constexpr auto kFunctions = std::to_array<std::pair<std::string_view, double (*)(double)>>({
    {"ABS", [](double x) { return std::abs(x); }},
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"EXP", [](double x) { return std::exp(x); }},
    {"LN", [](double x) { return std::log(x); }},
    {"SIN", [](double x) { return std::sin(radians(x)); }},
    {"COS", [](double x) { return std::cos(radians(x)); }},
    {"TAN", [](double x) { return std::tan(radians(x)); }},
    {"ASIN", [](double x) { return degrees(std::asin(x)); }},
    {"ACOS", [](double x) { return degrees(std::acos(x)); }},
    {"ROUND", [](double x) { return std::round(x); }},
    {"FIX", [](double x) { return to_whole(std::floor(x), x); }},
    {"FUP", [](double x) { return to_whole(std::ceil(x), x); }},
});

}  // namespace

double Parameters::get(const std::string& name) const {
  const auto& scope = is_local(name) ? scopes_.back() : scopes_.front();
  if (const auto found = scope.find(name); found != scope.end()) return found->second;
  if (is_local(name) && !name.starts_with('<')) return std::numeric_limits<double>::quiet_NaN();
  throw InputError(fmt::format("the program has not set #{}, and the control's own value is not known",
                               shortened(name, kMostQuoted)));
}

void Parameters::set(const std::string& name, double value) {
  const double number = parse_number(name).value_or(1);
  if (number == 3000) throw InputError("the program stops here with an alarm");
  if (number == 0 || number > 5000)
    throw InputError(fmt::format("#{} is the control's own, and what setting it does is not known", name));
  (is_local(name) ? scopes_.back() : scopes_.front())[name] = value;
}

bool CodeReader::takes(std::string_view letters) {
  if (!rest_.starts_with(letters)) return false;
  rest_.remove_prefix(letters.size());
  return true;
}

char CodeReader::letter() {
  const std::string_view word = rest_;
  if (word.size() < 2 || word[0] < 'A' || word[0] > 'Z') refuse_rest();
  rest_.remove_prefix(1);
  return word[0];
}

double CodeReader::number() { return given(operand()); }

double CodeReader::expression(int least_rank) {
  double value = operand();
  for (;;) {
    const auto* found =
        std::ranges::find_if(kOperators, [&](const Operator& one) { return rest_.starts_with(one.name); });
    if (found == kOperators.end() || found->rank < least_rank) return value;
    takes(found->name);
    const double other = expression(found->rank + 1);
    const bool takes_vacant = found->name == "EQ" || found->name == "NE";
    value = finite(takes_vacant ? found->apply(value, other) : found->apply(given(value), given(other)),
                   found->name);
  }
}

std::string CodeReader::parameter_name() {
  if (!rest_.starts_with('<')) return std::to_string(whole_number(number(), "a parameter's number"));
  const size_t end = rest_.find('>');
  if (end == std::string_view::npos) refuse_rest();
  const std::string_view name = rest_.substr(0, end + 1);
  takes(name);
  return std::string(name);
}

double CodeReader::operand() {
  if (++depth_ > kMostNesting)
    throw InputError(fmt::format("an expression may be nested at most {} deep", kMostNesting));
  double value = 0;
  if (rest_.starts_with('[')) {
    value = bracketed();
  } else if (takes("#")) {
    value = parameters_.get(parameter_name());
  } else if (takes("-")) {
    value = -number();
  } else if (takes("+")) {
    value = number();
  } else if (const auto result = function()) {
    value = *result;
  } else {
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(".0123456789"));
    const auto [end, fault] = std::from_chars(digits.begin(), digits.end(), value);
    if (fault != std::errc() || end != digits.end()) refuse_rest();
    takes(digits);
  }
  --depth_;
  return value;
}

double CodeReader::bracketed() {
  if (!takes("[")) refuse_rest();
  const double value = expression();
  if (!takes("]")) refuse_rest();
  return value;
}

std::optional<double> CodeReader::function() {
  if (rest_.empty() || rest_[0] < 'A') return std::nullopt;
  if (takes("ATAN")) {
    const double rise = given(bracketed());
    const bool has_run = rest_.starts_with("/[") && takes("/");
    return degrees(std::atan2(rise, has_run ? given(bracketed()) : 1));
  }
  for (const auto& [name, apply] : kFunctions) {
    if (takes(name)) return finite(apply(given(bracketed())), name);
  }
  return std::nullopt;
}

void CodeReader::refuse_rest() const {
  throw InputError(rest_.empty()
                       ? "the line ends too soon"
                       : fmt::format("this is not G-code from '{}' on", shortened(rest_, kMostQuoted)));
}

int whole_number(double value, std::string_view what, int most) {
  const double whole = std::round(value);
  if (!(std::abs(value - whole) < 1e-4 && whole >= 0 && whole <= most))
    throw InputError(fmt::format("{} must be a whole number from 0 to {}, but is {:g}", what, most, value));
  return static_cast<int>(whole);
}

}  // namespace millscape::gcode
