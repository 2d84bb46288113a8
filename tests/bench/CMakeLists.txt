add_executable(millscape_bench EXCLUDE_FROM_ALL baselines.cpp booleans.cpp main.cpp ../support/brute_force.cpp
                                                ../support/scans.cpp)
add_dependencies(millscape_bench millscape)
target_compile_definitions(millscape_bench PRIVATE ${test_paths})
target_compile_options(millscape_bench PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)
target_link_libraries(millscape_bench PRIVATE millscape_sim OpenVDB::openvdb TKBO TKPrim opencascade)
