file(GLOB sources CONFIGURE_DEPENDS *.cpp export/*.cpp photo/*.cpp web/*.cpp)
add_library(millscape_viz STATIC ${sources})
target_link_libraries(millscape_viz PUBLIC millscape_sim PRIVATE PkgConfig::photographs ${CMAKE_DL_LIBS})
compile_by_folder(millscape_viz)

set(plugin_folder ${CMAKE_INSTALL_LIBDIR}/millscape)
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/millscape)
target_compile_definitions(millscape_viz PRIVATE MILLSCAPE_PLUGIN_FOLDER="${from_program}")

# See plugins.h. The tests link a plug-in's objects themselves.
function(add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "SOURCES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS ${its_SOURCES})
  add_library(${name}_objects OBJECT ${sources})
  target_link_libraries(${name}_objects PUBLIC millscape_viz ${its_LIBRARIES})
  compile_by_folder(${name}_objects)
  add_library(${name} MODULE $<TARGET_OBJECTS:${name}_objects>)
  target_link_libraries(${name} PRIVATE ${its_LIBRARIES})
  set_target_properties(${name} PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  install(TARGETS ${name} LIBRARY DESTINATION ${plugin_folder})
endfunction()

add_plugin(millscape_cad SOURCES export/cad/*.cpp LIBRARIES opencascade)
add_plugin(millscape_vtk SOURCES export/paraview/*.cpp render/*.cpp viewer/*.cpp LIBRARIES ${VTK_LIBRARIES})
# Without this, VTK finds no renderer and crashes with no message.
vtk_module_autoinit(TARGETS millscape_vtk_objects MODULES ${VTK_LIBRARIES})

# The report page carries its style and its scripts.
find_path(THREE_JS three.min.js PATHS /usr/share/javascript/three REQUIRED)
read_for_embedding(three ${THREE_JS}/three.min.js)
read_for_embedding(orbit ${THREE_JS}/examples/js/controls/OrbitControls.js)
read_for_embedding(style web/assets/style.css)
read_for_embedding(model_view web/assets/model_view.js)
read_for_embedding(photo_overlay web/assets/photo_overlay.js)
configure_file(web/assets.cpp.in embedded.cpp @ONLY)
target_sources(millscape_viz PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
