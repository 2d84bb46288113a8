#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "sim/base/error.h"
#include "sim/scene/scene.h"

namespace millscape {

/// A scene as its user wrote it, from which others can be made by setting keys. What the user left to a
/// default follows the keys that it depends on.
class SceneSource {
 public:
  /// A scene file, or a report that holds a scene. Throws InputError.
  SceneSource(std::filesystem::path path, std::vector<std::string> overrides);
  /// Files that the text names are looked for beside the path.
  SceneSource(std::filesystem::path path, std::vector<std::string> overrides, std::string text);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const std::vector<std::string>& overrides() const { return overrides_; }
  [[nodiscard]] Scene scene() const { return with({}); }

  /// The others refuse a scene with a program, which has no one surface to study.
  [[nodiscard]] Scene any_scene() const;

  /// Each setting is KEY=VALUE. Throws InputError if no such scene can be. Any thread may call it.
  [[nodiscard]] Scene with(const std::vector<std::string>& settings) const;

 private:
  std::filesystem::path path_;
  std::vector<std::string> overrides_;
  std::string text_;
};

/// For work that needs one straight cut.
InputError needs_a_cut();

/// KEY=VALUE, with every digit.
std::string setting(const std::string& key, double value);

}  // namespace millscape
