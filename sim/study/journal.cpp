#include "sim/study/journal.h"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/files/digest.h"
#include "sim/files/input.h"
#include "sim/scene/format_1.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"

namespace millscape {
namespace {

/// It stays in every fingerprint, so that later versions find the first's rows.
constexpr const char* kFirstVersion = "0.1.0";

/// Whether keys that scenes have gained since the first version make any difference to this one.
bool needs_later_keys(const Scene& scene, const std::string& first_toml) {
  try {
    return scene_toml(scene) != first_toml && scene_json(parse_scene(first_toml)) != scene_json(scene);
  } catch (const InputError&) {
    return true;
  }
}

/// What a scene's drawings and tables may have given that the first format does not hold.
void add_drawn_shapes(const Json& scene, Json& all) {
  for (const Json& owner : scene.value("cuts", Json::array({scene}))) {
    for (const char* key :
         {"/cutter/outline_points", "/cutter/outline_bulges", "/cutter/profile/bulges", "/cutter/tooth"}) {
      if (const Json::json_pointer place(key); owner.contains(place)) all.push_back(owner[place]);
    }
  }
}

/// What its tap tests have given. Other machines may fit the last digits differently.
void add_fitted_modes(const Scene& scene, Json& all) {
  if (!scene.dynamics) return;
  for (const SceneMode& mode : scene.dynamics->modes) {
    if (!mode.fitted_to.empty())
      all.push_back(
          {rounded(mode.frequency_hz, 4), rounded(mode.damping, 3), rounded(mode.stiffness_n_per_mm, 3)});
  }
}

/// Differs between any two studies whose rows might.
std::string fingerprint(const SceneSource& source, const Study& study, const Json& terms) {
  Json all{kFirstVersion, study.count, study.figures};
  if (!terms.is_null()) all.push_back(terms);
  bool has_scene = false;
  for (size_t index = 0; index < study.count; ++index) {
    const StudyCase one = study.case_at(index);
    all.push_back(one.settings);
    if (has_scene) continue;
    try {
      const Scene scene = source.with(one.settings);
      const Json json = scene_file_json(scene);
      const std::string toml = toml_of(format_1_part(json));
      all.push_back(toml + source.text());
      add_drawn_shapes(json, all);
      add_fitted_modes(scene, all);
      if (needs_later_keys(scene, toml)) all.push_back(source.overrides());
      if (scene.stock_file) all.push_back(md5_of(read_bytes(scene.stock_file->path, 1U << 16U)));
      has_scene = true;
    } catch (const InputError&) {
      continue;
    }
  }
  return md5_of(json_text(all)).substr(0, 12);
}

/// Whether the first version may have had a figure wrong.
bool was_corrected(const std::string& figure) {
  return std::ranges::any_of(split(figure, '.'), [](std::string_view part) {
    return part == "roughness" || part == "areal" || part == "forces" || part == "strength" ||
           part == "max_thickness_mm";
  });
}

}  // namespace

Journal::Journal(const std::filesystem::path& folder, const SceneSource& source, const Study& study,
                 const Shard& shard, const Json& terms)
    : prefix_(fmt::format("rows-{}-", fingerprint(source, study, terms))),
      path_(folder / fmt::format("{}{}-of-{}.jsonl", prefix_, shard.number, shard.count)),
      has_corrected_figure_(std::ranges::any_of(study.figures, was_corrected)) {}

std::vector<std::filesystem::path> Journal::files() const {
  std::vector<std::filesystem::path> found;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(path_.parent_path(), missing)) {
    if (entry.path().filename().string().starts_with(prefix_) && entry.path().extension() == ".jsonl")
      found.push_back(entry.path());
  }
  return found;
}

Journal::Kept Journal::read() const {
  Kept kept;
  for (const std::filesystem::path& path : files()) {
    std::ifstream file(path);
    // A line is the case's index, its row, and after the first version the one that wrote it. One that a kill
    // cut short does not parse, and its case is run again.
    for (std::string line; std::getline(file, line);) {
      const Json entry = Json::parse(line, nullptr, false);
      if (!entry.is_array() || entry.size() < 2 || !entry[0].is_number_unsigned() || !entry[1].is_object())
        continue;
      (entry.size() == 2 && has_corrected_figure_ ? kept.outdated : kept.rows)[entry[0]] = entry[1];
    }
  }
  std::erase_if(kept.outdated, [&](const auto& row) { return kept.rows.contains(row.first); });
  return kept;
}

void Journal::append(size_t index, const Json& row) const {
  std::ofstream file(path_, std::ios::app);
  file << '\n' + json_line({index, row, version()}) << std::flush;
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path_.filename().string());
}

void Journal::remove_all() const {
  for (const std::filesystem::path& path : files()) std::filesystem::remove(path);
}

}  // namespace millscape
