#include "api/studies/study_run.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/csv.h"
#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"
#include "sim/study/journal.h"
#include "sim/version.h"
#include "viz/captions.h"
#include "viz/relief_view.h"

namespace millscape::cli {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal lets the cases in hand finish; a second ends the program.
void stop_gently_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = SA_RESTART | SA_RESETHAND;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

Shard shard_in(const std::string& text) {
  if (text.empty()) return {};
  const std::vector<std::string_view> parts = split(text, '/');
  const double number = parse_number(parts.front()).value_or(0);
  const double count = parts.size() == 2 ? parse_number(parts.back()).value_or(0) : 0;
  if (number < 1 || number > count || count > kMostCases || number != std::floor(number) ||
      count != std::floor(count))
    throw InputError(fmt::format("--shard: '{}' must be K/N, with K from 1 to N", text));
  return {static_cast<size_t>(number), static_cast<size_t>(count)};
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
        fmt::format("--merge: {} holds {} of this study's {} rows. Every shard must have run to its end, "
                    "with the same scene and flags; without --merge, the rest is run here",
                    journal.path().parent_path().string(), count, study.count));
  }
  if (!kept.outdated.empty())
    warn(document, fmt::format("{} rows were kept by version 0.1.0, whose roughness and forces have been "
                               "corrected since, so they are run again",
                               kept.outdated.size()));
  return std::move(kept.rows);
}

/// A terminal has a line that is rewritten; a log gets one at each tenth.
void log_progress(size_t done, size_t total) {
  if (total >= 100 && isatty(STDERR_FILENO) == 0 && 10 * done / total > 10 * (done - 1) / total)
    tell(fmt::format("{} of {} cases", done, total).c_str());
}

}  // namespace

std::vector<Option> StudyRun::options(const std::string& command, std::vector<Option> own) {
  own.insert(
      own.end(),
      {{"--figure,--figures", &figures,
        "Keys of the report, with commas between, such as Ra,forces.peak_force_N; by default the surface's"},
       {"--shard", &shard, "K/N: run only the Kth of N parts, and keep its rows in the folder for --merge"},
       {"--merge", &merge,
        "Run nothing, but gather the rows that the shards of this same study left in the folder"}});
  return output.options("out/ and the scene's name with -" + command, own);
}

std::vector<std::string> StudyRun::figure_keys(const Scene& scene,
                                               const std::vector<std::string>& needed) const {
  std::vector<std::string> keys;
  const auto add = [&](const std::string& key) {
    if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
  };
  Simulation simulation(scene);
  for (const std::string& name : items_of(figures)) add(figure_key(simulation, name));
  if (figures.empty())
    keys = {"surface.h_max_um", "surface.Sa_um", "surface.Sq_um", "surface.mean_height_um"};
  std::ranges::for_each(needed, add);
  return keys;
}

Outcome StudyRun::run(const SceneSource& source, const Scene& typical, const Study& study,
                      const Presenter& presenter) const {
  const Shard part = shard_in(shard);
  const bool keeps = output.write != "none";
  if (merge && (!shard.empty() || !keeps))
    throw InputError("--merge gathers all shards into files, so it takes neither --shard nor --write none");
  const std::string suffix = '-' + presenter.command;
  const std::filesystem::path folder = folder_for(output.out, source.path(), suffix);
  if (keeps)
    static_cast<void>(Results(folder));  // It makes the folder, or refuses it before any work is done.
  const Journal journal(folder, source, study, part);
  Json warnings = Json::object();
  StudyRows rows = keeps ? rows_kept_in(journal, study, part, merge, warnings) : StudyRows();
  const HeldCutoffs held = held_cutoffs(source, study);
  stop_gently_on_signals();
  run_study(source, study, held, part, interrupted, rows, [&](size_t index, size_t done, size_t total) {
    if (keeps) journal.append(index, rows[index]);
    log_progress(done, total);
  });

  const bool complete = rows.size() == study.count;
  Outcome outcome{new_report({{"cases", study.count}, {"complete", complete}, {"rows", Json::array()}}), {}};
  Json& document = outcome.document;
  document.update(warnings);
  held.add_to(document);
  for (const auto& [index, row] : rows) document["rows"].push_back(row);
  if (interrupted && !complete) {
    outcome.status = Status::failed;
    warn(document, fmt::format("interrupted after {} of {} cases; the same command goes on from there",
                               rows.size(), study.count));
  }
  if (!shard.empty()) {
    outcome.summary.add(fmt::format("Shard {} has {} rows{}.", shard, rows.size(),
                                    keeps ? ", in " + journal.path().string() : ""));
    return outcome;
  }
  outcome.summary = presenter.summarise(document).add_notes(document);
  document["scene"] = scene_json(typical);
  outcome = output.deliver(outcome, source.path(), suffix, [&] {
    Page page(fmt::format("{}: {}", source.path().stem().string(), presenter.command), describe(typical));
    if (!complete)
      page.paragraph(
          fmt::format("This study was interrupted, and has {} of its {} cases.", rows.size(), study.count));
    const std::vector<Plot> plots = presenter.plots(rows);
    presenter.lay_out(page, outcome.summary, plots, rows);
    PageOutput::Files files =
        page_files(page.section("The scene, before its keys are varied or in its first case")
                       .listing(scene_toml(typical)),
                   plots);
    files.emplace_back(presenter.command + ".csv", rows_csv(document["rows"]));
    return files;
  });
  if (keeps && complete) journal.remove_all();
  return outcome;
}

Summary rows_summary(const Json& rows, size_t most) {
  const Json shown(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(std::min(most, rows.size())));
  std::vector<Summary::Column> columns;
  for (const std::string& key : columns_of(shown)) {
    if (key != "error") columns.push_back({key, key});
  }
  Summary summary;
  if (!shown.empty()) summary.add_table(shown, columns);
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
  if (shown.size() < rows.size())
    notes.push_back(fmt::format("These are the first {} of {} rows.", shown.size(), rows.size()));
  return notes.empty() ? summary : summary.add(notes);
}

}  // namespace millscape::cli
