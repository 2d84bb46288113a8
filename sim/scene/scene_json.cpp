#include "sim/scene/scene_json.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/version.h"

namespace millscape {
namespace {

template <class Enum>
std::string_view word(const std::vector<std::string_view>& words, Enum value) {
  return words[static_cast<size_t>(value)];
}

template <class Value>
void set_if_given(Json& table, const char* key, const std::optional<Value>& value) {
  if (value) table[key] = *value;
}

Json material_json(const Material& material) {
  Json json{{"law", word(kLawWords, material.law)}};
  if (!material.name.empty()) json["name"] = material.name;
  for (const auto& [key, value] : material.constants) json[key] = value;
  return json;
}

Json filtering_json(const Filtering& filtering) {
  Json json;
  set_if_given(json, "cutoff", filtering.cutoff);
  set_if_given(json, "short_cutoff", filtering.short_cutoff);
  set_if_given(json, "stylus_radius", filtering.stylus_radius);
  set_if_given(json, "sections", filtering.sections);
  for (const int direction : {0, 1})
    set_if_given(json, kTraceCutoffKeys[direction], filtering.trace_cutoffs[direction]);
  if (filtering.standard != Standard::iso_4288) json["standard"] = word(kStandardWords, filtering.standard);
  if (filtering.limit) json["limit"] = filtering.limit->text();
  return json;
}

/// Only what differs from the defaults, since none of it bears on the figures.
Json pictures_json(const PictureStyle& style) {
  const auto in_full = [](const PictureStyle& own) {
    Json json{{"colour_map", word(kColourMapWords, own.colour_map)},
              {"size", {own.size.x(), own.size.y()}},
              {"dpi", own.dpi},
              {"font_size", own.font_size_pt},
              {"view", word(kPictureViewWords, own.view)},
              {"azimuth", own.azimuth_deg},
              {"elevation", own.elevation_deg},
              {"light", own.light_deg},
              {"title", own.title},
              {"marks", own.marks},
              {"outlines", own.outlines},
              {"summits", own.summits}};
    set_if_given(json, "range", own.range);
    set_if_given(json, "exaggeration", own.exaggeration);
    return json;
  };
  const Json usual = in_full({});
  const Json given = in_full(style);
  Json json;
  for (const auto& [key, value] : given.items()) {
    if (value != usual.value(key, Json())) json[key] = value;
  }
  return json;
}

/// One number if all are alike.
Json number_or_list(const std::vector<double>& values) {
  return std::ranges::count(values, values.front()) == std::ssize(values) ? Json(values.front())
                                                                          : Json(values);
}

template <class Items, class Member>
std::vector<double> each_of(const Items& items, Member member) {
  std::vector<double> values(items.size());
  std::ranges::transform(items, values.begin(), member);
  return values;
}

void set_unless_zero(Json& table, const char* key, const std::vector<double>& values) {
  if (std::ranges::count(values, 0.0) < std::ssize(values)) table[key] = values;
}

Json profile_json(const Profile& profile) {
  using enum ProfileType;
  Json json{{"type", word(kProfileWords, profile.type)}};
  if (profile.type == smooth) return json;
  json["pitch"] = profile.pitch / profile.pitch_scale;
  if (profile.type != points) json["depth"] = profile.depth;
  if (profile.type == nr || profile.type == nf) json["crest_radius"] = profile.crest_radius;
  if (profile.type == nf || profile.type == trapezoid) json["land"] = profile.land;
  if (profile.type == chipbreaker) json["groove_width"] = profile.groove_width;
  if (profile.type == trapezoid)
    json.update({{"flank_angle", number_or_list(each_of(profile.flanks, &Flank::angle_deg))},
                 {"crest_radius", number_or_list(each_of(profile.flanks, &Flank::crest_radius))},
                 {"root_radius", number_or_list(each_of(profile.flanks, &Flank::root_radius))}});
  json["shift"] = profile.shift;
  json["measured_along"] = "axis";
  if (profile.type != points) return json;
  for (const ProfilePoint& point : profile.points) json["points"].push_back({point.position, point.drop});
  set_unless_zero(json, "bulges", each_of(profile.points, &ProfilePoint::bulge));
  json.update({{"pitch_scale", profile.pitch_scale}, {"depth_scale", profile.depth_scale}});
  return json;
}

Json contour_json(const Cut& cut) {
  const Cutter& cutter = cut.cutter;
  Json json{{"dish", cutter.dish_deg}};
  if (cutter.corner_chamfer > 0)
    json.update({{"corner_chamfer", cutter.corner_chamfer}, {"chamfer_angle", cutter.chamfer_angle_deg}});
  if (cut.has_entering_angle) {
    json["entering_angle"] = 90 - cutter.taper_deg;
  } else if (cutter.taper_deg != 0) {
    json["taper"] = cutter.taper_deg;
  }
  if (cutter.barrel_radius > 0) json["barrel_radius"] = cutter.barrel_radius;
  set_if_given(json, "barrel_height", cutter.barrel_height);
  for (const Vertex& vertex : cutter.outline)
    json["outline_points"].push_back({vertex.place.x(), vertex.place.y()});
  set_unless_zero(json, "outline_bulges", each_of(cutter.outline, &Vertex::bulge));
  set_if_given(json, "flute_length", cutter.flute_length);
  return json;
}

/// Null if no tooth has anything of its own.
Json teeth_json(const Cutter& cutter) {
  Json teeth;
  for (const Tooth& tooth : cutter.each) {
    Json& json = teeth.emplace_back(Json::object());
    set_if_given(json, "shift", tooth.shift);
    if (tooth.wiper.length > 0) json["wiper"] = tooth.wiper.length;
    if (tooth.wiper.radius > 0) json["wiper_radius"] = tooth.wiper.radius;
    if (tooth.profile) (json["profile"] = profile_json(*tooth.profile)).erase("shift");
  }
  return std::ranges::all_of(teeth, &Json::empty) ? Json() : teeth;
}

Json cutter_json(const Cut& cut) {
  const Cutter& cutter = cut.cutter;
  Json json{{"diameter", cutter.diameter},
            {"teeth", cutter.teeth},
            {"helix", number_or_list(each_of(cutter.each, &Tooth::helix_deg))},
            {"corner_radius", cutter.corner_radius}};
  json.update(contour_json(cut));
  json.update({{"tooth_angles", cutter.tooth_angles_deg},
               {"axial_runout", each_of(cutter.each, &Tooth::axial_runout)}});
  for (const GaugeReadings& gauge : cut.gauges)
    json["gauge"].push_back({{"height", gauge.height}, {"readings", gauge.readings}});
  if (cut.gauges.empty()) {
    json.update({{"runout", cutter.runout.per_tooth},
                 {"eccentricity", cutter.runout.eccentricity},
                 {"eccentricity_angle", cutter.runout.eccentricity_angle_deg},
                 {"axis_tilt", cutter.runout.axis_tilt_deg},
                 {"axis_tilt_angle", cutter.runout.axis_tilt_angle_deg}});
  }
  if (cut.edge_radius > 0) json["edge_radius"] = cut.edge_radius;
  if (cut.flank_wear > 0) json["flank_wear"] = cut.flank_wear;
  if (const auto& shank = cut.shank) {
    json.update({{"overhang", shank->overhang}, {"core_ratio", shank->core_ratio}});
    set_if_given(json, "allowed_stress", shank->allowed_stress_mpa);
    set_if_given(json, "youngs_modulus", shank->youngs_modulus_gpa);
  }
  json["profile"] = profile_json(cutter.profile);
  // A cutter that is smooth but for some teeth has a shift too.
  if (cutter.pitch() > 0) json["profile"]["shift"] = cutter.profile.shift;
  if (const Json teeth = teeth_json(cutter); !teeth.is_null()) json["tooth"] = teeth;
  return json;
}

Json cut_json(const Cut& cut) {
  Json json{{"operation", word(kOperationWords, cut.operation)}, {"feed_per_rev", cut.feed_per_rev}};
  set_if_given(json, "spindle_speed", cut.spindle_speed_rpm);
  set_if_given(json, "natural_period", cut.natural_period_s);
  if (cut.is_face()) {
    json.update(
        {{"depth", cut.depth}, {"lead", cut.lead_deg}, {"tilt", cut.tilt_deg}, {"offset", cut.offset}});
    return json;
  }
  if (const auto& raster = cut.raster) {
    const std::optional<double> in_plan = raster->slope.value_or(Slope{}).plan_stepover;
    json.update(
        {{"depth", cut.depth}, {in_plan ? "plan_stepover" : "stepover", in_plan.value_or(raster->stepover)}});
    if (const auto& slope = raster->slope) {
      json.update({{"slope", slope->angle_deg}, {"slope_direction", slope->direction_deg}});
    } else {
      json.update({{"lead", cut.lead_deg}, {"tilt", cut.tilt_deg}});
    }
    json.update(
        {{"pattern", word(kPatternWords, raster->pattern)}, {"phase", word(kPhaseWords, raster->phase)}});
    if (raster->phase == Phase::stepped) json["phase_step"] = raster->phase_step_deg;
    if (raster->phase == Phase::random) json["seed"] = raster->seed;
  } else {
    json.update(
        {{"radial_depth", cut.depth}, {"axial_depth", cut.axial_depth}, {"tip_offset", cut.tip_offset}});
  }
  json["direction"] = word(kDirectionWords, cut.direction);
  json["path"] = word(kPathWords, cut.path);
  return json;
}

/// A mode that was fitted to a file is given by its numbers, so that the scene stands alone.
Json mode_json(const SceneMode& mode) {
  Json json{{"body", word(kBodyWords, mode.body)}};
  if (mode.axis) json["direction"] = word(kAxisWords, *mode.axis);
  if (mode.cut) json["cut"] = *mode.cut + 1;
  json["damping"] = mode.damping;
  if (!mode.is_estimate) {
    json.update({{"frequency", mode.frequency_hz}, {"stiffness", mode.stiffness_n_per_mm}});
    for (const Vec2& point : mode.shape) json["shape"].push_back({point.x(), point.y()});
    return json;
  }
  json.update({{"estimate", true}, {"density", mode.density_kg_per_m3}});
  if (mode.body == Body::cutter) return json;
  json.update({{"youngs_modulus", mode.wall.youngs_modulus_gpa},
               {"wall_height", mode.wall.height},
               {"wall_thickness", mode.wall.thickness}});
  set_if_given(json, "wall_length", mode.wall.length);
  return json;
}

Json dynamics_json(const Dynamics& dynamics) {
  Json json{{"bending", dynamics.bending}};
  for (const SceneMode& mode : dynamics.modes) json["mode"].push_back(mode_json(mode));
  for (const auto& [axis, amplitude, frequency, phase] : dynamics.vibrations) {
    json["vibration"].push_back({{"direction", word(kAxisWords, axis)},
                                 {"amplitude", amplitude},
                                 {"frequency", frequency},
                                 {"phase", phase}});
  }
  return json;
}

Json point_json(const Vec3& point) { return {point.x(), point.y(), point.z()}; }

Json file_json(const SolidFile& file) {
  Json json{{"file", file.path.string()}};
  set_if_given(json, "unit", file.unit);
  return json;
}

/// Its tools are given in full, so that it needs no library.
Json program_json(const Scene& scene) {
  const Program& program = *scene.program;
  Json own{{"file", program.file.string()}, {"seed", program.seed}};
  set_if_given(own, "units", program.units);
  if (program.compensation) own["compensation"] = word(kCompensationWords, *program.compensation);
  set_if_given(own, "spindle_speed", program.spindle_speed_rpm);
  set_if_given(own, "rapid", program.rapid_mm_per_min);
  for (const auto& [code, origin] : program.work_offsets)
    own["offset"].push_back({{"code", code}, {"origin", point_json(origin)}});
  for (size_t index = 0; index < program.tools.size(); ++index) {
    const MountedTool& tool = program.tools[index];
    Json& json = own["tool"].emplace_back(Json::object());
    set_if_given(json, "number", tool.number);
    if (!tool.name.empty()) json["name"] = tool.name;
    set_if_given(json, "shank_diameter", tool.shank_diameter);
    set_if_given(json, "shoulder_length", tool.shoulder_length);
    set_if_given(json, "holder_diameter", tool.holder_diameter);
    json.update({{"radius_offset", tool.radius_offset},
                 {"length_offset", tool.length_offset},
                 {"cutter", cutter_json(scene.cuts[index])}});
  }
  Json json{{"program", own},
            {"stock", {{"from", point_json(program.stock.min())}, {"to", point_json(program.stock.max())}}}};
  if (program.design) (json["design"] = file_json(*program.design))["tolerance"] = program.design_tolerance;
  if (program.maps_finish) json["finish"]["samples"] = program.finish_samples;
  if (program.finish_limit) json["finish"]["limit"] = *program.finish_limit;
  return json;
}

/// Whether a wave's crest radius is the one that is assumed. The profile may be anything that a file holds.
bool has_equal_radii(const Json& profile) {
  const auto size = [&](const char* key) {
    return profile.contains(key) && profile[key].is_number() ? profile[key].get<double>() : 0;
  };
  Profile wave;
  wave.pitch = size("pitch");
  wave.depth = size("depth");
  wave.land = size("land");
  return !profile.contains("flank_angle") && std::abs(2 * size("crest_radius") / radius_sum(wave) - 1) < 1e-5;
}

// A scene's values read the same in JSON and in TOML.
void append_tables(const Json& table, const std::string& prefix, std::string& text) {
  const auto is_list_of_tables = [](const Json& value) {
    return value.is_array() && !value.empty() && value.front().is_object();
  };
  for (const auto& [key, value] : table.items()) {
    if (!value.is_object() && !is_list_of_tables(value))
      text += fmt::format("{} = {}\n", key, json_line(value));
  }
  for (const auto& [key, value] : table.items()) {
    if (!value.is_object() && !is_list_of_tables(value)) continue;
    for (const Json& item : value.is_object() ? Json::array({value}) : value) {
      text += value.is_object() ? fmt::format("\n[{}{}]\n", prefix, key)
                                : fmt::format("\n[[{}{}]]\n", prefix, key);
      append_tables(item, prefix + key + '.', text);
    }
  }
}

}  // namespace

Json scene_json(const Scene& scene) {
  Json json;
  if (scene.program) {
    json = program_json(scene);
  } else if (scene.cuts.size() == 1) {
    json = {{"cutter", cutter_json(scene.last_cut())}, {"cut", cut_json(scene.last_cut())}};
  } else {
    for (const Cut& cut : scene.cuts) json["cuts"].emplace_back(cut_json(cut))["cutter"] = cutter_json(cut);
  }
  if (scene.stock_file) {
    json["stock"] = file_json(*scene.stock_file);
  } else if (!scene.program) {
    json["stock"] = {
        {"length", scene.stock.length}, {"thickness", scene.stock.thickness}, {"height", scene.stock.height}};
  }
  if (scene.material) json["material"] = material_json(*scene.material);
  if (scene.dynamics) json["dynamics"] = dynamics_json(*scene.dynamics);
  if (const Json filtering = filtering_json(scene.roughness); !filtering.is_null())
    json["roughness"] = filtering;
  json["grid"]["voxel"] = scene.voxel;
  if (scene.mesh_tolerance) json["mesh"]["tolerance"] = *scene.mesh_tolerance;
  if (scene.window_along) json["window"]["x"] = *scene.window_along;
  if (scene.window_across) json["window"][scene.is_plane() ? "y" : "z"] = *scene.window_across;
  for (const auto& [name, at, size] : scene.probes)
    json["probe"].push_back({{"name", name}, {"at", point_json(at)}, {"size", {size.x(), size.y()}}});
  if (const Json pictures = pictures_json(scene.pictures); !pictures.is_null()) json["pictures"] = pictures;
  return json;
}

Json scene_file_json(const Scene& scene) {
  Json json = scene_json(scene);
  for (size_t cut = 0; cut < scene.cuts.size(); ++cut) {
    Json& owner = scene.program            ? json["program"]["tool"][cut]
                  : scene.cuts.size() == 1 ? json
                                           : json["cuts"][cut];
    const Cutter& cutter = scene.cuts[cut].cutter;
    if (cutter.profile.crest_radius_assumed) owner["cutter"]["profile"].erase("crest_radius");
    for (int tooth = 0; tooth < cutter.teeth; ++tooth) {
      if (cutter.each[tooth].profile.value_or(Profile{}).crest_radius_assumed)
        owner["cutter"]["tooth"][tooth]["profile"].erase("crest_radius");
    }
  }
  return json;
}

std::string toml_of(const Json& scene) {
  std::string text;
  append_tables(scene, "", text);
  return text.substr(text.starts_with('\n') ? 1 : 0);
}

std::string toml_in_report(const std::string& report, const std::string& name) {
  Json json = shallow_json(report);
  if (!json.is_object() || !json["scene"].is_object())
    throw InputError(
        fmt::format("{}: this is neither a TOML scene, nor a JSON report that contains a scene", name));
  if (json["format"] != kReportFormat)
    throw InputError(fmt::format("{}: this report's format is not {}, the only one that this version reads",
                                 name, kReportFormat));
  // A crest radius that was assumed stays so.
  const auto leave_assumed = [&](const std::string& results, const std::string& owner) {
    const Json::json_pointer flag(results + "/crest_radius_assumed");
    const Json::json_pointer cutter(owner + "/cutter");
    if (!json.contains(flag) || json[flag] != true || !json.contains(cutter) || !json[cutter].is_object())
      return;
    std::vector<Json*> owners{&json[cutter]};
    if (const auto teeth = json[cutter].find("tooth"); teeth != json[cutter].end()) {
      for (Json& tooth : *teeth) owners.push_back(&tooth);
    }
    for (Json* own : owners) {
      if (own->contains("profile") && has_equal_radii((*own)["profile"]))
        (*own)["profile"].erase("crest_radius");
    }
  };
  leave_assumed("/surface", "/scene");
  for (size_t cut = 0; cut < json["cuts"].size(); ++cut)
    leave_assumed(fmt::format("/cuts/{}", cut), fmt::format("/scene/cuts/{}", cut));
  for (size_t tool = 0; json.contains(Json::json_pointer(fmt::format("/scene/program/tool/{}", tool)));
       ++tool)
    leave_assumed(fmt::format("/program/tools/{}", tool), fmt::format("/scene/program/tool/{}", tool));
  return toml_of(json["scene"]);
}

}  // namespace millscape
