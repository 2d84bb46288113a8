#include "serve/jobs.h"

#include "millscape/millscape.h"
#include "serve/folder.h"
#include "serve/worker.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/input.h"

namespace millscape::workbench {
namespace {

using Texts = std::vector<std::string>;

SceneData scene_in(const Json& fields) {
  return SceneData::from_toml(fields.at("text"), path_below(fields.at("path")));
}

Texts texts_at(const Json& fields, const char* name) { return fields.value(name, Texts()); }

/// Nothing if its field is empty.
std::optional<double> length_at(const Json& fields, const char* name, bool needs_unit = false) {
  const std::string text(trimmed(fields.value(name, "")));
  const auto length = needs_unit ? parse_length(text) : parse_number_or_length(text);
  if (!length && !text.empty())
    throw InputError(std::string(name) + (needs_unit ? ": must be a length with its unit, such as 2.5 um"
                                                     : ": must be a number"));
  return length;
}

std::optional<double> number_at(const Json& fields, const char* name) {
  const std::string text(trimmed(fields.value(name, "")));
  const auto number = parse_typed(text);
  if (!number && !text.empty()) throw InputError(std::string(name) + ": must be a number, with no unit");
  return number;
}

Json start(const Request& /*request*/, const Monitor& /*monitor*/) {
  Json examples = Json::array();
  for (const std::string& name : example_names())
    examples.push_back({{"path", name + ".toml"}, {"text", example_scene(name).toml()}});
  return {{"keys", Json::parse(scene_keys_json())},
          {"examples", examples},
          {"files", scene_files()},
          {"folder", std::filesystem::current_path().string()}};
}

Json open_file(const Request& request, const Monitor& /*monitor*/) {
  return {{"text", SceneData::from_file(path_below(request.fields.at("path"))).toml()}};
}

Json save(const Request& request, const Monitor& /*monitor*/) {
  const Json& fields = request.fields;
  const Json known = fields.value("knownText", Json());
  return {{"isSaved", save_scene(path_below(fields.at("path")), fields.at("text"),
                                 known.is_string() ? std::optional(known.get<std::string>()) : std::nullopt,
                                 fields.value("replaces", false))}};
}

/// As much of the form as the text allows: a mistake in it is part of the result.
Json edit(const Request& request, const Monitor& /*monitor*/) {
  SceneData scene = scene_in(request.fields);
  if (request.fields.contains("fields"))
    scene = with_fields(scene, request.fields["fields"].get<FormFields>());
  if (request.fields.contains("case")) scene = with_case(scene, request.fields["case"].get<FormFields>());
  Json form{{"text", scene.toml()}};
  try {
    form["given"] = Json::parse(given_fields_json(scene));
    form["understood"] = Json::parse(understood_fields_json(scene));
    form["sketch"] = cutter_svg(scene);
  } catch (const InputError& error) {
    form["mistake"] = error_json(error);
  }
  return form;
}

Json run(const Request& request, const Monitor& monitor) {
  return {
      {"html",
       Simulator::of(scene_in(request.fields), monitor).page_html(request.fields.value("withChips", true))}};
}

Json picture(const Request& request, const Monitor& monitor) {
  return {{"svg", Simulator::of(scene_in(request.fields), monitor).plan_svg()}};
}

Json texture(const Request& request, const Monitor& monitor) {
  return {{"html", Simulator::of(scene_in(request.fields), monitor).texture_html(request.fields.at("at"))}};
}

Json beside(const Request& request, const Monitor& monitor) {
  Simulator pinned = Simulator::of(scene_in(request.fields.at("pinned")), monitor);
  return {{"html", Simulator::of(scene_in(request.fields), monitor).page_html_beside(pinned)}};
}

Json files_of(const Report& report, const Request& request) {
  return {{"folder", request.folder.string()}, {"files", report.files()}, {"warnings", report.warnings()}};
}

Json export_files(const Request& request, const Monitor& monitor) {
  const RunOptions options{.write = texts_at(request.fields, "write"),
                           .step_mm = length_at(request.fields, "step", true)};
  return files_of(Simulator::of(scene_in(request.fields), monitor).run(request.folder, options), request);
}

/// With its page, and any scene that it found.
Json written(const Report& report, const Request& request, const std::optional<SceneData>& found = {}) {
  Json result = files_of(report.written_to(request.folder), request);
  result["html"] = read_bytes(request.folder / "report.html");
  if (found && report.verdict() == Verdict::done) result["scene"] = found->toml();
  return result;
}

Goal goal_in(const Json& fields) {
  return {texts_at(fields, "minimize"), texts_at(fields, "maximize"), texts_at(fields, "limits")};
}

Json run_sweep(const Request& request, const Monitor& monitor) {
  const Json& fields = request.fields;
  StudyOptions study;
  study.figures = texts_at(fields, "figures");
  return written(sweep(scene_in(fields), texts_at(fields, "vary"), study, monitor, goal_in(fields)), request);
}

Json run_optimize(const Request& request, const Monitor& monitor) {
  const Json& fields = request.fields;
  OptimizeOptions options{texts_at(fields, "vary"), goal_in(fields), texts_at(fields, "figures"),
                          texts_at(fields, "spreads")};
  if (const auto runs = number_at(fields, "runs"))
    options.runs = static_cast<int>(std::clamp(*runs, 0.0, 1e9));
  const Optimum optimum = optimize(scene_in(fields), options, monitor);
  return written(optimum.report, request, optimum.scene);
}

Json run_lobes(const Request& request, const Monitor& monitor) {
  const Json& fields = request.fields;
  return written(lobes(scene_in(fields), {fields.value("speeds", ""), length_at(fields, "depth")}, monitor),
                 request);
}

MeasuredFileHints hints_in(const Json& fields) {
  MeasuredFileHints hints = hints_with_units(texts_at(fields, "units"));
  if (const auto spacing = length_at(fields, "spacing", true)) hints.spacing_mm = {*spacing, *spacing};
  hints.missing_value = number_at(fields, "missing");
  hints.columns = texts_at(fields, "columns");
  hints.channel = fields.value("channel", "");
  return hints;
}

Json run_compare(const Request& request, const Monitor& monitor) {
  const Json& fields = request.fields;
  const auto file_at = [&](const char* name) {
    return fields.contains(name) ? path_below(fields[name]) : std::filesystem::path();
  };
  CompareOptions options{{}, file_at("photo"), {}};
  if (fields.contains("file")) options.tolerance_percent = number_at(fields, "tolerance");
  if (!options.photo.empty()) options.pixel_size_mm = length_at(fields, "pixel size", true);
  return written(
      Simulator::of(scene_in(fields), monitor).compare(file_at("file"), hints_in(fields), options).report,
      request);
}

Json run_fit(const Request& request, const Monitor& monitor) {
  const Json& fields = request.fields;
  const FitOptions options{texts_at(fields, "free"), "", length_at(fields, "Rz", true)};
  const FittedScene fitted =
      fit(scene_in(fields), path_below(fields.at("file")), hints_in(fields), options, monitor);
  return written(fitted.report, request, fitted.scene);
}

}  // namespace

const std::map<std::string, Job>& jobs() {
  static const std::map<std::string, Job> all{{"start", {start}},
                                              {"open", {open_file}},
                                              {"save", {save}},
                                              {"edit", {edit}},
                                              {"run", {run}},
                                              {"picture", {picture}},
                                              {"texture", {texture}},
                                              {"beside", {beside}},
                                              {"export", {export_files, true}},
                                              {"sweep", {run_sweep, true}},
                                              {"optimize", {run_optimize, true}},
                                              {"lobes", {run_lobes, true}},
                                              {"compare", {run_compare, true}},
                                              {"fit", {run_fit, true}}};
  return all;
}

}  // namespace millscape::workbench
