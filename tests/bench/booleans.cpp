#include "tests/bench/booleans.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <GC_MakeArcOfCircle.hxx>
#include <GProp_GProps.hxx>
#include <numbers>

namespace millscape::bench {
namespace {

gp_Pnt point_of(const Vec3& point) { return {point.x(), point.y(), point.z()}; }

TopoDS_Shape revolved(const Pass& pass, const Box& stock) {
  // Only the part on the down-milled wall's side is revolved, from the front to just past the wall.
  const auto place = [&](const Vec2& point) {
    return point_of(pass.point_at({point.x(), point.y(), 0}).position);
  };
  std::vector<Segment> flute;
  for (Segment segment : pass.edge().segments()) {
    if (segment.start.y() > stock.max().z() + 0.1) break;
    segment.start.y() = std::max(segment.start.y(), stock.min().z() - 1);
    flute.push_back(segment);
  }
  const Vec2 foot(0, flute.front().start.y());
  const Vec2 head(0, flute.back().end.y());
  flute.insert(flute.end(), {Segment::line(flute.back().end, head), Segment::line(head, foot),
                             Segment::line(foot, flute.front().start)});

  BRepBuilderAPI_MakeWire outline;
  for (const Segment& segment : flute) {
    if (segment.curvature == 0) {
      outline.Add(BRepBuilderAPI_MakeEdge(place(segment.start), place(segment.end)));
    } else {
      outline.Add(BRepBuilderAPI_MakeEdge(
          GC_MakeArcOfCircle(place(segment.start), place(segment.point_at(0.5)), place(segment.end))
              .Value()));
    }
  }
  return BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(outline.Wire(), true), gp_Ax1(place(foot), -gp::DZ()),
                               0.6 * std::numbers::pi);
}

}  // namespace

double revolve_and_subtract(const Box& stock, std::span<const Pass> passes) {
  TopoDS_Shape solid = BRepPrimAPI_MakeBox(point_of(stock.min()), point_of(stock.max()));
  for (const Pass& pass : passes) {
    TopTools_ListOfShape from;
    TopTools_ListOfShape tools;
    from.Append(solid);
    tools.Append(revolved(pass, stock));
    BRepAlgoAPI_Cut cut;
    cut.SetArguments(from);
    cut.SetTools(tools);
    cut.SetRunParallel(true);
    cut.SetToFillHistory(false);
    cut.SetCheckInverted(false);
    cut.SetUseOBB(true);
    cut.Build();
    solid = cut.Shape();
  }
  GProp_GProps properties;
  BRepGProp::VolumeProperties(solid, properties);
  return properties.Mass();
}

}  // namespace millscape::bench
