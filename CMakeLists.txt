cmake_minimum_required(VERSION 3.25)
# VTK's modules need the C language.
project(millscape VERSION 0.1.0 LANGUAGES C CXX)

option(MILLSCAPE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MILLSCAPE_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O3 -DNDEBUG")
# Contracting to fused multiply-adds would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -ffp-contract=off -fno-math-errno
                    $<$<BOOL:${MILLSCAPE_WERROR}>:-Werror>)

find_package(Boost REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenCASCADE REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(archives REQUIRED IMPORTED_TARGET libzip libmd)
# Without named components, VTK asks for Qt.
find_package(VTK 9.1 REQUIRED COMPONENTS
             CommonCore CommonDataModel FiltersCore InteractionStyle IOGeometry IOImage  IOPLY IOXML
             RenderingCore RenderingFreeType RenderingOpenGL2 RenderingUI)
# OpenVDB's module shadows those of VTK and TBB, so it comes last.
list(APPEND CMAKE_MODULE_PATH "/usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/cmake/OpenVDB")
find_package(OpenVDB REQUIRED)

# OpenCASCADE's targets carry no include folder.
add_library(opencascade INTERFACE IMPORTED)
target_include_directories(opencascade INTERFACE ${OpenCASCADE_INCLUDE_DIR})
target_link_libraries(opencascade INTERFACE TKSTEP TKSTEPBase TKXSBase TKTopAlgo TKBRep TKGeomBase TKG3d TKG2d TKMath
                                            TKernel)

# Compiles each folder's sources as one, since parsing the libraries' headers takes most of the time.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

macro(read_for_embedding variable file)
  file(READ ${file} ${variable})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
endmacro()

add_subdirectory(profiles)
add_subdirectory(sim)
add_subdirectory(viz)
add_subdirectory(cli)
if(MILLSCAPE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
