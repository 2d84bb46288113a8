file(GLOB sources CONFIGURE_DEPENDS *.cpp ../api/*/*.cpp)
add_executable(millscape ${sources})

target_link_libraries(millscape PRIVATE millscape_api millscape_viz CLI11::CLI11)
set_target_properties(millscape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The plug-ins may call anything in the program.
add_dependencies(millscape millscape_cad millscape_vtk)
set_target_properties(millscape PROPERTIES ENABLE_EXPORTS ON
                      LINK_LIBRARY_OVERRIDE WHOLE_ARCHIVE,millscape_viz,millscape_sim,millscape_profiles)
compile_by_folder(millscape)
# The parser is slow to compile, and seldom changes.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O1)

# `millscape new` carries the example scenes.
file(GLOB scenes CONFIGURE_DEPENDS ../scenes/*.toml)
foreach(scene IN LISTS scenes)
  read_for_embedding(text ${scene})
  cmake_path(GET scene STEM LAST_ONLY name)
  if(NOT text MATCHES "\nfile = ")
    string(APPEND examples "{\"${name}\", R\"scene(${text})scene\"},\n")
  endif()
endforeach()
configure_file(examples.cpp.in embedded.cpp @ONLY)
target_sources(millscape PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
