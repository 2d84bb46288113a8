#pragma once

#include <vtkActor.h>
#include <vtkPolyData.h>
#include <vtkRenderer.h>
#include <vtkSmartPointer.h>

#include "viz/palette.h"
#include "viz/relief_view.h"

namespace millscape {

enum class Colouring { height, tooth };

vtkSmartPointer<vtkActor> actor_of(vtkPolyData* data);

/// Makes an actor show its own colours, with no shading.
void unlight(vtkActor& actor);

/// Both are exaggerated by their scale along z.
vtkSmartPointer<vtkActor> relief_actor(const Scene& scene, const ReliefView& view, Colouring colouring);
vtkSmartPointer<vtkActor> cell_border_actor(const ReliefView& view);

vtkSmartPointer<vtkActor> solid_actor(const Mesh& solid, const Colour& colour);
/// With a colour for each triangle.
vtkSmartPointer<vtkActor> coloured_actor(const Mesh& solid, const std::vector<Colour>& colours);
vtkSmartPointer<vtkActor> edge_actor(const CutterSolid& cutter, size_t tooth, const Colour& colour);

/// A chip, coloured by its thickness.
vtkSmartPointer<vtkActor> chip_actor(const Mesh& chip, const ColourScale& scale_um);

/// A view on paper, with parallel projection and a light that comes from the viewer's upper left.
vtkSmartPointer<vtkRenderer> lit_renderer();
/// Looks at a box from a direction, as closely as a viewport of this size allows. Returns what turns a
/// direction into pixels.
Eigen::Matrix<double, 2, 3> aim_camera(vtkRenderer& renderer, const Box& box, const Vec3& from,
                                       const Vec3& up, const Vec2& viewport);

/// From which the oblique view looks, in a height map's frame.
Vec3 camera_direction(const PictureStyle& style);
/// From which a scene's cut can be seen, in the workpiece's frame.
Vec3 open_side(const Scene& scene);

}  // namespace millscape
