#include "viz/export/cad/shell_check.h"

#include <fmt/core.h>

#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dAdaptor_Curve.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Line.hxx>
#include <Geom_Plane.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>

#include "sim/solids/patches/edge_gaps.h"

namespace millscape {
namespace {

// Of the tolerance, or of half an edge's length: the least that a reader is to allow that edge.
constexpr double kEdgeShare = 0.1;
constexpr int kDegree = 3;
constexpr double kLeastTolerance = 1e-6;

gp_XYZ xyz(const Vec3& vector) { return {vector.x(), vector.y(), vector.z()}; }
Vec3 vec3(const gp_Pnt& point) { return {point.X(), point.Y(), point.Z()}; }

/// As Spline::poles takes them.
struct Knots {
  explicit Knots(const std::vector<double>& knots)
      : values(1, static_cast<int>(knots.size())), counts(1, static_cast<int>(knots.size())) {
    std::ranges::copy(knots, &values.ChangeFirst());
    counts.Init(2);
    counts.ChangeFirst() = counts.ChangeLast() = kDegree + 1;
  }

  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger counts;
};

Handle(Geom_Surface) occ_surface(const Plane& plane) {
  return new Geom_Plane(gp_Ax3(xyz(plane.origin), xyz(plane.normal), xyz(plane.u_axis)));
}

Handle(Geom_Surface) occ_surface(const SplineSurface& surface) {
  const Eigen::MatrixXd columns = surface.along_u.poles();
  TColgp_Array2OfPnt poles(1, static_cast<int>(columns.cols()), 1, static_cast<int>(columns.rows() / 3));
  for (int u = 0; u < columns.cols(); ++u) {
    for (int v = 0; v < columns.rows() / 3; ++v) poles(u + 1, v + 1) = xyz(columns.col(u).segment<3>(3L * v));
  }
  const Knots u(surface.along_u.knots());
  const Knots v(surface.v_knots);
  return new Geom_BSplineSurface(poles, u.values, v.values, u.counts, v.counts, kDegree, kDegree);
}

Handle(Geom_Curve) occ_curve(const Eigen::MatrixXd& columns, const Knots& knots) {
  TColgp_Array1OfPnt poles(1, static_cast<int>(columns.cols()));
  for (int i = 0; i < columns.cols(); ++i) poles(i + 1) = xyz(columns.col(i).head<3>());
  return new Geom_BSplineCurve(poles, knots.values, knots.counts, kDegree);
}

Handle(Geom2d_Curve) occ_trim_curve(const Eigen::MatrixXd& columns, const Knots& knots) {
  TColgp_Array1OfPnt2d poles(1, static_cast<int>(columns.cols()));
  for (int i = 0; i < columns.cols(); ++i) poles(i + 1) = {columns(0, i), columns(1, i)};
  return new Geom2d_BSplineCurve(poles, knots.values, knots.counts, kDegree);
}

/// A shell's faces as OpenCASCADE holds them. Facets are left out: a triangle is always valid, and there are
/// many.
class Faces {
 public:
  explicit Faces(PatchGraph& graph)
      : graph_(graph),
        vertices_(graph.corners.size()),
        surfaces_(graph.patches.size()),
        faces_(graph.patches.size()),
        edges_(graph.borders.size()) {
    for (size_t i = 0; i < vertices_.size(); ++i)
      builder_.MakeVertex(vertices_[i], xyz(graph.corners[i]), kLeastTolerance);
    for (size_t i = 0; i < faces_.size(); ++i) {
      if (graph.patches[i].is_facet) continue;
      surfaces_[i] =
          std::visit([](const auto& surface) { return occ_surface(surface); }, graph.patches[i].surface);
      builder_.MakeFace(faces_[i], surfaces_[i], kLeastTolerance);
    }
  }

  /// Gives the widest gap, and adds to `misfits` wherever one exceeds the tolerance.
  double settle_borders(double tolerance, std::vector<Misfit::Spot>& misfits) {
    const auto has_face = [&](int patch) { return patch != PatchGraph::kOutside && !faces_[patch].IsNull(); };
    double widest_of_all = 0;
    for (size_t index = 0; index < edges_.size(); ++index) {
      PatchGraph::Border& border = graph_.borders[index];
      std::vector<EdgeGap> gaps = graph_.is_straight(border) ? gaps_at_ends(border) : gaps_of(border);
      const double length = (graph_.corners[border.to] - graph_.corners[border.from]).norm();
      widen_gap_at_an_end(border.curve, gaps, kEdgeShare * std::min(tolerance, length / 2), tolerance);
      Misfit::Spot spot;
      double widest = 0;
      for (const EdgeGap& gap : gaps) {
        widest = std::max(widest, gap.offset.norm());
        if (!(gap.offset.norm() <= tolerance)) spot.push_back(gap.point);
      }
      if (!spot.empty()) misfits.push_back(std::move(spot));
      if (std::ranges::any_of(border.sides, has_face)) edges_[index] = edge_of(border, widest);
      widest_of_all = std::max(widest_of_all, widest);
    }
    return widest_of_all;
  }

  /// Adds to `misfits` each edge that the tolerances of its two ends swallow, which a boolean refuses.
  void find_lost_edges(std::vector<Misfit::Spot>& misfits) const {
    for (size_t index = 0; index < edges_.size(); ++index) {
      const PatchGraph::Border& border = graph_.borders[index];
      const Misfit::Spot ends{graph_.corners[border.from], graph_.corners[border.to]};
      const double room =
          BRep_Tool::Tolerance(vertices_[border.from]) + BRep_Tool::Tolerance(vertices_[border.to]);
      if (!edges_[index].IsNull() && border.from != border.to && (ends[0] - ends[1]).norm() < room / 1.25)
        misfits.push_back(ends);
    }
  }

  /// The borders must have been settled.
  void add_to(std::vector<TopoDS_Face>& all) {
    for (size_t i = 0; i < faces_.size(); ++i) {
      if (faces_[i].IsNull()) continue;
      for (const std::vector<PatchGraph::Use>& loop : graph_.patches[i].loops) {
        TopoDS_Wire wire;
        builder_.MakeWire(wire);
        for (const auto& [border, side] : loop)
          builder_.Add(wire, side == 0 ? edges_[border] : edges_[border].Reversed());
        builder_.Add(faces_[i], wire);
      }
      all.push_back(faces_[i]);
    }
  }

 private:
  [[nodiscard]] std::vector<EdgeGap> gaps_at_ends(const PatchGraph::Border& border) const {
    std::vector<EdgeGap> gaps;
    for (const int side : {0, 1}) {
      if (border.sides[side] == PatchGraph::kOutside) continue;
      const auto& plane = std::get<Plane>(graph_.patches[border.sides[side]].surface);
      for (const Vec3& point : {graph_.corners[border.from], graph_.corners[border.to]})
        gaps.push_back({0, point, point - plane.under(point).point});
    }
    return gaps;
  }

  /// How far a border's curve lies from its faces, at places all along it.
  [[nodiscard]] std::vector<EdgeGap> gaps_of(const PatchGraph::Border& border) const {
    const Eigen::MatrixXd poles = border.curve.poles();
    const Knots knots(border.curve.knots());
    const Handle(Geom_Curve) curve = occ_curve(poles, knots);
    const int spans = knots.values.Size() - 1;
    const int samples = 8 * spans + 32;
    std::vector<EdgeGap> gaps;
    for (const int side : {0, 1}) {
      const int patch = border.sides[side];
      if (patch == PatchGraph::kOutside) continue;
      const auto* plane = std::get_if<Plane>(&graph_.patches[patch].surface);
      const Handle(Geom2d_Curve) trim = occ_trim_curve(poles.middleRows(3 + 2 * side, 2), knots);
      const Geom2dAdaptor_Curve on_face(trim);
      const GeomAdaptor_Curve in_space(curve);
      const GeomAdaptor_Surface surface(plane != nullptr ? occ_surface(*plane) : surfaces_[patch]);
      for (int sample = 0; sample <= samples; ++sample) {
        const double place = static_cast<double>(sample) / samples * spans;
        const int span = std::min(static_cast<int>(place), spans - 1);
        const double along = std::lerp(knots.values(span + 1), knots.values(span + 2), place - span);
        const Vec3 point = vec3(in_space.Value(along));
        if (plane != nullptr) {
          gaps.push_back({place, point, point - plane->under(point).point, plane->normal, true});
        } else {
          const gp_Pnt2d uv = on_face.Value(along);
          gp_Pnt foot;
          gp_Vec by_u;
          gp_Vec by_v;
          surface.D1(uv.X(), uv.Y(), foot, by_u, by_v);
          gaps.push_back({place, point, point - vec3(foot), vec3(by_u.Crossed(by_v).XYZ()).normalized()});
        }
      }
    }
    return gaps;
  }

  TopoDS_Edge edge_of(const PatchGraph::Border& border, double gap) {
    TopoDS_Edge edge;
    const Vec3 chord = graph_.corners[border.to] - graph_.corners[border.from];
    double end = chord.norm();
    if (graph_.is_straight(border)) {
      builder_.MakeEdge(edge, new Geom_Line(xyz(graph_.corners[border.from]), xyz(chord)), kLeastTolerance);
    } else {
      const Eigen::MatrixXd poles = border.curve.poles();
      const Knots knots(border.curve.knots());
      end = knots.values.Last();
      builder_.MakeEdge(edge, occ_curve(poles, knots), kLeastTolerance);
      for (const int side : {0, 1}) {
        // On a plane, OpenCASCADE projects the curve itself.
        if (graph_.is_curved(border.sides[side]))
          builder_.UpdateEdge(edge, occ_trim_curve(poles.middleRows(3 + 2 * side, 2), knots),
                              faces_[border.sides[side]], kLeastTolerance);
      }
    }
    builder_.UpdateEdge(edge, 1.2 * gap);
    builder_.Add(edge, vertices_[border.from].Oriented(TopAbs_FORWARD));
    builder_.Add(edge, vertices_[border.to].Oriented(TopAbs_REVERSED));
    builder_.Range(edge, 0, end);
    for (const int corner : {border.from, border.to}) builder_.UpdateVertex(vertices_[corner], 1.25 * gap);
    return edge;
  }

  PatchGraph& graph_;
  BRep_Builder builder_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<Handle(Geom_Surface)> surfaces_;
  std::vector<TopoDS_Face> faces_;
  std::vector<TopoDS_Edge> edges_;
};

/// A few at a time, since the analyzer keeps far more of a face than the face itself takes.
void check_valid(std::span<const TopoDS_Face> faces) {
  constexpr size_t kAtOnce = 128;
  Progress progress("checking faces", static_cast<double>(faces.size()));
  std::vector<Misfit::Spot> spots;
  for (size_t first = 0; first < faces.size(); first += kAtOnce) {
    const std::span<const TopoDS_Face> some = faces.subspan(first, std::min(kAtOnce, faces.size() - first));
    TopoDS_Compound shape;
    BRep_Builder().MakeCompound(shape);
    for (const TopoDS_Face& face : some) BRep_Builder().Add(shape, face);
    const BRepCheck_Analyzer analyzer(shape, true, true);
    for (const TopoDS_Face& face : some) {
      if (analyzer.IsValid(face)) continue;
      spots.emplace_back();
      for (TopExp_Explorer corner(face, TopAbs_VERTEX); corner.More(); corner.Next())
        spots.back().push_back(vec3(BRep_Tool::Pnt(TopoDS::Vertex(corner.Current()))));
    }
    progress.advance(static_cast<double>(some.size()));
  }
  if (!spots.empty()) throw Misfit("its faces do not make a valid shape", std::move(spots), true);
}

}  // namespace

double settle_and_check(std::span<PatchGraph> shells, double tolerance) try {
  const Progress progress("fitting edges");
  double widest = 0;
  std::vector<Misfit::Spot> misfits;
  std::vector<TopoDS_Face> all;
  for (PatchGraph& graph : shells) {
    Faces faces(graph);
    widest = std::max(widest, faces.settle_borders(tolerance, misfits));
    faces.find_lost_edges(misfits);
    faces.add_to(all);
  }
  if (!misfits.empty()) {
    throw Misfit(fmt::format("its faces would meet with a gap of {:.2g} mm, but the tolerance is {:.2g} mm",
                             widest, tolerance),
                 std::move(misfits), widest < 100 * tolerance);
  }
  check_valid(all);
  return widest;
} catch (const Standard_Failure& failure) {
  throw Misfit(fmt::format("OpenCASCADE failed: {}", failure.GetMessageString()), {}, true);
}

}  // namespace millscape
