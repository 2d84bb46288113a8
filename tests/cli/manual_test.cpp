#include <fmt/core.h>

#include <regex>

#include "sim/base/text.h"
#include "tests/support/files.h"

namespace millscape::test {
namespace {

std::vector<std::string> pages_with(const std::string& text) {
  std::vector<std::string> pages{"README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source("docs"))) {
    if (entry.path().extension() == ".md") pages.push_back("docs" / entry.path().filename());
  }
  std::erase_if(
      pages, [&](const std::string& page) { return contents(source(page)).find(text) == std::string::npos; });
  std::ranges::sort(pages);
  return pages;
}

TEST(Help, EachCommandShowsAnExample) {
  const std::string help = millscape({"--help"}).out;
  const std::string_view listing = std::string_view(help).substr(help.find("Subcommands:") + 12);
  const std::vector<std::string_view> commands =
      split(trimmed(listing.substr(0, listing.find("\n\n"))), '\n');
  EXPECT_EQ(commands.size(), 19);
  for (const std::string_view line : commands) {
    const std::string command(words_of(line).front());
    EXPECT_THAT(millscape({command, "--help"}).out,
                testing::HasSubstr("Example:\n  millscape " + command + ' '));
  }
}

class Manual : public testing::TestWithParam<std::string> {};

/// What stands between the fences of each of a page's blocks in a language.
std::vector<std::string> blocks_of(const std::string& page, const std::string& language) {
  const std::string text = contents(source(page));
  const std::string fence = "```" + language + '\n';
  std::vector<std::string> blocks;
  for (size_t start = text.find(fence); start != std::string::npos; start = text.find(fence, start)) {
    start += fence.size();
    blocks.push_back(text.substr(start, text.find("```", start) - start));
  }
  return blocks;
}

// Blocks of shell that start with the program, or write a file for it, are run in order beside the examples.
TEST_P(Manual, ShowsCommandsThatWork) {
  const Scratch scratch;
  std::filesystem::create_directory_symlink(source("scenes"), scratch / "scenes");
  std::vector<std::string> blocks = blocks_of(GetParam(), "sh");
  std::erase_if(blocks, [](const std::string& block) {
    return !block.starts_with("millscape ") && !block.starts_with("cat ");
  });
  EXPECT_FALSE(blocks.empty());
  for (const std::string& block : blocks) {
    const Ran ran = shell(
        fmt::format("cd {} && export PATH={}:$PATH PARALLEL_HOME=. && set -e\n{}", shell_word(scratch / ""),
                    shell_word(std::filesystem::path(MILLSCAPE_PROGRAM).parent_path()), block));
    EXPECT_EQ(ran.status, 0) << block << ran.err;
  }
}

INSTANTIATE_TEST_SUITE_P(Pages, Manual, testing::ValuesIn(pages_with("\nmillscape ")));

TEST(Tutorial, ShowsItsSceneAndWhatThatPrints) {
  EXPECT_THAT(contents(source("scenes/tutorial.toml")),
              testing::EndsWith(blocks_of("docs/tutorial.md", "toml").at(0)));
  const Scratch scratch;
  const Ran ran = millscape({"run", source("scenes/tutorial.toml"), "--write", "stl", "--out", scratch / ""});
  EXPECT_THAT(ran.out, testing::HasSubstr(blocks_of("docs/tutorial.md", "text").at(0)));
}

TEST(Links, EachLeadsToAFileAndAHeading) {
  const std::regex link(R"(\]\(([^)#]*)#?([^)]*)\))");
  int links = 0;
  for (const std::string& page : pages_with("](")) {
    const std::string text = contents(source(page));
    for (std::sregex_iterator match(text.begin(), text.end(), link), end; match != end; ++match, ++links) {
      const std::filesystem::path target =
          match->length(1) == 0 ? source(page) : source(page).parent_path() / match->str(1);
      EXPECT_TRUE(std::filesystem::exists(target)) << page << match->str();
      if (match->length(2) == 0) continue;
      std::string headings = lower_case(contents(target));
      std::erase_if(headings, [](char letter) {
        return std::string_view("`.,[]").find(letter) != std::string_view::npos;
      });
      std::ranges::replace(headings, ' ', '-');
      EXPECT_NE(headings.find("#-" + match->str(2) + '\n'), std::string::npos) << page << match->str();
    }
  }
  EXPECT_GT(links, 50);
}

}  // namespace
}  // namespace millscape::test
