find_package(GTest REQUIRED)
include(GoogleTest)
set(test_paths MILLSCAPE_SOURCE="${PROJECT_SOURCE_DIR}" MILLSCAPE_PROGRAM="$<TARGET_FILE:millscape>")

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp profiles/*.cpp texture/*.cpp loads/*.cpp sim/*.cpp viz/*.cpp cli/*.cpp)
add_executable(millscape_tests ${sources})
add_dependencies(millscape_tests millscape)
target_compile_definitions(millscape_tests PRIVATE ${test_paths})
target_compile_options(millscape_tests PRIVATE -O1 -Wno-missing-field-initializers)
target_link_libraries(millscape_tests PRIVATE millscape_viz GTest::gmock_main OpenVDB::openvdb opencascade
                                              ${VTK_LIBRARIES})
vtk_module_autoinit(TARGETS millscape_tests MODULES ${VTK_LIBRARIES})
compile_by_folder(millscape_tests)
gtest_discover_tests(millscape_tests DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT 300)

add_subdirectory(bench)
