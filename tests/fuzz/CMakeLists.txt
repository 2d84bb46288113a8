# The readers alone, so that they build quickly with the fuzzer's instrumentation. See scripts/fuzz.
set(sim ${PROJECT_SOURCE_DIR}/sim)
file(GLOB sources CONFIGURE_DEPENDS readers.cpp ../../profiles/*.cpp ${sim}/base/*.cpp ${sim}/files/*.cpp ${sim}/tables/*.cpp
     ${sim}/scene/*.cpp ${sim}/blanks/*.cpp ${sim}/forces/catalogue.cpp ${sim}/metrology/scan/*.cpp
     ${sim}/metrology/compare/cell_table.cpp
     ${sim}/metrology/calibration/dynamometer.cpp ${sim}/metrology/texture/distribution.cpp
     ${sim}/metrology/texture/filtering.cpp ${sim}/tap_test/*.cpp ${sim}/gcode/*.cpp)
add_executable(millscape_fuzz EXCLUDE_FROM_ALL ${sources})
target_include_directories(millscape_fuzz PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/api/include)
target_link_libraries(millscape_fuzz PRIVATE Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json PkgConfig::archives
                                             OpenVDB::openvdb hwy::hwy hwy::hwy_contrib pugixml::pugixml tomlplusplus::tomlplusplus)
set(instrumented -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all)
target_compile_options(millscape_fuzz PRIVATE ${instrumented} -O1 -gline-tables-only -UNDEBUG)
target_link_options(millscape_fuzz PRIVATE ${instrumented})
compile_by_folder(millscape_fuzz)
