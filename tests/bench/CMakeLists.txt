find_package(OpenCASCADE REQUIRED)

add_executable(millscape_bench EXCLUDE_FROM_ALL baselines.cpp booleans.cpp main.cpp)
add_dependencies(millscape_bench millscape)
target_compile_definitions(millscape_bench PRIVATE ${test_paths})
# OpenCASCADE's targets carry no include folder.
target_include_directories(millscape_bench SYSTEM PRIVATE ${OpenCASCADE_INCLUDE_DIR})
target_compile_options(millscape_bench PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overflow>)
target_link_libraries(millscape_bench PRIVATE millscape_sim OpenVDB::openvdb TKBO TKPrim TKTopAlgo TKBRep
                                              TKGeomBase TKG3d TKMath TKernel)
