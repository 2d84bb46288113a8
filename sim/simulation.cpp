#include "sim/simulation.h"

#include <tbb/parallel_for.h>

#include <utility>

#include "sim/base/error.h"
#include "sim/mesh/uncross.h"
#include "sim/plan/carve_memory.h"
#include "sim/plan/sizes.h"

namespace millscape {

namespace {

/// Where the scene leaves it open, the stock grows so that a cutter that moves far cannot break through.
void thicken_for(const Motions& motions, Scene& scene) {
  double sway = 0;
  for (const CutMotion& motion : motions) {
    if (const auto offset = motion.widest_offset()) sway = std::max(sway, offset->most().x());
  }
  if (scene.stock.default_backing == 0 || sway < scene.stock.default_backing / 2) return;
  (scene.is_plane() ? scene.stock.height : scene.stock.thickness) +=
      (has_slot(scene) ? 2 : 1) * std::ceil(10 * sway) / 10;
}

}  // namespace

Simulation::Simulation(Scene scene, const Promises& allowed)
    : scene_(std::move(scene)), allowed_(allowed), motions_(find_motions(scene_)) {
  thicken_for(motions_, scene_);
  job_ = plan(scene_, runs_away(motions_) ? Motions() : motions_, allowed);
}

const SurfaceFigures& Simulation::surface(const Probe& probe, Summits summits) {
  if (!surfaces_.contains(probe.name) || surfaces_[probe.name].summits < summits) {
    const CarvedWindow carved = timed("carve", [&] { return carve_window(job_, probe, probe.measured); });
    surfaces_[probe.name] = timed("surface", [&] {
      return checked(measure_surface(job_, carved.stock, carved.chart, probe.measured, summits), probe);
    });
  }
  return surfaces_[probe.name];
}

const Probe* Simulation::cut_part_of(const PlacedProbe& placed) {
  return placed.probe && !surface(*placed.probe).is_uncut() ? &*placed.probe : nullptr;
}

const Probe* Simulation::shown_part_of(const PlacedProbe& placed) {
  const Probe* probe = cut_part_of(placed);
  return probe != nullptr && (placed.is_asked_for || surface(*probe).h_max() > 1e-9) ? probe : nullptr;
}

const ProfileRoughness* Simulation::roughness(const Probe& probe, int direction) {
  const std::pair key(probe.name, direction);
  if (!roughness_.contains(key)) {
    const SurfaceFigures& figures = surface(probe);
    roughness_[key] = timed("roughness", [&] {
      return direction == 0 ? roughness_along_feed(job_, probe, scene_.roughness, figures)
                            : roughness_across_feed(job_, probe, scene_.roughness);
    });
  }
  return roughness_[key] ? &*roughness_[key] : nullptr;
}

const ArealSample& Simulation::areal_sample() {
  if (!areal_sample_) {
    const Vec2 highest_place = surface().highest_place;
    areal_sample_ =
        timed("areal", [&] { return millscape::areal_sample(job_, scene_.roughness, highest_place); });
  }
  return *areal_sample_;
}

const Form& Simulation::form() {
  if (!form_) {
    const Interval& across = job_.surface.measured.across;
    form_ = timed("form", [&] {
      return Form{mean_heights(job_, across),
                  mean_heights(plan(scene_, Motions(), allowed_), across).heights};
    });
  }
  return *form_;
}

const Chips& Simulation::measured_chips(int cut) {
  if (!chips_.contains(cut)) chips_[cut] = timed("chips", [&] { return measure_chips(job_, cut); });
  return chips_[cut];
}

const CuttingForces& Simulation::forces(int cut) {
  if (!forces_.contains(cut)) {
    const std::array law{ForceLaw::of(scene_.material.value_or(Material{}), scene_.cuts[cut].edge_radius,
                                      scene_.cuts[cut].flank_wear)};
    const Chips& taken = measured_chips(cut);
    forces_[cut] = timed("forces", [&] { return cutting_forces(job_, cut, taken, law).front(); });
  }
  return forces_[cut];
}

Simulation& Simulation::with_smooth_edge() {
  if (scene_.last_cut().cutter.pitch() == 0) return *this;
  if (!smooth_) {
    const Watcher::Scope watched(job_.watcher);
    Scene scene = scene_;
    scene.cuts.back().cutter.change_profiles([](Profile& profile) { profile = {}; });
    // Where a serrated cutter is stable, a smooth one may chatter past all carving.
    scene.dynamics.reset();
    smooth_ = std::make_unique<Simulation>(scene, allowed_);
  }
  return *smooth_;
}

Simulation& Simulation::on_block() {
  if (!scene_.stock_file) return *this;
  const Watcher::Scope watched(job_.watcher);
  if (!block_) block_ = std::make_unique<Simulation>(millscape::on_block(scene_), allowed_);
  return *block_;
}

CutterSolid Simulation::cutter(int cut) const {
  return cutter_solid(scene_.cuts[cut].cutter, engaged_length(scene_.cuts[cut]));
}

const std::vector<Mesh>& Simulation::chip_solids() {
  if (!chip_solids_.empty()) return chip_solids_;
  const int cut = scene_.last_index();
  std::vector<Mesh> solids(chips(cut).size());
  const SteadyRevolution& typical = job_.cuts[cut].revolutions[chips_[cut].typical];
  timed("chip_solids", [&] {
    Progress progress("meshing chips", static_cast<double>(solids.size()), job_.watcher);
    tbb::parallel_for(0, static_cast<int>(solids.size()), [&](int tooth) {
      solids[tooth] = chip_solid({job_, typical, tooth});
      progress.advance(1);
    });
  });
  return chip_solids_ = std::move(solids);
}

std::vector<SolidMesh> Simulation::uncrossed_chips() {
  // More come from a sweep that folds, under a ball's dead centre. That chip truly overlaps itself.
  constexpr size_t kMostMended = 400;
  const std::vector<Mesh>& solids = chip_solids();
  std::vector<SolidMesh> chips(solids.size());
  Progress progress("checking chips", static_cast<double>(chips.size()), job_.watcher);
  tbb::parallel_for(size_t{0}, chips.size(), [&](size_t tooth) {
    SolidMesh chip{solids[tooth], scene_.last_cut().cutter.radius() / 2000};
    chip.crossed_triangles = uncross(chip.mesh, chip.tolerance, job_.watcher, kMostMended);
    chip.mesh.drop_unused_points();
    chip.volume = chip.mesh.volume();
    chips[tooth] = std::move(chip);
    progress.advance(1);
  });
  return chips;
}

Stock Simulation::carve_whole(double voxel, Voxels voxels) {
  if (job().toolpath.sway().x() > 0 && !scene_.stock_file && !has_formed_wall(scene_) &&
      surface().void_share > 0)
    throw InputError(
        "the moving cutter breaks through the stock, so it leaves no whole solid: make the stock thicker",
        {scene_.is_plane() ? "stock.height" : "stock.thickness", "", 0});
  const std::vector<Pass> passes = job_.passes_shaping();
  const double tolerance = fine_tolerance();
  check_mesh_fits(scene_, tolerance, [&] { return sampled_triangles(job_, tolerance); });
  return timed("carve", [&] {
    Stock carved(job_.blank, voxel, voxels);
    carved.carve(passes);
    return carved;
  });
}

const Stock& Simulation::workpiece() {
  // A part that is no tube is meshed from its voxels.
  if (exact_workpiece_ || job_.outlines.empty()) return exact_workpiece();
  if (!workpiece_) workpiece_ = carve_whole(working_voxel(scene_), Voxels::quick);
  return *workpiece_;
}

const Stock& Simulation::exact_workpiece() {
  if (!exact_workpiece_) {
    check_carve_fits(scene_);
    exact_workpiece_ = carve_whole(scene_.voxel, Voxels::exact);
  }
  return *exact_workpiece_;
}

double Simulation::mesh_tolerance() {
  return scene_.mesh_tolerance.value_or(default_mesh_tolerance(job_, on_block().surface()));
}

const Mesh& Simulation::solid() {
  if (!solid_) {
    const Stock& carved = workpiece();
    const double tolerance = mesh_tolerance();
    solid_ = timed("mesh", [&] { return solid_mesh(job_, carved, tolerance); });
  }
  return solid_->mesh;
}

double Simulation::solid_tolerance() {
  solid();
  return solid_->tolerance;
}

size_t Simulation::crossed_triangles() {
  solid();
  return solid_->crossed_triangles;
}

double Simulation::fine_tolerance() {
  return std::min(mesh_tolerance(), default_mesh_tolerance(job_, on_block().surface()));
}

double Simulation::volume() {
  const double tolerance = fine_tolerance();
  if (tolerance == mesh_tolerance()) {
    solid();
    return solid_->volume;
  }
  const Stock& carved = workpiece();
  return timed("mesh", [&] { return solid_mesh(job_, carved, tolerance).volume; });
}

const ReliefMesh& Simulation::relief() {
  if (relief_) return *relief_;
  const Stock& carved = workpiece();
  const double tolerance = mesh_tolerance();
  return relief_.emplace(timed("mesh", [&] {
    return relief_mesh(job_.surface, carved, job_.surface.whole, tolerance, ReliefFrame::workpiece);
  }));
}

const HeightMap& Simulation::height_map(const Probe& probe, std::optional<double> step) {
  const std::pair key(probe.name, step);
  if (!height_maps_.contains(key))
    height_maps_[key] = timed(
        "height_map", [&] { return simulated_height_map(job_, probe, MapGrid::of(probe.shown, step)); });
  return height_maps_[key];
}

}  // namespace millscape
