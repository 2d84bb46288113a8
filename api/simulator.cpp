#include "millscape/millscape.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "api/files/part_files.h"
#include "api/files/run_files.h"
#include "api/measuring/compare.h"
#include "sim/report/part_report.h"
#include "sim/report/report.h"
#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"
#include "viz/plugins.h"
#include "viz/relief_view.h"
#include "viz/web/part_page.h"
#include "viz/web/run_page.h"

namespace millscape {
namespace {

TriangleMesh triangles_of(const Mesh& mesh) {
  TriangleMesh plain{{}, mesh.triangles};
  for (const Eigen::Vector3f& point : mesh.points)
    plain.points_mm.push_back({point.x(), point.y(), point.z()});
  return plain;
}

/// Throws InputError if there is none.
size_t index_named(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  const std::string others = names.empty() ? "" : fmt::format(", but only '{}'", fmt::join(names, "', '"));
  if (name.empty())
    throw InputError("a program's part has no reported surface" +
                     (names.empty() ? ": give the scene a [[probe]]" : others));
  throw InputError(fmt::format("the scene has no probe named '{}'{}", name, others));
}

template <class Probes>
std::vector<std::string> names_of(const Probes& probes) {
  std::vector<std::string> names(probes.size());
  std::ranges::transform(probes, names.begin(), [](const auto& probe) { return probe.name; });
  return names;
}

/// The span that was asked for, or else the one that is shown.
Interval span_of(const char* name, const std::optional<Interval>& asked, const Interval& shown) {
  const Interval span = asked.value_or(shown);
  if (!(span[0] < span[1]) || std::max(-span[0], span[1]) > 1e6)
    throw InputError(
        fmt::format("the window {} the feed must go from a lower place to a higher one, in mm", name));
  return span;
}

void check_within(const char* name, const Interval& span, const Interval& finished, const char* remedy) {
  if (span[0] < finished[0] - 1e-9 || span[1] > finished[1] + 1e-9)
    throw InputError(fmt::format(
        "the window goes from {:g} to {:g} mm {} the feed, but the surface only from {:g} to {:g} mm; {}",
        span[0], span[1], name, finished[0], finished[1], remedy));
}

MapGrid grid_for(const Probe& probe, const MapOptions& options) {
  Window window{span_of("along", options.along_mm, probe.shown.along),
                span_of("across", options.across_mm, probe.shown.across)};
  if (const auto& counts = options.counts) {
    if (!options.step_mm || std::ranges::min(*counts) < 1)
      throw InputError("a map's numbers of points must be 1 or more, and need a step");
    const auto fit = [&](Interval& span, bool is_given, int count) {
      if (is_given && std::abs(length_of(span) / *options.step_mm - count) >= 1)
        throw InputError(fmt::format("{} steps of {:g} mm do not make the window from {:g} to {:g} mm", count,
                                     *options.step_mm, span[0], span[1]));
      span[1] = span[0] + *options.step_mm * count;
    };
    fit(window.along, options.along_mm.has_value(), (*counts)[0]);
    fit(window.across, options.across_mm.has_value(), (*counts)[1]);
  }
  const MapGrid grid = MapGrid::of(window, options.step_mm);
  const char* of_probe = probe.name.empty() ? nullptr : "narrow the window, or give the probe a larger size";
  if (!probe.runs_on[0])
    check_within("along", window.along, probe.whole.along,
                 of_probe != nullptr ? of_probe : "narrow the window, or lengthen the stock");
  check_within("across", window.across, probe.whole.across,
               of_probe != nullptr ? of_probe : "narrow the window, or make the cut larger");
  return grid;
}

int index_of(const Scene& scene, std::optional<int> cut) {
  if (cut && (*cut < 1 || *cut > std::ssize(scene.cuts)))
    throw InputError(
        fmt::format("the scene has no cut {}: its cuts are numbered from 1 to {}", *cut, scene.cuts.size()));
  return cut ? *cut - 1 : scene.last_index();
}

}  // namespace

std::string svg_of(const Heights& heights) { return height_plot("Height", map_of(heights)).svg(); }

struct Simulator::State {
  State(SceneSource its_source, Monitor its_monitor)
      : monitor(std::move(its_monitor)), source(std::move(its_source)) {
    Scene scene = source.any_scene();
    if (scene.program) {
      part = std::make_unique<Part>(std::move(scene));
    } else {
      cut = std::make_unique<Simulation>(std::move(scene));
    }
  }

  [[nodiscard]] const Scene& scene() const { return part ? part->scene() : cut->scene(); }
  [[nodiscard]] std::string title() const { return source.path().stem(); }

  /// Throws InputError for a program.
  [[nodiscard]] Simulation& simulation() const {
    if (!cut) throw needs_a_cut();
    return *cut;
  }

  /// The reported surface or a probe, and the simulation that has it.
  [[nodiscard]] std::pair<Simulation&, const Probe&> surface_named(const std::string& name) const {
    if (cut && name.empty()) return {*cut, cut->job().surface};
    Simulation* owner = cut.get();
    const PlacedProbe* placed = nullptr;
    if (cut) {
      placed = &cut->job().probes[index_named(names_of(cut->job().probes), name)];
    } else if (PathProbe& probe = part->probe(index_named(names_of(scene().probes), name));
               probe.simulation) {
      owner = &*probe.simulation;
      placed = &probe.placed;
    }
    const Probe* probe = owner != nullptr ? owner->cut_part_of(*placed) : nullptr;
    if (probe == nullptr)
      throw InputError(fmt::format("the probe '{}' lies on a surface that no cut has shaped{}", name,
                                   cut ? "" : ", or none whose teeth are known"));
    return {*owner, *probe};
  }

  template <class Work>
  [[nodiscard]] std::invoke_result_t<Work> watched(const Work& work) const {
    return millscape::watched(monitor, work);
  }

  Monitor monitor;
  SceneSource source;
  /// One of these is null.
  std::unique_ptr<Simulation> cut;
  std::unique_ptr<Part> part;
};

Simulator::Simulator(std::unique_ptr<State> state) : state_(std::move(state)) {}
Simulator::Simulator(const std::filesystem::path& scene_file, const std::vector<std::string>& settings)
    : Simulator(of(SceneData::from_file(scene_file, settings))) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Simulator Simulator::of(const SceneData& scene, const Monitor& monitor) {
  return watched(monitor, scene, [&](const SceneSource& source) {
    return Simulator(std::make_unique<State>(source, monitor));
  });
}

std::string Simulator::scene_toml() const { return millscape::scene_toml(state_->scene()); }

std::optional<double> Simulator::figure(const std::string& key) {
  const Json value = state_->watched([&]() -> Json {
    if (state_->part)
      return figure_in(part_report(*state_->part, key.starts_with("finish.")), state_->scene(), key);
    return figures_of(*state_->cut, {figure_key(*state_->cut, key)}).front();
  });
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::string Simulator::report_json() { return report().json(); }

Report Simulator::report() { return run({}, {.write = {}}); }

Report Simulator::run(const std::filesystem::path& folder, const RunOptions& options) {
  return reported(state_->monitor, [&] {
    return state_->part ? part_outcome(*state_->part, state_->title(), folder, options)
                        : run_outcome(*state_->cut, state_->title(), folder, options);
  });
}

SurfaceResult Simulator::surface(const std::string& probe) {
  const SurfaceFigures figures = state_->watched([&] {
    const auto [simulation, named] = state_->surface_named(probe);
    return simulation.surface(named);
  });
  SurfaceResult result{1000 * figures.h_max(),     1000 * figures.sa,   1000 * figures.sq,
                       1000 * figures.mean_height, figures.uncut_share, {}};
  for (const SurfaceCell& cell : figures.cells)
    result.cells.push_back({cell.cut + 1, cell.tooth + 1, cell.length, cell.width, cell.shift, cell.whole,
                            cell.lowest.x(), cell.lowest.y(), 1000 * cell.lowest_height});
  return result;
}

Heights Simulator::heights() { return probe_heights(""); }

Heights Simulator::probe_heights(const std::string& probe) {
  return state_->watched([&] {
    const auto [simulation, named] = state_->surface_named(probe);
    return heights_of(simulation.height_map(named));
  });
}

MarkedHeights Simulator::marked_heights(const MapOptions& options) {
  return state_->watched([&] {
    const auto [simulation, probe] = state_->surface_named(options.probe);
    const MarkedMap marked = simulated_marked_map(simulation.job(), probe, grid_for(probe, options));
    const auto listed = [](const Eigen::ArrayXXi& labels) {
      return std::vector(labels.data(), labels.data() + labels.size());
    };
    MarkedHeights result{heights_of(marked.map), {}, {}, listed(marked.cut), listed(marked.tooth),
                         listed(marked.cell)};
    for (Eigen::Index x = 0; x < marked.map.nx(); ++x)
      result.along_mm.push_back(probe.nominal.feed_sign() * marked.map.place(x, 0).x());
    for (Eigen::Index y = 0; y < marked.map.ny(); ++y) result.across_mm.push_back(marked.map.place(0, y).y());
    return result;
  });
}

std::string Simulator::plan_svg() {
  return state_->watched([&] {
    if (state_->part) return part_plan(*state_->part).svg();
    Simulation& simulation = *state_->cut;
    const Probe& probe = simulation.job().surface;
    const HeightMap map = simulated_height_map(
        simulation.job(), probe,
        MapGrid::of_size(legible_window(simulation.job(), probe, simulation.surface()), 3e5));
    return height_plot("Height above the nominal surface", map, simulation.scene().pictures, probe).svg();
  });
}

TriangleMesh Simulator::surface_mesh() {
  return state_->watched([&] { return triangles_of(state_->simulation().relief().mesh); });
}

WorkpieceResult Simulator::workpiece() {
  return state_->watched([&] {
    if (Part* part = state_->part.get())
      return WorkpieceResult{triangles_of(part->solid().mesh), part->solid().tolerance, part->volume()};
    Simulation& simulation = *state_->cut;
    return WorkpieceResult{triangles_of(simulation.solid()), simulation.solid_tolerance(),
                           simulation.volume()};
  });
}

void Simulator::write_level_set(const std::filesystem::path& path) {
  state_->watched([&] {
    (state_->part ? state_->part->stock().level_set() : state_->cut->exact_workpiece().level_set())
        .write(path);
  });
}

std::vector<ChipResult> Simulator::chips(std::optional<int> cut) {
  std::vector<ChipResult> chips;
  for (const Chip& chip : state_->watched(
           [&] { return state_->simulation().chips(index_of(state_->simulation().scene(), cut)); }))
    chips.push_back({chip.volume, chip.pieces, chip.greatest_thickness});
  return chips;
}

std::vector<TriangleMesh> Simulator::chip_meshes() {
  std::vector<TriangleMesh> meshes;
  for (const SolidMesh& chip : state_->watched([&] { return state_->simulation().uncrossed_chips(); }))
    meshes.push_back(triangles_of(chip.mesh));
  return meshes;
}

std::vector<ForceSample> Simulator::forces(std::optional<int> cut) {
  const Scene& scene = state_->simulation().scene();
  if (!scene.material) throw InputError("forces need a [material]", {"material", "", 0});
  const CuttingForces forces =
      state_->watched([&] { return state_->simulation().forces(index_of(scene, cut)); });
  const Loads& loads = forces.total;
  std::vector<ForceSample> samples(loads.torque.size());
  for (Eigen::Index step = 0; step < loads.torque.size(); ++step) {
    samples[step] = {loads.angle_deg(step * forces.revolutions),
                     {loads.force(0, step), loads.force(1, step), loads.force(2, step)},
                     loads.torque[step]};
  }
  return samples;
}

ComparisonResult Simulator::compare(const std::filesystem::path& measured_file,
                                    const MeasuredFileHints& hints, const CompareOptions& options) {
  return state_->watched([&] {
    return compare_scene(state_->simulation().scene(), state_->title(), MeasuredFile{measured_file, hints},
                         options, state_->monitor);
  });
}

ComparisonResult Simulator::compare_heights(const Heights& measured, const CompareOptions& options) {
  return state_->watched([&] {
    return compare_scene(state_->simulation().scene(), state_->title(), measured, options, state_->monitor);
  });
}

std::string Simulator::page_html(bool with_chips) {
  return state_->watched([&] {
    return state_->part ? live_part_page(*state_->part, state_->title())
                        : live_page(*state_->cut, state_->title(), with_chips);
  });
}

std::string Simulator::texture_html(const std::array<double, 3>& at_mm) {
  const Vec3 at(at_mm.data());
  if (!state_->part || !(at.norm() < 1e5))
    throw InputError("a texture needs a scene with a [program], and a place near its part");
  return state_->watched([&] {
    PathProbe probe = state_->part->probe_at("here", at, std::nullopt);
    return texture_page(*state_->part, probe).body();
  });
}

std::string Simulator::page_html_beside(Simulator& pinned) {
  return state_->watched(
      [&] { return side_by_side_page(pinned.state_->simulation(), state_->simulation()).body(); });
}

Report Simulator::view(const std::filesystem::path& folder) {
  if (state_->part) throw needs_a_cut();
  return reported(state_->monitor, [&] {
    const Json document = vtk_plugin().run_viewer(state_->source, folder);
    Summary::Notes saved;
    for (const std::string file : document["files"]) saved.push_back("Saved " + file);
    return Outcome{document, Summary().add(saved)};
  });
}

void Simulator::on_progress(Monitor::ProgressListener listener) {
  state_->monitor.on_progress(std::move(listener));
}

void Simulator::cancel() { state_->monitor.cancel(); }

}  // namespace millscape
