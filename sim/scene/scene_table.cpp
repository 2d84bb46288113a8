#include "sim/scene/scene_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "sim/base/number.h"
#include "sim/base/text.h"

namespace millscape {
namespace {

std::string advice_on_unknown(const std::string& key, const std::vector<const SceneKey*>& keys) {
  const auto is_it = [&](const SceneKey* own) { return lower_case(own->last_name()) == key; };
  std::vector<std::string> known;
  for (const SceneKey* own : keys) {
    if (own->is_table() && std::ranges::any_of(keys_in(own->name), is_it))
      return own->kind == SceneKey::Kind::table ? fmt::format("it belongs under [{}]", own->name)
                                                : fmt::format("it belongs under [[{}]]", own->name);
    known.emplace_back(own->last_name());
  }
  auto meant = closest_word(key, known);
  const auto longer =
      std::ranges::find_if(known, [&](const std::string& name) { return name.ends_with("_" + key); });
  if (!meant && longer != known.end()) meant = *longer;
  return meant ? fmt::format("did you mean '{}'?", *meant)
               : fmt::format("the keys here are {}", fmt::join(known, ", "));
}

/// A number, perhaps with another unit of the same kind as a key's own.
std::optional<double> parse_in_unit(std::string_view text, std::string_view own_unit) {
  const Quantity quantity(text);
  const std::string_view unit = trimmed(quantity.unit);
  const std::vector<std::string_view> parts = split(unit, '/');
  std::optional<double> factor;
  if (own_unit == "Hz" && (lower_case(unit) == "hz" || lower_case(unit) == "khz"))
    factor = unit.size() == 2 ? 1 : 1000;
  if (own_unit == "N/mm" && parts.size() == 2) {
    const auto newtons = newtons_per_unit(trimmed(parts[0]));
    const auto mm = mm_per_unit(trimmed(parts[1]));
    if (newtons && mm) factor = *newtons / *mm;
  }
  const auto number = parse_typed(factor ? quantity.number : text);
  return number ? std::optional(*number * factor.value_or(1)) : std::nullopt;
}

}  // namespace

bool comes_from_override(const toml::node& node) {
  return node.source().path && *node.source().path == kOverrideSource;
}

std::string_view spelling_in(const toml::table& table, std::string_view key) {
  if (table.contains(key)) return key;
  for (const auto& [own, value] : table) {
    if (own.length() == key.size() && lower_case(own.str()) == lower_case(key)) return own.str();
  }
  return key;
}

SceneTable::SceneTable(const toml::table& table, std::string file, std::string name,
                       const std::vector<const SceneKey*>& keys)
    : table_(&table), file_(std::move(file)), name_(std::move(name)), keys_(&keys) {
  std::set<std::string> seen;
  for (const auto& [key, value] : table) {
    if (!seen.insert(lower_case(key.str())).second)
      throw error(key.str(), "is given twice, in different letter case; keep one");
    if (find_row(key.str()) == nullptr)
      throw error(key.str(), "unknown key; " + advice_on_unknown(lower_case(key.str()), keys));
  }
}

const SceneKey* SceneTable::find_row(std::string_view key) const {
  const auto found = std::ranges::find_if(*keys_, [&](const SceneKey* own) {
    const std::string_view name = own->last_name();
    return name == key || (name.size() == key.size() && lower_case(name) == lower_case(key));
  });
  return found != keys_->end() ? *found : nullptr;
}

const SceneKey& SceneTable::row(std::string_view key) const {
  // Readers spell keys as the table does, and an exact search is the quicker.
  for (const SceneKey* own : *keys_) {
    if (own->name.ends_with(key) && own->last_name() == key) return *own;
  }
  throw std::logic_error(full_name(key) + " is not in the table of keys");
}

template <class Value>
Value SceneTable::default_of(std::string_view key) const {
  const Value* value = std::get_if<Value>(&row(key).fallback);
  if (value == nullptr) throw missing(key);
  return *value;
}

std::string SceneTable::full_name(std::string_view key) const {
  return (name_.empty() ? "" : name_ + '.') + shortened(key, kMostQuoted);
}

InputError SceneTable::error(std::string_view key, std::string_view message) const {
  const toml::node& node = has(key) ? *node_of(key) : *table_;
  const SceneKey* known = find_row(key);
  InputError::Place place{full_name(known != nullptr ? known->last_name() : key), "", 0};
  std::string source(kOverrideSource);
  if (!comes_from_override(node)) {
    place.file = file_;
    place.line = std::max(static_cast<int>(node.source().begin.line), 1);
    source = fmt::format("{}:{}", place.file, place.line);
  }
  return {fmt::format("{}: {}: {}", source, full_name(key), message), std::move(place)};
}

InputError SceneTable::missing(std::string_view key) const {
  std::string help(row(key).help);
  help.pop_back();
  // A name, such as Kienzle's, keeps its capital.
  if (help.starts_with("The ") || help.starts_with("A ")) help.replace(0, 1, lower_case(help.substr(0, 1)));
  return error(key, "is missing: give " + help);
}

bool SceneTable::is_overridden(std::string_view key) const {
  return has(key) && comes_from_override(*node_of(key));
}

const toml::node* SceneTable::read(std::string_view key) {
  read_.emplace(spelling_in(*table_, key));
  return node_of(key);
}

SceneTable SceneTable::table(std::string_view key) {
  static const toml::table empty;
  const toml::node* node = read(key);
  if (node != nullptr && !node->is_table()) {
    throw error(key, fmt::format("must be a table, headed [{}]", full_name(key)));
  }
  return {node != nullptr ? *node->as_table() : empty, file_, full_name(key), keys_in(row(key).name)};
}

std::vector<SceneTable> SceneTable::tables(std::string_view key) {
  std::vector<SceneTable> sections;
  const toml::node* node = read(key);
  if (node == nullptr) return sections;
  if (!node->is_array_of_tables()) {
    throw error(key, fmt::format("must be one or more tables, each headed [[{}]]", full_name(key)));
  }
  constexpr size_t kMostTables = 200;
  if (node->as_array()->size() > kMostTables)
    throw error(key, fmt::format("may be given at most {} times", kMostTables));
  for (const toml::node& item : *node->as_array()) {
    sections.push_back({*item.as_table(), file_, fmt::format("{}.{}", full_name(key), sections.size() + 1),
                        keys_in(row(key).name)});
  }
  return sections;
}

double SceneTable::number_in(const toml::node& node, std::string_view key, const Range& within) const {
  const SceneKey& own = row(key);
  const Range range{std::max(own.range.least, within.least), std::min(own.range.most, within.most)};
  std::optional<double> value = node.is_number() ? node.value<double>() : std::nullopt;
  std::string_view text = node.is_string() ? trimmed(node.as_string()->get()) : "";
  if (own.unit.ends_with("/min") && lower_case(text).ends_with("/min")) text.remove_suffix(4);
  if (node.is_string())
    value = own.takes_length() ? parse_number_or_length(text) : parse_in_unit(text, own.unit);
  if (!value && text.find(',') != std::string_view::npos && may_be_thousands(Quantity(text).number))
    throw error(
        key,
        fmt::format(R"("{}" is ambiguous: write decimals with a point, and no mark for thousands)", text));
  if (!value || !std::isfinite(*value)) {
    throw error(key, own.takes_length()
                         ? R"(must be a length: mm as a number, or a text such as "98 um" or "0.5 in")"
                     : own.unit == "N/mm" ? R"(must be a number in N/mm, or a text such as "1.34e6 N/m")"
                                          : "must be a number");
  }
  if (*value < range.least || *value > range.most) {
    const bool meant_microns = own.takes_length() && !parse_length(text) && std::abs(*value) >= 1 &&
                               range.most <= 1 && *value / 1000 >= range.least && *value / 1000 <= range.most;
    std::string hint = own.hint.empty() ? "" : fmt::format("; {}", own.hint);
    if (meant_microns) hint = fmt::format(R"(; for micrometres write "{:g} um")", *value);
    throw error(key, fmt::format("is {:g}, but must be from {:g} to {:g}{}{}", *value, range.least,
                                 range.most, own.takes_length() ? " mm" : "", hint));
  }
  return *value;
}

std::optional<double> SceneTable::optional_number(std::string_view key, const Range& within) {
  const toml::node* node = read(key);
  return node != nullptr ? std::optional(number_in(*node, key, within)) : std::nullopt;
}

double SceneTable::number(std::string_view key, const Range& within) {
  const auto value = optional_number(key, within);
  return value ? *value : default_of<double>(key);
}

std::int64_t SceneTable::integer(std::string_view key) {
  const auto value = optional_integer(key);
  return value ? *value : std::lround(default_of<double>(key));
}

std::optional<std::int64_t> SceneTable::optional_integer(std::string_view key) {
  const toml::node* node = read(key);
  if (node == nullptr) return std::nullopt;
  const auto whole = [](double end, std::int64_t open) {
    return std::isfinite(end) ? std::lround(end) : open;
  };
  const std::int64_t least = whole(row(key).range.least, std::numeric_limits<std::int64_t>::min());
  const std::int64_t most = whole(row(key).range.most, std::numeric_limits<std::int64_t>::max());
  auto value = node->is_number() ? node->value<std::int64_t>() : std::nullopt;
  const auto quoted = parse_number(node->value_or(std::string_view()));
  if (quoted && *quoted == std::floor(*quoted) && std::abs(*quoted) < 1e15) value = std::lround(*quoted);
  if (!value || *value < least || *value > most) {
    throw error(key, fmt::format("must be a whole number from {} to {}", least, most));
  }
  return value;
}

std::optional<std::vector<double>> SceneTable::list(std::string_view key, const Range& within) {
  const toml::node* node = read(key);
  if (node == nullptr) return std::nullopt;
  if (!node->is_array()) throw error(key, "must be a list in square brackets");
  std::vector<double> values;
  for (const toml::node& item : *node->as_array()) values.push_back(number_in(item, key, within));
  return values;
}

std::vector<double> SceneTable::numbers(std::string_view key, size_t count, std::string_view each,
                                        std::optional<double> fallback) {
  std::vector<double> values;
  if (has(key) && node_of(key)->is_array()) {
    values = list(key).value_or(values);
  } else {
    values.assign(count, fallback && !has(key) ? *fallback : number(key));
  }
  if (values.size() != count)
    throw error(key, fmt::format("has {} values, but needs {}: one for each {}", values.size(), count, each));
  return values;
}

Vec3 SceneTable::point(std::string_view key) {
  const auto values = list(key);
  if (!values) throw missing(key);
  if (values->size() != 3) throw error(key, "must be [X, Y, Z]");
  return Vec3(values->data());
}

std::optional<std::vector<double>> SceneTable::pairs(std::string_view key) {
  const toml::node* node = read(key);
  if (node == nullptr) return std::nullopt;
  const auto is_pair = [](const toml::node& item) { return item.is_array() && item.as_array()->size() == 2; };
  if (!node->is_array() || !std::all_of(node->as_array()->begin(), node->as_array()->end(), is_pair)) {
    throw error(key, "must be a list of pairs, such as [[0, 0], [1.5, 0.5]]");
  }
  std::vector<double> values;
  for (const toml::node& pair : *node->as_array()) {
    for (const toml::node& item : *pair.as_array()) values.push_back(number_in(item, key, {}));
  }
  return values;
}

std::optional<std::string> SceneTable::text(std::string_view key) {
  const toml::node* node = read(key);
  if (node == nullptr) return std::nullopt;
  if (node->is_integer()) return std::to_string(node->as_integer()->get());
  if (!node->is_string()) throw error(key, "must be a text in quotes");
  return node->as_string()->get();
}

bool SceneTable::flag(std::string_view key) {
  const toml::node* node = read(key);
  if (node == nullptr) return default_of<bool>(key);
  if (node->is_boolean()) return node->as_boolean()->get();
  const std::string given = lower_case(node->value_or(std::string_view()));
  if (given != "true" && given != "false") throw error(key, "must be true or false");
  return given == "true";
}

size_t SceneTable::word(std::string_view key) {
  const std::vector<std::string_view>& words = row(key).words;
  const auto given = text(key);
  if (!given) return std::ranges::find(words, default_of<std::string_view>(key)) - words.begin();
  const auto found = std::ranges::find(words, bare_name(*given), bare_name);
  if (found == words.end()) {
    throw error(key, fmt::format(R"(is "{}", but must be one of {})", shortened(*given, kMostQuoted),
                                 fmt::join(words, ", ")));
  }
  return found - words.begin();
}

void SceneTable::reject_unread(std::string_view reason) const {
  for (const auto& [key, value] : *table_) {
    if (!read_.contains(key.str()))
      throw error(key.str(), fmt::format("has no meaning {}; remove it", reason));
  }
}

}  // namespace millscape
