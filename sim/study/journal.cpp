#include "sim/study/journal.h"

#include <fmt/core.h>

#include <fstream>

#include "sim/io/digest.h"
#include "sim/io/error.h"
#include "sim/scene/scene_json.h"
#include "sim/version.h"

namespace millscape {
namespace {

/// Differs between any two studies whose rows might.
std::string fingerprint(const SceneSource& source, const Study& study) {
  Json all{version(), study.count, study.figures};
  bool has_scene = false;
  for (size_t index = 0; index < study.count; ++index) {
    const StudyCase one = study.case_at(index);
    all.push_back(one.settings);
    try {
      if (!has_scene) all.push_back(scene_toml(source.with(one.settings)) + source.text());
      has_scene = true;
    } catch (const InputError&) {
      continue;
    }
  }
  return md5_of(json_text(all)).substr(0, 12);
}

}  // namespace

Journal::Journal(const std::filesystem::path& folder, const SceneSource& source, const Study& study,
                 const Shard& shard)
    : prefix_(fmt::format("rows-{}-", fingerprint(source, study))),
      path_(folder / fmt::format("{}{}-of-{}.jsonl", prefix_, shard.number, shard.count)) {}

std::vector<std::filesystem::path> Journal::files() const {
  std::vector<std::filesystem::path> found;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(path_.parent_path(), missing)) {
    if (entry.path().filename().string().starts_with(prefix_) && entry.path().extension() == ".jsonl")
      found.push_back(entry.path());
  }
  return found;
}

StudyRows Journal::read() const {
  StudyRows rows;
  for (const std::filesystem::path& path : files()) {
    std::ifstream file(path);
    // A line that a kill cut short does not parse, and its case is run again.
    for (std::string line; std::getline(file, line);) {
      const Json entry = Json::parse(line, nullptr, false);
      if (entry.is_array() && entry.size() == 2 && entry[0].is_number_unsigned() && entry[1].is_object())
        rows[entry[0]] = entry[1];
    }
  }
  return rows;
}

void Journal::append(size_t index, const Json& row) const {
  std::ofstream file(path_, std::ios::app);
  file << '\n' + Json{index, row}.dump(-1, ' ', false, Json::error_handler_t::replace) << std::flush;
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path_.filename().string());
}

void Journal::remove_all() const {
  for (const std::filesystem::path& path : files()) std::filesystem::remove(path);
}

}  // namespace millscape
