#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/timings.h"
#include "sim/chips/chips.h"
#include "sim/forces/forces.h"
#include "sim/plan/plan.h"
#include "sim/solids/cutter_solid.h"
#include "sim/solids/meshes.h"
#include "sim/surface/areal_sample.h"
#include "sim/surface/finishing.h"
#include "sim/surface/form.h"
#include "sim/surface/relief.h"
#include "sim/surface/traces.h"

namespace millscape {

/// A scene's results. Each is worked out when it is first asked for, and then kept. One thread may use it.
class Simulation {
 public:
  explicit Simulation(Scene scene, const Promises& allowed = Promises::all());
  /// Of a probe on a program's part, which has only the results of a surface.
  Simulation(Scene scene, Job job) : scene_(std::move(scene)), job_(std::move(job)) {}

  [[nodiscard]] const Scene& scene() const { return scene_; }
  /// If they run away, there are no other results, and to ask for any throws InputError.
  [[nodiscard]] const Motions& motions() const { return motions_; }
  [[nodiscard]] const Job& job() const {
    check_can_carve(motions_);
    return job_;
  }

  /// Each probe must be one of the job's; without one, it is the reported surface. If the summits will be
  /// wanted, it is quickest to ask for them first.
  const SurfaceFigures& surface(const Probe& probe, Summits summits = Summits::left_out);
  const SurfaceFigures& surface() { return surface(job_.surface); }
  /// Null if no tooth has shaped any of it, and it has no figures.
  const Probe* cut_part_of(const PlacedProbe& placed);
  /// The same, but also null for a floor that nobody asked about and that has no marks to show.
  const Probe* shown_part_of(const PlacedProbe& placed);
  /// Along the feed (0) or across it (1). Null if the part is too short for a trace.
  const ProfileRoughness* roughness(const Probe& probe, int direction);
  const ProfileRoughness* roughness(int direction) { return roughness(job_.surface, direction); }
  const ArealSample& areal_sample();
  const Form& form();
  const Chips& measured_chips(int cut);
  /// For each tooth of a cut.
  const std::vector<Chip>& chips(int cut) { return measured_chips(cut).teeth; }
  /// The scene must have a material.
  const CuttingForces& forces(int cut);
  /// The same scene with no serration on the last cutter, and rigid; itself, if there is no serration.
  Simulation& with_smooth_edge();
  /// The same cuts in the block that holds a file's solid; itself, if the stock is a block.
  Simulation& on_block();
  [[nodiscard]] CutterSolid cutter(int cut) const;
  /// For each tooth of the last cut.
  const std::vector<Mesh>& chip_solids();
  /// The same for other programs, which may refuse facets that cross. Their points no longer pair off.
  std::vector<SolidMesh> uncrossed_chips();
  /// The whole stock, carved. Throws InputError if it or its mesh is too large.
  const Stock& workpiece();
  /// The same with exact voxels of the scene's size, however many those are, as a file needs them. Once it is
  /// made, `workpiece` is this.
  const Stock& exact_workpiece();
  double mesh_tolerance();
  /// The same, but no looser than the default.
  double fine_tolerance();
  const Mesh& solid();
  /// Within which that follows the surface: `mesh_tolerance`, unless it was measured to be more.
  double solid_tolerance();
  /// Of `solid()`. Only a mesh from the grid, or of a floor with cliffs, can have any.
  size_t crossed_triangles();
  /// Measured on a mesh of the fine tolerance.
  double volume();
  /// Over the stock's length and the whole finished span.
  const ReliefMesh& relief();
  /// Over the window that a probe shows.
  const HeightMap& height_map(const Probe& probe, std::optional<double> step = {});

  /// Runs a stage, and adds the time that it takes to `timings_s`.
  template <class Stage>
  auto timed(const std::string& name, const Stage& stage) {
    return timings_.run(name, job().watcher, stage);
  }
  [[nodiscard]] const std::map<std::string, double>& timings_s() const { return timings_.seconds(); }

 private:
  Stock carve_whole(double voxel, Voxels voxels);

  Scene scene_;
  Promises allowed_;
  Motions motions_;
  Job job_;
  std::map<std::string, SurfaceFigures> surfaces_;  ///< By the probe's name.
  std::map<std::pair<std::string, int>, std::optional<ProfileRoughness>> roughness_;
  std::optional<ArealSample> areal_sample_;
  std::optional<Form> form_;
  std::map<int, Chips> chips_;
  std::map<int, CuttingForces> forces_;
  std::unique_ptr<Simulation> smooth_;
  std::unique_ptr<Simulation> block_;
  std::vector<Mesh> chip_solids_;
  std::optional<Stock> workpiece_;
  std::optional<Stock> exact_workpiece_;
  std::optional<SolidMesh> solid_;
  std::optional<ReliefMesh> relief_;
  std::map<std::pair<std::string, std::optional<double>>, HeightMap> height_maps_;
  Timings timings_;
};

}  // namespace millscape
