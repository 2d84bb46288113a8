#include "sim/gcode/tool_comments.h"

#include <regex>

#include "sim/base/number.h"
#include "sim/gcode/block.h"

namespace millscape::gcode {
namespace {

constexpr size_t kLongestComment = 300;

/// The numbers in the groups of a pattern's first match, in any letter case. A # stands for a decimal.
class Pattern {
 public:
  explicit Pattern(const std::string& text)
      : regex_(std::regex_replace(text, std::regex("#"), R"((\d{1,6}\.?\d*|\.\d+))"), std::regex::icase) {}

  [[nodiscard]] std::vector<double> numbers_in(std::string_view text) const {
    std::vector<double> numbers;
    std::cmatch match;
    if (text.size() > kLongestComment || !std::regex_search(text.begin(), text.end(), match, regex_))
      return numbers;
    for (size_t group = 1; group < match.size(); ++group) {
      if (const auto number = parse_number(match.str(group))) numbers.push_back(*number);
    }
    return numbers;
  }

  [[nodiscard]] std::optional<double> length_in(std::string_view text, double mm_per_unit) const {
    const std::vector<double> numbers = numbers_in(text);
    return numbers.empty() ? std::nullopt : std::optional(numbers.front() * mm_per_unit);
  }

 private:
  std::regex regex_;
};

/// Mastercam's names start with the size, in the tool's own unit.
ProgramTool from_name(std::string_view name, double mm_per_unit) {
  static const Pattern fraction(R"re(^(?:(\d)[- ])?(\d?[13579])/(2|4|8|16|32|64)"? +[A-Z])re");
  static const Pattern inches(R"(^# *(?:"|INCH))");
  static const Pattern millimetres("^# *MM");
  static const Pattern bare("^# +(?:FLAT|BALL|BULL|FACE|END|DRILL|SPOT)");
  static const Pattern radius("# +RAD");
  ProgramTool tool{.description = std::string(name)};
  double unit = mm_per_unit;
  if (const std::vector<double> parts = fraction.numbers_in(name); !parts.empty()) {
    unit = kInch;
    tool.diameter = kInch * ((parts.size() > 2 ? parts[0] : 0) + parts[parts.size() - 2] / parts.back());
  } else if (const auto imperial = inches.length_in(name, kInch)) {
    unit = kInch;
    tool.diameter = imperial;
  } else if (const auto metric = millimetres.length_in(name, 1)) {
    unit = 1;
    tool.diameter = metric;
  } else if (const auto size = bare.length_in(name, 1); size && (*size < 1) == (mm_per_unit == kInch)) {
    // Otherwise, as with "6. FLAT ENDMILL" in a program in inches, the tool may well have the other unit.
    tool.diameter = *size * mm_per_unit;
  } else if (size) {
    tool.likely_diameter = *size * (*size < (mm_per_unit == kInch ? 3 : 0.2) ? kInch : 1);
  }
  const std::string words = lower_case(name);
  if (tool.diameter && words.find("ball") != std::string::npos) {
    tool.corner_radius = *tool.diameter / 2;
  } else if (words.find("flat") != std::string::npos) {
    tool.corner_radius = 0;
  } else if (tool.diameter) {
    tool.corner_radius = radius.length_in(name, unit);
  }
  return tool;
}

}  // namespace

std::map<int, ProgramTool> tools_in_comments(const Listing& listing, double mm_per_unit) {
  static const Pattern number(R"(^T(\d{1,6}) *(?:\||D=))");
  static const Pattern diameter(R"((?:\bD=|DIA\. *- *)#)");
  static const Pattern corner(R"(\bCR=#)");
  static const Pattern taper(R"(\bTAPER=#)");
  std::map<int, ProgramTool> tools;
  for (const Statement& statement : listing.statements()) {
    const std::string_view comment = trimmed(statement.comment);
    const std::vector<double> found =
        comment.starts_with('T') ? number.numbers_in(comment) : std::vector<double>();
    if (found.empty()) continue;
    const std::vector<std::string_view> fields = split(comment, '|');
    const size_t dash = comment.rfind(" - ");
    ProgramTool tool = fields.size() > 1
                           ? from_name(trimmed(fields[1]), mm_per_unit)
                           : ProgramTool{.description = std::string(
                                             dash == std::string_view::npos ? "" : comment.substr(dash + 3))};
    tool.number = static_cast<int>(found.front());
    if (const auto stated = diameter.length_in(comment, mm_per_unit)) tool.diameter = stated;
    if (const auto stated = corner.length_in(comment, mm_per_unit)) tool.corner_radius = stated;
    tool.taper_deg = taper.length_in(comment, 1);
    tools.try_emplace(*tool.number, std::move(tool));
  }
  return tools;
}

std::optional<double> diameter_in(std::string_view description, double mm_per_unit) {
  static const Pattern millimetres(R"(# *MM\b)");
  static const Pattern labelled(R"((?:\bDIA(?:METER)?(?:\.(?=\d+\.| ))?|\bD|Ø) *[=:]? *#)");
  const auto metric = millimetres.length_in(description, 1);
  return metric ? metric : labelled.length_in(description, mm_per_unit);
}

std::optional<int> tool_changed_in(std::string_view comment) {
  static const Pattern change(R"(^(?:M0?6 *T(\d{1,6})|T(\d{1,6}) *M0?6)\b)");
  const std::vector<double> found =
      comment.empty() ? std::vector<double>() : change.numbers_in(trimmed(comment));
  return found.empty() ? std::nullopt : std::optional(static_cast<int>(found.front()));
}

}  // namespace millscape::gcode
