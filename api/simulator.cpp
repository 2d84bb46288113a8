#include "millscape/millscape.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "api/internals.h"
#include "sim/metrology/compare/measured_file.h"
#include "sim/report/comparison.h"
#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/scene/scene_json.h"
#include "sim/study/figures.h"

namespace millscape {
namespace {

Heights heights_of(const HeightMap& map) {
  return {static_cast<int>(map.nx()),
          static_cast<int>(map.ny()),
          map.step.x(),
          map.step.y(),
          {map.heights.data(), map.heights.data() + map.heights.size()}};
}

TriangleMesh triangles_of(const Mesh& mesh) {
  TriangleMesh plain{{}, mesh.triangles};
  for (const Eigen::Vector3f& point : mesh.points)
    plain.points_mm.push_back({point.x(), point.y(), point.z()});
  return plain;
}

const Probe& probe_named(Simulation& simulation, const std::string& name) {
  const Job& job = simulation.job();
  if (name.empty()) return job.surface;
  const auto found = std::ranges::find(job.probes, name, &PlacedProbe::name);
  if (found == job.probes.end()) throw InputError(fmt::format("the scene has no probe named '{}'", name));
  if (simulation.cut_part_of(*found) == nullptr)
    throw InputError(fmt::format("the probe '{}' lies on a surface that no cut has shaped", name));
  return *found->probe;
}

int index_of(const Scene& scene, std::optional<int> cut) {
  if (cut && (*cut < 1 || *cut > std::ssize(scene.cuts)))
    throw InputError(
        fmt::format("the scene has no cut {}: they count from 1 to {}", *cut, scene.cuts.size()));
  return cut ? *cut - 1 : scene.last_index();
}

ComparisonResult comparison_of(const Json& document) {
  ComparisonResult result{{}, {}, document["notes"]};
  for (const Json& row : document["rows"]) {
    result.sizes.push_back(
        {row["tooth"], row["quantity"], row["feed_per_rev_mm"], row["measured"],
         row["simulated"].is_null() ? std::nullopt : std::optional(row["simulated"].get<double>()),
         row["error_percent"]});
  }
  return result;
}

}  // namespace

struct Simulator::State {
  explicit State(Scene scene) : simulation(watched([&] { return Simulation(std::move(scene)); })) {}

  template <class Work>
  std::invoke_result_t<Work> watched(const Work& work) {
    const Watcher::Scope scope(watcher);
    try {
      return work();
    } catch (const Cancelled&) {
      watcher.cancel(false);
      throw;
    }
  }

  std::function<void(const std::string&, std::optional<double>)> listener;

  Watcher watcher = Watcher([this](const auto& status) {
    if (listener) listener(status ? status->stage : "", status ? status->share : std::nullopt);
  });
  Simulation simulation;
};

Simulation& SimulatorInternals::simulation_of(Simulator& simulator) { return simulator.state_->simulation; }

Simulator::Simulator(std::unique_ptr<State> state) : state_(std::move(state)) {}
Simulator::Simulator(const std::filesystem::path& scene_file, const std::vector<std::string>& settings)
    : Simulator(std::make_unique<State>(load_scene(scene_file, settings))) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

Simulator Simulator::of(const SceneData& scene) {
  try {
    return Simulator(std::make_unique<State>(parse_scene(scene.text_, scene.settings_, scene.path_)));
  } catch (const InputError& error) {
    // The caller used no flag.
    constexpr std::string_view kFlag = "--set: ";
    const std::string_view message = error.what();
    throw InputError(std::string(message.substr(message.starts_with(kFlag) ? kFlag.size() : 0)),
                     error.place());
  }
}

std::string Simulator::scene_toml() const { return millscape::scene_toml(state_->simulation.scene()); }

std::optional<double> Simulator::figure(const std::string& key) {
  Simulation& simulation = state_->simulation;
  const Json value =
      state_->watched([&] { return Json(figures_of(simulation, {figure_key(simulation, key)}).front()); });
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::string Simulator::report_json() {
  return state_->watched([&] { return json_text(millscape::report_json(state_->simulation)); });
}

SurfaceResult Simulator::surface(const std::string& probe) {
  const SurfaceFigures figures =
      state_->watched([&] { return state_->simulation.surface(probe_named(state_->simulation, probe)); });
  SurfaceResult result{1000 * figures.h_max(),     1000 * figures.sa,   1000 * figures.sq,
                       1000 * figures.mean_height, figures.uncut_share, {}};
  for (const SurfaceCell& cell : figures.cells)
    result.cells.push_back({cell.cut + 1, cell.tooth + 1, cell.length, cell.width, cell.shift, cell.whole});
  return result;
}

Heights Simulator::heights() { return probe_heights(""); }

Heights Simulator::probe_heights(const std::string& probe) {
  return state_->watched(
      [&] { return heights_of(state_->simulation.height_map(probe_named(state_->simulation, probe))); });
}

TriangleMesh Simulator::surface_mesh() {
  return state_->watched([&] { return triangles_of(state_->simulation.relief().mesh); });
}

WorkpieceResult Simulator::workpiece() {
  Simulation& simulation = state_->simulation;
  return state_->watched([&] {
    return WorkpieceResult{triangles_of(simulation.solid()), simulation.solid_tolerance(),
                           simulation.volume()};
  });
}

void Simulator::write_level_set(const std::filesystem::path& path) {
  state_->watched([&] { state_->simulation.exact_workpiece().level_set().write(path); });
}

std::vector<ChipResult> Simulator::chips(std::optional<int> cut) {
  std::vector<ChipResult> chips;
  for (const Chip& chip :
       state_->watched([&] { return state_->simulation.chips(index_of(state_->simulation.scene(), cut)); }))
    chips.push_back({chip.volume, chip.pieces, chip.greatest_thickness});
  return chips;
}

std::vector<TriangleMesh> Simulator::chip_meshes() {
  std::vector<TriangleMesh> meshes;
  for (const SolidMesh& chip : state_->watched([&] { return state_->simulation.uncrossed_chips(); }))
    meshes.push_back(triangles_of(chip.mesh));
  return meshes;
}

std::vector<ForceSample> Simulator::forces(std::optional<int> cut) {
  const Scene& scene = state_->simulation.scene();
  if (!scene.material) throw InputError("forces need a [material]", {"material", "", 0});
  const CuttingForces forces =
      state_->watched([&] { return state_->simulation.forces(index_of(scene, cut)); });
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
                                    const MeasuredFileHints& hints) {
  const Scene& scene = state_->simulation.scene();
  const auto spacing = hints.spacing_mm ? std::optional(Vec2(hints.spacing_mm->data())) : std::nullopt;
  return state_->watched([&] {
    const Progress progress("comparing");
    const auto read = read_cells_or_scan(
        measured_file, {hints.mm_per_unit, spacing, {}, hints.missing_value, hints.columns, hints.channel},
        scene);
    const auto* scan = std::get_if<Scan>(&read);
    if (scan == nullptr) return comparison_of(cell_comparison_json(scene, std::get<CellTable>(read)));

    const ScanComparison laid = compare_scan(scene, scan->map);
    ComparisonResult result = comparison_of(scan_comparison_json(scene, laid));
    result.scan = {heights_of(laid.measured), heights_of(laid.simulated), 1000 * laid.rms_difference,
                   laid.correlation};
    result.notes.insert(result.notes.begin(), scan->warnings.begin(), scan->warnings.end());
    return result;
  });
}

void Simulator::on_progress(std::function<void(const std::string&, std::optional<double>)> listener) {
  state_->listener = std::move(listener);
}

void Simulator::cancel() { state_->watcher.cancel(); }

}  // namespace millscape
