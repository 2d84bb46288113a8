#pragma once

#include <array>
#include <limits>
#include <string_view>
#include <variant>
#include <vector>

#include "sim/files/json.h"

namespace millscape {

/// What a number may be, both ends included.
struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
};

/// One row of the table of keys, from which scenes are read and explained.
struct SceneKey {
  enum class Kind {
    number,
    whole_number,
    list,
    pairs,
    word,
    text,
    table,
    list_of_tables,
    flag,
    number_or_list
  };
  /// In words, what holds without a key whose default is not a constant.
  struct Rule {
    std::string_view text;
  };

  std::string_view name;  ///< In full, and without the numbers of items: "cutter.gauge.height".
  Kind kind;
  std::string_view unit;
  Range range;  ///< Of each number that it holds. Other keys may narrow it.
  std::variant<double, std::string_view, Rule, bool> fallback;
  std::string_view help;  ///< One sentence. If the key may be required, it also completes "give ...".
  std::vector<std::string_view> words{};
  std::string_view hint{};    ///< For a user whose number is out of range.
  std::string_view shares{};  ///< A table whose keys this one has too.

  /// As it is written in its own table.
  [[nodiscard]] std::string_view last_name() const { return name.substr(name.rfind('.') + 1); }
  /// Whether it may be given as a text with a unit of length.
  [[nodiscard]] bool takes_length() const { return unit.starts_with("mm"); }
  [[nodiscard]] bool is_table() const { return kind == Kind::table || kind == Kind::list_of_tables; }
};

const std::vector<SceneKey>& scene_keys();

/// The keys of the table whose row has this name, shared ones included. The scene's own name is empty.
const std::vector<const SceneKey*>& keys_in(std::string_view table);

/// The row of a key as --set takes it, in any letter case: "cuts.2.cutter.runout.1" has that of
/// "cutter.runout". Null if there is none.
const SceneKey* find_key(std::string_view name);

/// The rows whose names start with `prefix`, and the row that it stands for. What a row lacks is null.
Json keys_json(std::string_view prefix = "");

/// A cut gives its feed by one of these.
inline constexpr std::array<std::string_view, 3> kFeedKeys{"feed_per_rev", "feed_per_tooth", "feed_rate"};

}  // namespace millscape
