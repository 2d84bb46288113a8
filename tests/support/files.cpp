#include "tests/support/files.h"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace millscape::test {

namespace fs = std::filesystem;

fs::path source(const fs::path& name) { return MILLSCAPE_SOURCE / name; }

std::string contents(const fs::path& path) {
  EXPECT_TRUE(fs::exists(path)) << path;
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

Scratch::Scratch() {
  std::string pattern = fs::temp_directory_path() / "millscape фреза XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::system_error(errno, std::generic_category(), pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

fs::path Scratch::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ / name, std::ios::binary) << text;
  return folder_ / name;
}

std::string shell_word(const std::string& word) {
  std::string text = "'";
  for (const char letter : word) text += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
  return text + "'";
}

Ran shell(const std::string& line) {
  const Scratch scratch;
  // NOLINTBEGIN(bugprone-command-processor): to run a line as a user would is its job.
  const int status =
      std::system(fmt::format("unset DISPLAY; ({}) >{} 2>{}", line, shell_word((scratch / "out").string()),
                              shell_word((scratch / "err").string()))
                      .c_str());
  // NOLINTEND(bugprone-command-processor)
  return {WEXITSTATUS(status), contents(scratch / "out"), contents(scratch / "err")};
}

std::string command_line(const std::vector<std::string>& arguments) {
  std::string line = shell_word(MILLSCAPE_PROGRAM);
  for (const std::string& argument : arguments) line += " " + shell_word(argument);
  return line;
}

Ran millscape(const std::vector<std::string>& arguments) { return shell(command_line(arguments)); }

}  // namespace millscape::test
