file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(millscape ${sources})

target_link_libraries(millscape PRIVATE millscape_viz CLI11::CLI11)
set_target_properties(millscape PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
compile_by_folder(millscape)
# The parser is slow to compile, and seldom changes.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O1)
