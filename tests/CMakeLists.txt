find_package(GTest REQUIRED)
include(GoogleTest)
set(test_paths MILLSCAPE_SOURCE="${PROJECT_SOURCE_DIR}" MILLSCAPE_PROGRAM="$<TARGET_FILE:millscape>")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS support/*.cpp profiles/*.cpp sim/*.cpp viz/*.cpp api/*.cpp cli/*.cpp release/*.cpp)
add_executable(millscape_tests ${sources})

add_dependencies(millscape_tests millscape)
target_compile_definitions(millscape_tests PRIVATE ${test_paths})
target_compile_options(millscape_tests PRIVATE -O1 -Wno-missing-field-initializers)
# A key that a const document lacks must stop a test, even with NDEBUG.
target_compile_options(millscape_tests PRIVATE "-DJSON_ASSERT(x)=((x)?void():__builtin_abort())")
target_link_libraries(millscape_tests PRIVATE millscape_api millscape_cad_objects millscape_photo_objects millscape_vtk_objects GTest::gmock_main
                                              OpenVDB::openvdb TKBO TKPrim TKSTEP TKXSBase PkgConfig::archives tomlplusplus::tomlplusplus)
vtk_module_autoinit(TARGETS millscape_tests MODULES ${VTK_LIBRARIES})
compile_by_folder(millscape_tests)
set(MILLSCAPE_TEST_TIMEOUT 300 CACHE STRING "The seconds after which a test is taken to hang")
gtest_discover_tests(millscape_tests DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT ${MILLSCAPE_TEST_TIMEOUT})

foreach(way IN ITEMS install deb fetch)
  add_test(NAME Package.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
endforeach()
# Both install from the build folder.
set_tests_properties(Package.install Package.deb PROPERTIES RESOURCE_LOCK build_folder)

if(MILLSCAPE_PYTHON)
  file(GLOB files CONFIGURE_DEPENDS python/test_*.py browser/test_*.py)
  foreach(file IN LISTS files)
    cmake_path(GET file STEM name)
    add_test(NAME Python.${name} COMMAND ${MILLSCAPE_PYTHON_PROGRAM} -B -m pytest -p no:cacheprovider ${file})
    set_tests_properties(Python.${name} PROPERTIES TIMEOUT ${MILLSCAPE_TEST_TIMEOUT} ENVIRONMENT
                         "PYTHONPATH=${PROJECT_BINARY_DIR}/python;MILLSCAPE_PROGRAM=${PROJECT_BINARY_DIR}/millscape")
  endforeach()
  foreach(way IN ITEMS pip_checkout pip_git)
    add_test(NAME Package.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check ${way} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  endforeach()
endif()

# The README's first command builds in this folder.
if(PROJECT_BINARY_DIR STREQUAL ${PROJECT_SOURCE_DIR}/build)
  add_test(NAME Package.readme COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/package/check readme ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(Package.readme PROPERTIES RUN_SERIAL ON)
endif()

add_subdirectory(bench)
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_subdirectory(fuzz)
endif()
