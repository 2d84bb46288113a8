#include "sim/scene/overrides.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string>

#include "sim/base/text.h"
#include "sim/scene/scene_table.h"
#include "sim/scene/toml_text.h"

namespace millscape {
namespace {

InputError override_error(std::string_view key, std::string_view message) {
  return {fmt::format("{}: {}: {}", kOverrideSource, shortened(key, kMostQuoted), message),
          {std::string(key), "", 0}};
}

/// A table with the one key "value". Parsing, unlike building, records where the value came from.
toml::table parsed_value(std::string_view key, std::string_view text) {
  for (const std::string& line : {fmt::format("value = {}", text), fmt::format("value = '{}'", text)}) {
    if (line_of_deep_key(line)) continue;
    try {
      if (toml::table table = toml::parse(line, kOverrideSource); table.size() == 1) return table;
    } catch (const toml::parse_error&) {
      continue;
    }
  }
  throw override_error(key, fmt::format("{} is not a TOML value", text));
}

size_t item_index(const toml::array& list, std::string_view number, std::string_view key) {
  size_t item = 0;
  const auto [end, error] = std::from_chars(number.begin(), number.end(), item);
  if (error != std::errc() || end != number.end() || item < 1 || item > list.size()) {
    throw override_error(
        key, fmt::format("'{}' must be the number of an item, from 1 to {}", number, list.size()));
  }
  return item - 1;
}

void remove_other_feeds(toml::table& cut, std::string_view key) {
  if (std::ranges::find(kFeedKeys, lower_case(key)) == kFeedKeys.end()) return;
  for (const std::string_view feed : kFeedKeys) {
    const auto given = cut.find(spelling_in(cut, feed));
    if (given != cut.end() && !comes_from_override(given->second)) cut.erase(given);
  }
}

/// `name` is a part of `key`.
toml::node& child(toml::node& parent, std::string_view name, std::string_view key) {
  if (toml::array* list = parent.as_array()) {
    // The number after the last begins a new table.
    if ((list->empty() || list->is_array_of_tables()) && name == std::to_string(list->size() + 1))
      list->push_back(std::move(*parsed_value(key, "{}")["value"].as_table()));
    return *list->get(item_index(*list, name, key));
  }
  toml::table* table = parent.as_table();
  if (table == nullptr)
    throw override_error(
        key, "this key has no parts: the name before the dot is a single value, not a table or a list");
  const size_t whole_name_end = name.end() - key.begin();
  name = spelling_in(*table, name);
  // One tooth's value can be set where the scene gives none, or one for all.
  const std::string word = lower_case(name);
  const toml::node* given = table->get(name);
  if ((word == "runout" || word == "axial_runout")
          ? given == nullptr
          : word == "helix" && (given == nullptr || given->is_number())) {
    toml::array each;
    each.resize(std::clamp((*table)[spelling_in(*table, "teeth")].value_or(0), 0, 1000),
                given != nullptr ? given->value_or(0.0) : 0.0);
    table->insert_or_assign(std::string(name), std::move(each));
  }
  const SceneKey* row = find_key(key.substr(0, whole_name_end));
  if (row != nullptr && row->kind == SceneKey::Kind::list_of_tables)
    table->insert(name, std::move(*parsed_value(key, "[]")["value"].as_array()));
  if (!table->contains(name)) table->insert(name, std::move(*parsed_value(key, "{}")["value"].as_table()));
  return *table->get(name);
}

}  // namespace

void apply_override(toml::table& root, std::string_view assignment) {
  const size_t equals = assignment.find('=');
  if (equals == std::string_view::npos)
    throw override_error(assignment, "write KEY=VALUE, as in cutter.helix=30");
  const std::string_view key = trimmed(assignment.substr(0, equals));
  const std::string_view given = trimmed(assignment.substr(equals + 1));
  toml::table holder = parsed_value(key, given);
  // A name such as 1.4301 is no number.
  if (const SceneKey* row = find_key(key);
      row != nullptr && row->kind == SceneKey::Kind::text && holder["value"].is_floating_point())
    holder = parsed_value(key, fmt::format("'{}'", given));

  const std::vector<std::string_view> names = split(key, '.');
  if (names.size() > kMostKeyParts)
    throw override_error(key,
                         fmt::format("a key may have at most {} parts with dots between", kMostKeyParts));
  toml::node* parent = &root;
  for (size_t i = 0; i + 1 < names.size(); ++i) parent = &child(*parent, names[i], key);
  holder.get("value")->visit([&](auto& value) {
    if (toml::array* list = parent->as_array()) {
      child(*list, names.back(), key);  // A whole table may be set as the next of its list.
      list->replace(list->cbegin() + static_cast<std::ptrdiff_t>(item_index(*list, names.back(), key)),
                    std::move(value));
    } else if (toml::table* table = parent->as_table()) {
      remove_other_feeds(*table, names.back());
      table->insert_or_assign(std::string(spelling_in(*table, names.back())), std::move(value));
    } else {
      throw override_error(
          key, "this key has no parts: the name before the dot is a single value, not a table or a list");
    }
  });
}

}  // namespace millscape
