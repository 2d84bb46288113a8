file(GLOB sources CONFIGURE_DEPENDS *.cpp drawing/*.cpp export/*.cpp web/*.cpp)
add_library(millscape_viz STATIC ${sources})
target_link_libraries(millscape_viz PUBLIC millscape_sim PRIVATE PkgConfig::png ${CMAKE_DL_LIBS})
compile_by_folder(millscape_viz)

# A page carries its style and its scripts. Only the pages of a run and of a part have models, and they need the plug-in that draws.
if(MILLSCAPE_PROGRAM)
  find_path(THREE_JS three.min.js PATHS /usr/share/javascript/three REQUIRED)
  set(three ${CMAKE_CURRENT_SOURCE_DIR}/web/front/three-licence.txt ${THREE_JS}/three.min.js)
endif()
if(ESBUILD)
  set(script page.js)
  bundle(${script} web/front/page.ts)
endif()
embed(millscape_viz kStyle ${CMAKE_CURRENT_SOURCE_DIR}/web/front/page.css)
embed(millscape_viz kPageScript ${script})
embed(millscape_viz kThree ${three})

if(NOT MILLSCAPE_PROGRAM)
  return()
endif()

add_plugin(millscape_cad SOURCES export/cad/*.cpp LIBRARIES opencascade)
add_plugin(millscape_photo SOURCES photo/*.cpp LIBRARIES PkgConfig::photographs)
add_plugin(millscape_vtk SOURCES export/paraview/*.cpp render/*.cpp viewer/*.cpp LIBRARIES ${VTK_LIBRARIES})
# Without this, VTK finds no renderer and crashes with no message.
vtk_module_autoinit(TARGETS millscape_vtk_objects MODULES ${VTK_LIBRARIES})
