#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "sim/base/error.h"
#include "sim/files/json.h"
#include "sim/scene/source.h"

namespace millscape::test {

/// A file of the repository.
std::filesystem::path source(const std::filesystem::path& name);
std::string contents(const std::filesystem::path& path);

inline Scene load_scene(const std::filesystem::path& path, const std::vector<std::string>& overrides = {}) {
  return SceneSource(path, overrides).any_scene();
}

inline Scene example_scene(const std::string& name, const std::vector<std::string>& settings = {}) {
  return load_scene(source("scenes/" + name + ".toml"), settings);
}

/// That two circles leave between them.
inline double cusp_um(double radius, double spacing) {
  return 1000 * (radius - std::sqrt(radius * radius - spacing * spacing / 4));
}

/// An empty folder that goes when this does. Its name holds a space and letters outside ASCII.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::filesystem::path operator/(const std::filesystem::path& name) const { return folder_ / name; }
  [[nodiscard]] std::filesystem::path write(const std::string& name, const std::string& text) const;

 private:
  std::filesystem::path folder_;
};

struct Ran {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json json() const { return Json::parse(out); }
};

/// Runs a line in the shell, with no display.
Ran shell(const std::string& line);
std::string shell_word(const std::string& word);
/// The shell's line that runs the program.
std::string command_line(const std::vector<std::string>& arguments);
Ran millscape(const std::vector<std::string>& arguments);

/// Matches a number, in a document or not, to within a share of it.
MATCHER_P2(is_about, value, share, "") {  // NOLINT(readability-identifier-naming)
  return std::abs(static_cast<double>(arg) - static_cast<double>(value)) <=
         share * std::abs(static_cast<double>(value));
}

/// Matches a call that throws InputError with all of these words in its message.
template <class... Words>
auto is_refused_with(const Words&... words) {
  return testing::ThrowsMessage<InputError>(testing::AllOf(testing::_, testing::HasSubstr(words)...));
}

}  // namespace millscape::test
