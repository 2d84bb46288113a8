#include "sim/scene/toml_text.h"

#include <fmt/core.h>

#include <regex>
#include <utility>
#include <vector>

#include "sim/io/error.h"
#include "sim/io/text.h"

namespace millscape {
namespace {

std::string advice_on(const std::string& line) {
  static const std::vector<std::pair<std::regex, const char*>> slips{
      {std::regex("\u00A0"), "It holds a no-break space: type its spaces anew."},
      {std::regex("\u2018|\u2019|\u201C|\u201D|\u201E"), "Use straight quotes, not curly ones."},
      {std::regex(R"("[^"]*\\)"), "Write a path with / between its folders."},
      {std::regex(R"(^\s*[^\s=\[\]0-9"+-][^=]*$)"),
       "Write KEY = VALUE, or start a title or a comment with #."},
      {std::regex(R"([0-9],[0-9]|;|=[^\[]*,)"),
       "Write decimals with a point, and lists in square brackets with commas."},
      {std::regex(R"(=[^"']*[0-9]\s*[^\s0-9.,\]"'eE+-])"),
       R"(Put a length with its unit in quotes, as in "98 um".)"},
      {std::regex(R"(=\s*[A-Za-z])"), R"(Put a word in quotes, as in "NR".)"}};
  const std::string code = line.substr(0, line.find('#'));
  for (const auto& [pattern, advice] : slips) {
    if (std::regex_search(code, pattern)) return std::string("\n") + advice;
  }
  return "";
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& file) {
  try {
    return toml::parse(text, file);
  } catch (const toml::parse_error& error) {
    const size_t number = error.source().begin.line;
    const auto lines = split(text, '\n');
    const std::string line(number >= 1 && number <= lines.size() ? lines[number - 1].substr(0, 200) : "");
    throw InputError(fmt::format("{}:{}: this is not TOML: {}\n  {}{}", file, number, error.description(),
                                 trimmed(line), advice_on(line)));
  }
}

}  // namespace millscape
