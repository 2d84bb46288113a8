#pragma once

#include <toml++/toml.h>

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/base/error.h"
#include "sim/base/geometry.h"
#include "sim/scene/keys.h"

namespace millscape {

/// The source that values given on the command line claim to come from.
inline constexpr std::string_view kOverrideSource = "--set";
bool comes_from_override(const toml::node& node);

/// A key as a table spells it, in any letter case; or as it is, if the table lacks it.
std::string_view spelling_in(const toml::table& table, std::string_view key);

/// One table of a scene file, read as the table of keys describes it. Every error that it makes names the
/// file, the line and the key.
///
/// A value that is not optional is the key's constant default if the scene leaves it out, and is required if
/// there is none. `within` narrows a key's range, where that depends on other keys.
class SceneTable {
 public:
  /// The whole scene. Keys may be in any letter case. Each table throws if it holds one that is unknown.
  SceneTable(const toml::table& root, std::string file)
      : SceneTable(root, std::move(file), "", keys_in("")) {}

  [[nodiscard]] bool has(std::string_view key) const { return node_of(key) != nullptr; }
  [[nodiscard]] bool is_overridden(std::string_view key) const;
  /// An absent table reads as an empty one.
  SceneTable table(std::string_view key);
  std::vector<SceneTable> tables(std::string_view key);

  double number(std::string_view key, const Range& within = {});
  std::optional<double> optional_number(std::string_view key, const Range& within = {});
  std::int64_t integer(std::string_view key);
  std::optional<std::int64_t> optional_integer(std::string_view key);
  std::optional<std::vector<double>> list(std::string_view key, const Range& within = {});
  /// A list of `count` numbers, or one that stands for them all. `each` completes "one for each".
  std::vector<double> numbers(std::string_view key, size_t count, std::string_view each,
                              std::optional<double> fallback = {});
  /// [X, Y, Z], which is required.
  Vec3 point(std::string_view key);
  /// A list of lists of two numbers.
  std::optional<std::vector<double>> pairs(std::string_view key);
  /// A whole number serves as one, without its quotes.
  std::optional<std::string> text(std::string_view key);
  bool flag(std::string_view key);
  /// The index among the key's words of the one that it holds, in any letter case.
  size_t word(std::string_view key);
  template <class Enum>
  Enum choice(std::string_view key) {
    return static_cast<Enum>(word(key));
  }

  /// Throws std::logic_error for a key that has no row.
  [[nodiscard]] const SceneKey& row(std::string_view key) const;
  /// Throws for a key that nothing has read, as it would have no effect. `reason` completes "has no meaning".
  void reject_unread(std::string_view reason) const;
  [[nodiscard]] InputError error(std::string_view key, std::string_view message) const;
  /// Tells a user who left the key out what to give.
  [[nodiscard]] InputError missing(std::string_view key) const;

 private:
  SceneTable(const toml::table& table, std::string file, std::string name,
             const std::vector<const SceneKey*>& keys);

  /// In any letter case; null if the key is unknown.
  [[nodiscard]] const SceneKey* find_row(std::string_view key) const;
  template <class Value>
  [[nodiscard]] Value default_of(std::string_view key) const;
  [[nodiscard]] const toml::node* node_of(std::string_view key) const {
    return table_->get(spelling_in(*table_, key));
  }
  const toml::node* read(std::string_view key);
  [[nodiscard]] std::string full_name(std::string_view key) const;
  [[nodiscard]] double number_in(const toml::node& node, std::string_view key, const Range& within) const;

  const toml::table* table_;
  std::string file_;
  std::string name_;
  const std::vector<const SceneKey*>* keys_;
  std::set<std::string, std::less<>> read_;
};

}  // namespace millscape
