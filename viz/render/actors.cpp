#include "viz/render/actors.h"

#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkFloatArray.h>
#include <vtkLight.h>
#include <vtkLookupTable.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyDataMapper.h>
#include <vtkPolyDataNormals.h>
#include <vtkProperty.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "sim/scene/layout.h"
#include "viz/export/paraview/poly_data.h"

namespace millscape {
namespace {

void colour_by_ramp(vtkActor& actor, const ColourScale& scale) {
  constexpr int kColours = 256;
  vtkNew<vtkLookupTable> table;
  table->SetNumberOfTableValues(kColours);
  for (int i = 0; i < kColours; ++i) {
    const Colour colour = scale.at_share((i + 0.5) / kColours);
    table->SetTableValue(i, colour.x(), colour.y(), colour.z());
  }
  actor.GetMapper()->SetLookupTable(table);
  actor.GetMapper()->SetScalarRange(scale.range[0], scale.range[1]);
  actor.GetMapper()->InterpolateScalarsBeforeMappingOn();
}

vtkSmartPointer<vtkPolyData> with_normals(vtkPolyData* data) {
  vtkNew<vtkPolyDataNormals> normals;
  normals->SetInputData(data);
  normals->SetFeatureAngle(20);
  normals->ConsistencyOff();
  normals->Update();
  return normals->GetOutput();
}

vtkSmartPointer<vtkActor> line_actor(const std::vector<Eigen::Vector3f>& points,
                                     std::span<const std::array<int, 2>> lines, const Colour& colour) {
  const auto data = poly_data({points, {}});
  data->SetLines(vtkNew<vtkCellArray>());
  for (const auto& [from, to] : lines) data->GetLines()->InsertNextCell({from, to});
  auto actor = actor_of(data);
  unlight(*actor);
  actor->GetProperty()->SetColor(colour.x(), colour.y(), colour.z());
  return actor;
}

}  // namespace

vtkSmartPointer<vtkActor> actor_of(vtkPolyData* data) {
  vtkNew<vtkPolyDataMapper> mapper;
  mapper->SetInputData(data);
  auto actor = vtkSmartPointer<vtkActor>::New();
  actor->SetMapper(mapper);
  actor->GetProperty()->SetAmbient(0.3);
  actor->GetProperty()->SetDiffuse(0.85);
  return actor;
}

void unlight(vtkActor& actor) {
  // With no light, VTK still multiplies a colour by the sum of these two.
  actor.GetProperty()->SetAmbient(0);
  actor.GetProperty()->SetDiffuse(1);
  actor.GetProperty()->LightingOff();
}

vtkSmartPointer<vtkActor> relief_actor(const Scene& scene, const ReliefView& view, Colouring colouring) {
  const auto data = poly_data(view.relief.mesh);
  data->GetPointData()->SetNormals(vector_array("normal", view.relief.normals));
  auto actor = actor_of(data);
  actor->SetScale(1, 1, view.exaggeration);
  if (colouring == Colouring::height) {
    data->GetPointData()->SetScalars(float_array("height_um", view.relief.heights, 1000));
    colour_by_ramp(*actor, height_scale(scene, view));
    return actor;
  }
  std::vector<Colour> colours;
  colours.reserve(view.relief.owners.size());
  for (const auto& [cut, tooth] : view.relief.owners) colours.push_back(tooth_colour(scene, cut, tooth));
  data->GetCellData()->SetScalars(colour_array(colours));
  return actor;
}

vtkSmartPointer<vtkActor> solid_actor(const Mesh& solid, const Colour& colour) {
  auto actor = actor_of(with_normals(poly_data(solid)));
  actor->GetProperty()->SetColor(colour.x(), colour.y(), colour.z());
  return actor;
}

vtkSmartPointer<vtkActor> coloured_actor(const Mesh& solid, const std::vector<Colour>& colours) {
  const auto data = poly_data(solid);
  data->GetCellData()->SetScalars(colour_array(colours));
  return actor_of(with_normals(data));
}

vtkSmartPointer<vtkActor> edge_actor(const CutterSolid& cutter, size_t tooth, const Colour& colour) {
  const std::vector<int>& edge = cutter.edges[tooth];
  std::vector<std::array<int, 2>> lines;
  for (size_t i = 1; i < edge.size(); ++i) lines.push_back({edge[i - 1], edge[i]});
  return line_actor(cutter.mesh.points, lines, colour);
}

vtkSmartPointer<vtkActor> cell_border_actor(const ReliefView& view) {
  auto actor = line_actor(view.relief.mesh.points, view.relief.cell_borders, {0.15, 0.15, 0.2});
  actor->SetScale(1, 1, view.exaggeration);
  // Lifted a little, so that the ridges do not swallow them.
  actor->SetPosition(0, 0, view.bounds.sizes().head<2>().norm() * 1e-3);
  return actor;
}

vtkSmartPointer<vtkActor> chip_actor(const Mesh& chip, const ColourScale& scale_um) {
  const auto data = poly_data(chip);
  data->GetPointData()->SetScalars(float_array("thickness", chip_thicknesses(chip), 1000));
  auto actor = actor_of(with_normals(data));
  colour_by_ramp(*actor, scale_um);
  return actor;
}

vtkSmartPointer<vtkRenderer> lit_renderer() {
  auto renderer = vtkSmartPointer<vtkRenderer>::New();
  renderer->SetBackground(1, 1, 1);
  renderer->GetActiveCamera()->ParallelProjectionOn();
  vtkNew<vtkLight> light;
  light->SetLightTypeToCameraLight();
  light->SetPosition(-0.6, 0.45, 1);
  renderer->AddLight(light);
  return renderer;
}

Eigen::Matrix<double, 2, 3> aim_camera(vtkRenderer& renderer, const Box& box, const Vec3& from,
                                       const Vec3& up, const Vec2& viewport) {
  const Vec3 right = up.cross(from).normalized();
  const Vec3 upwards = from.normalized().cross(right);
  const double pixels_per_mm = std::min(viewport.x() / right.cwiseAbs().dot(box.sizes()),
                                        viewport.y() / upwards.cwiseAbs().dot(box.sizes()));
  const double distance = 2 * box.sizes().norm();
  vtkCamera& camera = *renderer.GetActiveCamera();
  camera.SetFocalPoint(Vec3(box.center()).data());
  camera.SetPosition(Vec3(box.center() + distance * from.normalized()).data());
  camera.SetViewUp(upwards.data());
  camera.SetParallelScale(viewport.y() / 2 / pixels_per_mm);
  camera.SetClippingRange(distance / 2, 2 * distance);
  return pixels_per_mm * (Eigen::Matrix<double, 3, 2>() << right, upwards).finished().transpose();
}

Vec3 camera_direction(const PictureStyle& style) {
  return Eigen::AngleAxisd(radians(style.azimuth_deg), Vec3::UnitZ()) *
         Vec3(0, -std::cos(radians(style.elevation_deg)), std::sin(radians(style.elevation_deg)));
}

Vec3 open_side(const Scene& scene) {
  if (scene.is_plane()) return {-0.35, -0.6, 1};
  return {-0.75, (has_slot(scene) ? -0.3 : -1) * wall_side(scene), 0.6};
}

}  // namespace millscape
