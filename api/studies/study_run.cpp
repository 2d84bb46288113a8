#include "api/studies/study_run.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/files/csv.h"
#include "sim/report/dynamics.h"
#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"
#include "sim/study/journal.h"
#include "sim/version.h"
#include "viz/captions.h"

namespace millscape {
namespace {

Shard shard_of(const StudyOptions& options) {
  if (!options.shard) return {};
  const auto [number, count] = *options.shard;
  if (number < 1 || number > count || count > kMostCases)
    throw InputError(fmt::format("--shard: '{}/{}' must be K/N, with K from 1 to N", number, count));
  return {number, count};
}

std::vector<std::string> columns_of(const Json& rows) {
  std::vector<std::string> columns;
  for (const Json& row : rows) {
    for (const auto& [key, value] : row.items()) {
      if (std::ranges::find(columns, key) == columns.end()) columns.push_back(key);
    }
  }
  return columns;
}

/// Those of a shard that need not be run again. Throws InputError if a merge lacks any.
StudyRows rows_kept_in(const Journal& journal, const Study& study, const Shard& shard, bool merges,
                       Json& document) {
  Journal::Kept kept = journal.read();
  for (StudyRows* rows : {&kept.rows, &kept.outdated}) {
    std::erase_if(*rows, [&](const auto& row) {
      return row.first >= study.count || row.first % shard.count + 1 != shard.number;
    });
  }
  if (const size_t count = kept.rows.size() + kept.outdated.size(); merges && count < study.count) {
    throw InputError(
        fmt::format("--merge: {} contains only {} of this study's {} rows. Every shard must have run to its "
                    "end, with the same scene and flags; to run the missing rows here, leave out --merge",
                    journal.path().parent_path().string(), count, study.count));
  }
  if (!kept.outdated.empty())
    warn(document, fmt::format("{} rows were kept by version 0.1.0, whose roughness and forces have been "
                               "corrected since, so they are run again",
                               kept.outdated.size()));
  return std::move(kept.rows);
}

Files study_files(const std::string& scene_name, const Scene& typical, const Presenter& presenter,
                  const Json& document, const Summary& summary, const StudyRows& rows) {
  Page page(fmt::format("{}: {}", scene_name, presenter.kind),
            presenter.subtitle.value_or(describe(typical)));
  if (!document["complete"])
    page.paragraph(fmt::format("This study was interrupted, and has {} of its {} cases.", rows.size(),
                               document["cases"].get<size_t>()));
  presenter.lay_out(page, document, summary, rows);
  page.section("The scene, before its keys are varied or in its first case").listing(scene_toml(typical));
  Files files = page_files(page);
  files.emplace_back(presenter.kind + ".csv", rows_csv(document["rows"]));
  return files;
}

}  // namespace

std::vector<std::string> figure_keys(const Scene& scene, const std::vector<std::string>& asked,
                                     const std::vector<std::string>& needed) {
  std::vector<std::string> keys;
  const auto add = [&](const std::string& key) {
    if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
  };
  Simulation simulation(scene);
  for (const std::string& name : asked) add(figure_key(simulation, name));
  if (asked.empty()) keys = {"surface.h_max_um", "surface.Sa_um", "surface.Sq_um", "surface.mean_height_um"};
  std::ranges::for_each(needed, add);
  return keys;
}

Outcome study_outcome(const SceneSource& source, const Scene& typical, const Study& study,
                      const Presenter& presenter, const StudyOptions& options, const Monitor& monitor) {
  const Shard part = shard_of(options);
  const bool keeps = options.folder.has_value();
  if (options.merge && (options.shard || !keeps))
    throw InputError("--merge gathers all shards into files, so it takes neither --shard nor --write none");
  const std::filesystem::path folder = options.folder.value_or("");
  if (keeps)
    static_cast<void>(ResultFolder(folder));  // It makes the folder, or refuses it before any work is done.
  const Journal journal(folder, source, study, part);
  Json warnings = Json::object();
  StudyRows rows = keeps ? rows_kept_in(journal, study, part, options.merge, warnings) : StudyRows();
  const HeldCutoffs held = held_cutoffs(source, study);
  std::atomic<bool>& winds_up = Internals::winds_up(monitor);
  run_study(source, study, held, part, winds_up, rows, [&](size_t index, size_t done, size_t total) {
    if (keeps) journal.append(index, rows[index]);
    if (options.on_case) options.on_case(done, total);
  });
  const bool interrupted = winds_up.exchange(false);

  const bool complete = rows.size() == study.count;
  Outcome outcome{new_report({{"cases", study.count}, {"complete", complete}, {"rows", Json::array()}}), {}};
  Json& document = outcome.document;
  document.update(warnings);
  held.add_to(document);
  add_assumption_note(typical, document);
  for (const auto& [index, row] : rows) document["rows"].push_back(row);
  if (interrupted && !complete) {
    outcome.verdict = Verdict::incomplete;
    warn(document,
         fmt::format("interrupted after {} of {} cases; run the same command again to continue from there",
                     rows.size(), study.count));
  }
  if (options.shard) {
    outcome.summary.add(fmt::format("Shard {}/{} has {} rows{}.", part.number, part.count, rows.size(),
                                    keeps ? ", in " + journal.path().string() : ""));
    return outcome;
  }
  outcome.summary = presenter.summarise(document).add_notes(document);
  if (complete && document.value("passing", -1) == 0) outcome.verdict = Verdict::not_met;
  document["scene"] = scene_json(typical);
  outcome.files = [name = source.path().stem().string(), typical, presenter, document,
                   summary = outcome.summary, rows = std::move(rows)] {
    return study_files(name, typical, presenter, document, summary, rows);
  };
  if (!keeps) return outcome;
  outcome = written(std::move(outcome), folder);
  if (complete) journal.remove_all();
  return outcome;
}

std::optional<std::string> caution_on(const Scene& solved) {
  if (!solved.material || (!solved.last_cut().shank && !solved.dynamics)) return std::nullopt;
  Simulation simulation(solved);
  const Json figures =
      figures_of(simulation, {"dynamics.stable", "strength.tip_deflection_um", "surface.h_max_um"});
  if (figures["dynamics.stable"] == 0)
    return "Take care: this cut chatters. To keep it stable, add the limit "
           "dynamics.multiplier=1.";
  return bending_note(solved, figures["strength.tip_deflection_um"], figures["surface.h_max_um"]);
}

void add_assumption_note(const Scene& scene, Json& document) {
  if (std::ranges::any_of(scene.cuts, &Cut::crest_radius_assumed))
    document["notes"].push_back(
        "The crest radius is assumed, and heights depend strongly on it. Give cutter.profile.crest_radius if "
        "you know it.");
}

std::string rows_csv(const Json& rows) {
  const std::vector<std::string> columns = columns_of(rows);
  std::vector<Json> cells(columns.begin(), columns.end());
  std::string text = csv_line(cells);
  for (const Json& row : rows) {
    std::ranges::transform(columns, cells.begin(),
                           [&](const std::string& key) { return row.value(key, Json()); });
    text += csv_line(cells);
  }
  return text;
}

Summary rows_table(const Json& rows) {
  std::vector<Summary::Column> columns;
  for (const std::string& key : columns_of(rows)) {
    if (key != "error") columns.push_back({key, key});
  }
  return rows.empty() ? Summary() : Summary().add_table(rows, columns);
}

Summary impossible_notes(const Json& rows) {
  Summary::Notes notes;
  size_t impossible = 0;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (rows[row].contains("error") && ++impossible <= 5)
      notes.push_back(
          fmt::format("Row {} is impossible: {}", row + 1, rows[row]["error"].get<std::string>()));
  }
  if (impossible > 5)
    notes.push_back(fmt::format("{} rows are impossible in all; each has its reason in the CSV and the JSON.",
                                impossible));
  return notes.empty() ? Summary() : Summary().add(notes);
}

}  // namespace millscape
