#include "sim/solids/meshes.h"

#include <algorithm>

#include "sim/mesh/uncross.h"
#include "sim/solids/sheet.h"
#include "sim/surface/carved_window.h"

namespace millscape {
namespace {

void add_end_face(Mesh& mesh, const std::vector<int>& ring, double least_height) {
  std::vector<Vec2> corners;
  corners.reserve(ring.size());
  for (const int index : ring) corners.emplace_back(mesh.points[index].tail<2>().cast<double>());
  for (const auto& [a, b, c] : fill_polygon(corners, least_height))
    mesh.triangles.push_back({ring[a], ring[b], ring[c]});
}

/// Joins a closed ring of rows into a tube, and closes its ends.
Mesh tube_through(const std::vector<Polyline>& rows, double gap) {
  Mesh mesh;
  std::vector<int> starts;
  std::vector<int> ends;
  for (const Polyline& row : rows) {
    starts.push_back(static_cast<int>(mesh.points.size()));
    for (int index = 0; index < row.size(); ++index) mesh.add(row.place(index));
    ends.push_back(static_cast<int>(mesh.points.size()) - 1);
  }
  mesh.triangles.reserve(2 * mesh.points.size());
  for (size_t low = 0; low < rows.size(); ++low) {
    const size_t high = (low + 1) % rows.size();
    const std::vector<Rung> ladder = ladder_between(rows[low], rows[high]);
    for (size_t i = 1; i < ladder.size(); ++i) {
      mesh.triangles.push_back(triangle_between(ladder[i - 1], ladder[i], starts[low], starts[high]));
    }
  }
  std::ranges::reverse(ends);
  add_end_face(mesh, starts, gap / 16);
  add_end_face(mesh, ends, gap / 16);
  mesh.face_outwards();
  return mesh;
}

/// A dish with a sharp corner leaves cliffs that curve across the rows.
bool leaves_cliffs(const Track& track) {
  return std::ranges::any_of(track.cutter->edges, [](const Edge& edge) {
    return edge.is_dished() && edge.segments()[edge.flank_start()].start_tangent.y() > 0.9;
  });
}

}  // namespace

double default_mesh_tolerance(const Job& job, const SurfaceFigures& figures) {
  const double backing = job.backing + figures.mean_height;
  const double height = figures.h_max() + (job.surface.bend ? job.surface.bend->cusp : 0);
  // A level floor has no relief to go by.
  const double relief = height > 1e-9 ? height : backing;
  return std::max(std::min(relief / 35, backing / 500), 1e-6);
}

double sampled_triangles(const Job& job, double tolerance) {
  constexpr int kParts = 3;
  const Probe& probe = job.surface;
  const Window& whole = probe.whole;
  const Vec2 size =
      Vec2(length_of(whole.along), length_of(whole.across) / kParts).cwiseMin(2 * probe.marks.longest);
  double triangles = 0;
  for (int part = 0; part < kParts; ++part) {
    const double from = std::lerp(whole.across[0], whole.across[1], (part + 0.5) / kParts) - size.y() / 2;
    const Window window{{whole.along[0], whole.along[0] + size.x()}, {from, from + size.y()}};
    const CarvedWindow carved = carve_window(job, probe, window);
    SheetDetail detail = SheetDetail::for_mesh(carved.stock, tolerance);
    detail.face_end_share *= length_of(whole.across) / size.y();
    const std::vector<Polyline> rows = trace_sheet(carved.stock, carved.chart, window.along, detail);
    for (size_t high = 1; high < rows.size(); ++high)
      triangles += rows[high - 1].size() + rows[high].size() - 2;
  }
  return triangles * length_of(whole.along) * length_of(whole.across) / (kParts * size.prod());
}

SolidMesh solid_mesh(const Job& job, const Stock& stock, double tolerance) {
  if (job.outlines.empty()) return grid_mesh(stock, tolerance);
  SolidMesh solid{{}, tolerance};
  const SheetDetail detail = SheetDetail::for_mesh(stock, tolerance);
  for (const Outline& outline : job.outlines) {
    std::vector<Polyline> rows =
        trace_sheet(stock, outline.chart, {stock.box().min().x(), stock.box().max().x()}, detail);
    const auto tube = [&] {
      add_corner_rows(rows, outline);
      Mesh mesh = tube_through(rows, detail.gap);
      rows.resize(rows.size() - outline.corners.size());
      return mesh;
    };
    const Mesh whole = tube();
    solid.volume += whole.volume();
    solid.mesh.append(thin_if_large(rows, detail) ? tube() : whole);
  }
  // The facets of such a cliff are so thin that rounding their corners can make them cross.
  if (std::ranges::any_of(job.toolpath.tracks(), leaves_cliffs)) {
    solid.crossed_triangles = uncross(solid.mesh, tolerance / 10, stock.watcher());
    solid.mesh.drop_unused_points();
  }
  return solid;
}

}  // namespace millscape
