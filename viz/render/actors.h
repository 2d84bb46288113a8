#pragma once

#include <vtkActor.h>
#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include <span>

#include "viz/palette.h"
#include "viz/relief_view.h"

namespace millscape {

enum class Colouring { height, tooth };

/// The span of the view's heights in µm, never empty.
Interval height_range_um(const ReliefView& view);

/// Both are exaggerated by their scale along z.
vtkSmartPointer<vtkActor> relief_actor(const Scene& scene, const ReliefView& view, Colouring colouring);
vtkSmartPointer<vtkActor> cell_border_actor(const ReliefView& view);

vtkSmartPointer<vtkActor> solid_actor(const Mesh& solid, const Colour& colour);
vtkSmartPointer<vtkActor> line_actor(const std::vector<Eigen::Vector3f>& points,
                                     std::span<const std::array<int, 2>> lines, const Colour& colour);

/// A chip, coloured by its thickness from 0 to `thickest`.
vtkSmartPointer<vtkActor> chip_actor(const Mesh& chip, double thickest);

/// A view on paper, with parallel projection and a light that comes from the viewer's upper left.
vtkSmartPointer<vtkRenderer> lit_renderer();
/// Looks at a box from a direction, as closely as a viewport of this size allows. Returns pixels per mm.
double aim_camera(vtkRenderer& renderer, const Box& box, const Vec3& from, const Vec3& up,
                  const Vec2& viewport);

}  // namespace millscape
