#include "sim/scene/form.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/scene/keys.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/scene/scene_text.h"
#include "sim/scene/toml_text.h"

namespace millscape {
namespace {

using Kind = SceneKey::Kind;

/// A JSON string is a TOML one too.
std::string in_quotes(std::string_view text) { return json_line(text); }

/// The key's own unit may follow. Whatever is then no plain number is left as a text for the scene's reader,
/// which knows units of length and names mistakes.
std::string number_or_text(const SceneKey& row, std::string_view typed) {
  std::string_view digits = trimmed(typed);
  const std::string_view unit = row.unit == "deg" && digits.ends_with("°") ? "°" : row.unit;
  if (digits.ends_with(unit)) digits.remove_suffix(unit.size());
  const auto number = parse_number(trimmed(digits));
  return number ? fmt::format("{}", *number) : in_quotes(trimmed(typed));
}

std::string toml_for(const SceneKey& row, bool is_item, std::string_view typed) {
  if (row.is_table()) return "{}";
  if (row.kind == Kind::text || row.kind == Kind::word) return in_quotes(typed);
  if (row.kind == Kind::flag)
    return typed == "true" || typed == "false" ? std::string(typed) : in_quotes(typed);
  if (row.kind == Kind::pairs)
    return typed.starts_with("[[") ? std::string(typed) : fmt::format("[{}]", typed);
  // Where one number may stand, "0,6" is one with a decimal comma, and "0, 6" is two.
  const bool is_list =
      row.kind == Kind::list || (row.kind == Kind::number_or_list && !parse_number_or_length(typed) &&
                                 typed.find(',') != std::string_view::npos);
  if (is_item || !is_list) return number_or_text(row, typed);
  if (typed.starts_with('[') && typed.ends_with(']')) typed = typed.substr(1, typed.size() - 2);
  if (typed.find(';') == std::string_view::npos)
    refuse_decimal_commas(std::string(row.name), split(typed, ','));
  std::vector<std::string> items;
  for (const std::string_view item : split(typed, typed.find(';') != std::string_view::npos ? ';' : ',')) {
    if (!trimmed(item).empty()) items.push_back(number_or_text(row, item));
  }
  return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string field_for(const toml::node& node, bool is_nested = false) {
  if (const auto* text = node.as_string()) return is_nested ? in_quotes(text->get()) : text->get();
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  const toml::array* list = node.as_array();
  if (list == nullptr) return node.is_number() ? fmt::format("{}", node.value_or(0.0)) : "";
  std::vector<std::string> items;
  for (const toml::node& item : *list) items.push_back(field_for(item, is_nested || item.is_array()));
  // Lengths such as "0,5 mm" have commas of their own.
  const bool has_commas = std::ranges::any_of(*list, [](const toml::node& item) {
    return item.value_or(std::string_view()).find(',') != std::string_view::npos;
  });
  const std::string joined = fmt::to_string(fmt::join(items, has_commas && !is_nested ? "; " : ", "));
  return is_nested ? '[' + joined + ']' : joined;
}

std::string beside(const std::string& key, std::string_view name) {
  return key.substr(0, key.rfind('.') + 1).append(name);
}

/// One tooth's value can be set where the text gives none, or one for all.
std::string with_list_spelt_out(const SceneSource& source, const std::string& text,
                                const std::string& item_key) {
  const std::string key = item_key.substr(0, item_key.rfind('.'));
  if (keys_in_text(text).value(lower_case(key), "").starts_with('[')) return text;
  const Scene scene = parse_scene(text, {}, source.path());
  const Json flat = flattened(scene_json(scene));
  std::vector<double> items;
  for (int tooth = 1; tooth <= flat.value(beside(key, "teeth"), 0); ++tooth)
    items.push_back(flat.value(fmt::format("{}.{}", key, tooth), flat.value(key, 0.0)));
  return text_with(text, key, fmt::format("[{}]", fmt::join(items, ", ")));
}

/// New teeth have no runout.
std::string with_runouts_for(std::string text, const std::string& teeth_key, std::string_view typed) {
  const double teeth = parse_number(typed).value_or(0);
  if (teeth < 1 || teeth > find_key(teeth_key)->range.most) return text;
  for (const char* name : {"runout", "axial_runout"}) {
    const std::string key = beside(teeth_key, name);
    const std::string field = fields_in_text(text).value(lower_case(key), "");
    if (field.empty()) continue;
    std::vector<std::string_view> items = split(field, field.find(';') != std::string::npos ? ';' : ',');
    items.resize(static_cast<size_t>(teeth), "0");
    text = text_with(text, key, toml_for(*find_key(key), false, fmt::format("{};", fmt::join(items, ";"))));
  }
  return text;
}

std::optional<InputError> mistake_in(const std::string& text, const SceneSource& source) {
  try {
    parse_scene(text, {}, source.path());
    return std::nullopt;
  } catch (const InputError& error) {
    return error;
  }
}

/// The scene's reader knows best which keys a choice needs. Those that it refuses become comments, and those
/// that it misses are taken back from comments.
std::string with_keys_for_choice(const SceneSource& source, std::string text,
                                 const std::vector<std::string>& chosen) {
  constexpr int kMostChanges = 24;
  for (int change = 0; change < kMostChanges; ++change) {
    const auto mistake = mistake_in(text, source);
    if (!mistake) break;
    const std::string& key = mistake->place().key;
    const bool is_idle = std::string_view(mistake->what()).find(": has no meaning") != std::string_view::npos;
    if (key.empty() || std::ranges::find(chosen, key) != chosen.end()) break;
    const auto changed = is_idle ? text_without(text, key) : text_with_restored(text, key);
    if (!changed) break;
    text = *changed;
  }
  return text;
}

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

}  // namespace

std::string text_with_fields(const SceneSource& source,
                             const std::vector<std::pair<std::string, std::string>>& fields) {
  std::string text = source.text();
  const auto mistake = fields.empty() ? std::nullopt : mistake_in(text, source);
  std::vector<std::string> chosen;
  for (const auto& [key, given] : fields) {
    const SceneKey* row = find_key(key);
    if (row == nullptr)
      throw InputError(fmt::format("{}: there is no such key", shortened(key, kMostQuoted)), {key, "", 0});
    const std::string_view typed = trimmed(given);
    // A key that a choice lacked completes that choice.
    if (row->kind == Kind::word || (mistake && mistake->place().key == key)) chosen.push_back(key);
    if (typed.empty()) {
      text = text_without(text, key);
      continue;
    }
    const bool is_item = !row->is_table() && parse_number(split(key, '.').back());
    if (is_item) text = with_list_spelt_out(source, text, key);
    text = text_with(text, key, toml_for(*row, is_item, typed));
    if (row->last_name() == "teeth") text = with_runouts_for(text, key, typed);
    if (std::ranges::find(kFeedKeys, row->last_name()) == kFeedKeys.end()) continue;
    for (const std::string_view feed : kFeedKeys) {
      if (feed != row->last_name()) text = text_without(text, beside(key, feed));
    }
  }
  return chosen.empty() ? text : with_keys_for_choice(source, text, chosen);
}

void refuse_decimal_commas(const std::string& name, const std::vector<std::string_view>& items) {
  bool has_tight_comma = false;
  bool has_loose_comma = false;
  bool has_leading_zero = false;
  for (size_t i = 1; i < items.size(); ++i) {
    const std::string_view item = items[i];
    if (item.empty() || items[i - 1].empty()) continue;
    has_tight_comma = has_tight_comma || (is_digit(items[i - 1].back()) && is_digit(item[0]));
    has_loose_comma = has_loose_comma || item[0] == ' ';
    has_leading_zero = has_leading_zero || (item.size() > 1 && item[0] == '0' && is_digit(item[1]));
  }
  if (has_leading_zero || (has_tight_comma && has_loose_comma))
    throw InputError(
        name + ": some of these commas may be decimal ones; in a list, write decimals with a point",
        {name, "", 0});
}

Json fields_in_text(const std::string& text) {
  Json fields = keys_in_text(text);
  for (Json& value : fields) {
    if (value.is_string())
      value = field_for(*parse_toml("value = " + value.get<std::string>(), "").get("value"));
  }
  return fields;
}

}  // namespace millscape
