#include "sim/part/part.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "sim/base/error.h"
#include "sim/mesh/degenerate_points.h"
#include "sim/mesh/uncross.h"
#include "sim/solids/grid/simplify.h"

namespace millscape {

Part::Part(Scene scene) : scene_(std::move(scene)), job_(plan_part(scene_)) {}

const Swaths& Part::chords() {
  return chords_ ? *chords_ : chords_.emplace(job_, std::min(scene_.voxel / 200, kCollisionDepth / 8));
}

const Swaths& Part::arcs() { return arcs_ ? *arcs_ : arcs_.emplace(job_, 0); }

const EnvelopeStock& Part::stock() {
  return stock_ ? *stock_
                : *timed("carve", [&] { return &stock_.emplace(chords(), chords().size(), scene_.voxel); });
}

Part::Measured& Part::measured() {
  if (measured_) return *measured_;
  const EnvelopeStock& carved = stock();
  Measured found{timed("mesh", [&] { return sharp_contour(carved); })};
  found.volume = found.mesh.volume();
  double area = 1e-9;
  for (const Triangle& triangle : found.mesh.triangles) area += found.mesh.twice_area(triangle).norm() / 2;
  // Thinning moves the surface by a small part of the tolerance, which must cost a thin part no volume.
  found.tolerance = scene_.mesh_tolerance.value_or(std::min(scene_.voxel / 10, 0.004 * found.volume / area));
  if (const auto& design = program().design)
    found.design = timed("design", [&] {
      return check_design(carved, found.mesh, *design->solid, program().design_tolerance);
    });
  return measured_.emplace(std::move(found));
}

double Part::stock_volume() {
  if (!job_.blank.solid) return job_.blank.box.volume();
  // Meshed in the same way, a file's own errors cancel in what is removed.
  if (!stock_volume_)
    stock_volume_ =
        timed("mesh", [&] { return sharp_contour(EnvelopeStock(chords(), 0, scene_.voxel)).volume(); });
  return *stock_volume_;
}

const FittedMesh& Part::thinned() {
  Measured& found = measured();
  if (found.is_thinned) return found.mesh;
  // The solid is thinned once more.
  for (FittedMesh::Vertex& vertex : found.mesh.vertices) vertex.tolerance = found.tolerance / 2;
  try {
    timed("mesh", [&] {
      simplify(found.mesh, std::max(job_.blank.box.sizes().norm() / 50, 3 * scene_.voxel), job_.watcher);
    });
  } catch (const Cancelled&) {
    measured_.reset();
    throw;
  }
  found.is_thinned = true;
  return found.mesh;
}

const SolidMesh& Part::solid() {
  if (solid_) return *solid_;
  FittedMesh fewest = thinned();
  return solid_.emplace(timed("mesh", [&] {
    simplify(fewest, std::numeric_limits<double>::infinity(), job_.watcher);
    SolidMesh solid{fewest.plain(), measured().tolerance, volume()};
    part_degenerate_points(solid.mesh, least_mesh_gap(job_.blank.box));
    solid.crossed_triangles = uncross(solid.mesh, scene_.voxel, job_.watcher);
    solid.mesh.drop_unused_points();
    return solid;
  }));
}

const PartSurface& Part::surface() {
  if (surface_) return *surface_;
  const FittedMesh& mesh = thinned();
  const EnvelopeStock& carved = stock();
  PartSurface found{mesh.plain(), std::vector<const Stroke*>(mesh.triangles.size())};
  tbb::parallel_for(size_t{0}, mesh.triangles.size(), [&](size_t index) {
    found.strokes[index] = carved.at(mesh.centre(mesh.triangles[index])).stroke;
  });
  return surface_.emplace(std::move(found));
}

std::vector<double> Part::design_distances() {
  const FittedMesh& mesh = thinned();
  const EnvelopeStock& carved = stock();
  const std::shared_ptr<const Solid> design = program().design.value_or(SolidFile{}).solid;
  std::vector<double> distances(mesh.triangles.size());
  tbb::parallel_for(size_t{0}, distances.size(), [&](size_t index) {
    distances[index] = design_spot(carved, *design, mesh.centre(mesh.triangles[index])).distance;
  });
  return distances;
}

const std::vector<Collision>& Part::collisions() {
  if (!collisions_)
    collisions_ = timed("collisions", [&] { return find_collisions(scene_, chords(), 2 * scene_.voxel); });
  return *collisions_;
}

const FinishMap& Part::finish() {
  if (finish_) return *finish_;
  const PartSurface& coloured = surface();
  return finish_.emplace(timed("finish", [&] { return map_finish(scene_, arcs(), coloured); }));
}

const std::vector<PathLoad>& Part::loads() {
  if (!loads_) loads_ = timed("loads", [&] { return loads_along(scene_, chords()); });
  return *loads_;
}

PathProbe& Part::probe(size_t index) {
  const ProbeRequest& request = scene_.probes[index];
  if (!probes_.contains(index)) probes_.emplace(index, probe_at(request.name, request.at, request.size));
  return probes_.at(index);
}

PathProbe Part::probe_at(const std::string& name, const Vec3& point, std::optional<Vec2> size) {
  return timed("probes", [&] {
    const auto centre = nearest_on_part(arcs(), point);
    if (!centre)
      throw InputError(fmt::format("the probe '{}' finds no surface: the program leaves no material", name),
                       {"probe.at", "", 0});
    if (!size && centre->swath != nullptr) {
      const Vec2 least = least_probe_size(scene_, *centre);
      // A cutter's end takes far longer to follow than its flank.
      size = is_wall_face(centre->normal) ? Vec2(4 * least.x(), 2 * least.maxCoeff())
                                          : Vec2(2 * least.x(), std::max(2 * least.y(), least.x()));
    }
    return place_path_probe(scene_, arcs(), name, *centre, size.value_or(Vec2::Ones()));
  });
}

std::map<std::string, double> Part::timings_s() const {
  std::map<std::string, double> all = timings_.seconds();
  for (const auto& [index, probe] : probes_) {
    if (!probe.simulation) continue;
    for (const auto& [stage, seconds] : probe.simulation->timings_s()) all["probes"] += seconds;
  }
  return all;
}

}  // namespace millscape
