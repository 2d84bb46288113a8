#pragma once

#include "viz/export/cad/shell_check.h"
#include "viz/export/paraview/series.h"
#include "viz/export/paraview/vtk_files.h"
#include "viz/photo/height_tiff.h"
#include "viz/photo/photo_file.h"
#include "viz/render/pictures.h"
#include "viz/serve_plugin.h"
#include "viz/viewer/viewer.h"

namespace millscape {

/// Loading VTK and OpenCASCADE takes longer than most simulations do. So what needs them, or the libraries
/// for image files, is built as plug-ins, which the library loads when it first calls one. They take all else
/// from the library.
struct VtkPlugin {
  decltype(&millscape::write_pictures) write_pictures;
  decltype(&millscape::write_part_pictures) write_part_pictures;
  decltype(&millscape::write_relief_vtp) write_relief_vtp;
  decltype(&millscape::write_vti) write_vti;
  decltype(&millscape::write_series) write_series;
  decltype(&millscape::run_viewer) run_viewer;
};

struct CadPlugin {
  decltype(&millscape::settle_and_check) settle_and_check;
};

struct PhotoPlugin {
  decltype(&millscape::read_photo) read_photo;
  decltype(&millscape::write_height_tiff) write_height_tiff;
};

/// Each throws if the plug-in cannot be loaded.
const VtkPlugin& vtk_plugin();
const CadPlugin& cad_plugin();
const PhotoPlugin& photo_plugin();
const ServePlugin& serve_plugin();

}  // namespace millscape
