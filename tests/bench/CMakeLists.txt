add_executable(millscape_bench EXCLUDE_FROM_ALL baselines.cpp booleans.cpp main.cpp process.cpp
                                                ../support/brute_force.cpp ../support/defined_edge.cpp
                                                ../support/curved_path.cpp ../support/scans.cpp)
target_compile_options(millscape_bench PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)
target_link_libraries(millscape_bench PRIVATE millscape_sim OpenVDB::openvdb TKBO TKPrim opencascade)

# This one stays small, since a child's peak memory counts its parent's.
add_executable(millscape_shop EXCLUDE_FROM_ALL process.cpp programs.cpp shop.cpp ../support/shop_scene.cpp)
target_compile_options(millscape_shop PRIVATE -O1)
target_include_directories(millscape_shop PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(millscape_shop PRIVATE CLI11::CLI11 fmt::fmt)
if(MILLSCAPE_PYTHON)
  add_dependencies(millscape_shop millscape_python)
endif()

foreach(target IN ITEMS millscape_bench millscape_shop)
  add_dependencies(${target} millscape)
  target_compile_definitions(${target} PRIVATE ${test_paths})
endforeach()
