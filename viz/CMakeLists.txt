file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(millscape_viz STATIC ${sources})
target_link_libraries(millscape_viz PUBLIC millscape_sim PRIVATE ${VTK_LIBRARIES})
# Without this, VTK finds no renderer and crashes with no message.
vtk_module_autoinit(TARGETS millscape_viz MODULES ${VTK_LIBRARIES})
compile_by_folder(millscape_viz)
