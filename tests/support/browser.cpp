#include "tests/support/browser.h"

#include <fmt/core.h>
#include <unistd.h>

#include "tests/support/files.h"

namespace millscape::test {

std::string browse(const std::filesystem::path& page, const std::vector<std::string>& flags) {
  const Scratch profile;
  // Chromium's sandbox does not start for root.
  std::string line = fmt::format(
      "chromium --headless {} --use-angle=swiftshader --enable-unsafe-swiftshader --enable-logging=stderr "
      "--window-size=1200,900 --no-first-run --disable-background-networking --disable-component-update "
      "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir={}",
      geteuid() == 0 ? "--no-sandbox" : "", shell_word(profile / ""));
  for (const std::string& flag : flags) line += ' ' + shell_word(flag);
  const Ran ran = shell(line + ' ' + shell_word(page));
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_THAT(ran.err, testing::Not(testing::ContainsRegex("Uncaught|Content Security Policy")));
  return ran.out;
}

Json ask_page(const std::filesystem::path& page, const std::string& script, std::vector<std::string> flags) {
  const Scratch scratch;
  const std::string asking = fmt::format(
      "<script>document.documentElement.textContent = JSON.stringify((() => {{ {} }})());</script>", script);
  flags.emplace_back("--dump-dom");
  const std::string answer = browse(scratch.write("page.html", contents(page) + asking), flags);
  const size_t start = answer.find('>', answer.find("<html")) + 1;
  return Json::parse(answer.substr(start, answer.find('<', start) - start));
}

}  // namespace millscape::test
