#include "viz/plugins.h"

extern "C" const millscape::VtkPlugin millscape_vtk{
    millscape::write_pictures, millscape::write_part_pictures, millscape::write_relief_vtp,
    millscape::write_vti,      millscape::write_series,        millscape::run_viewer};
