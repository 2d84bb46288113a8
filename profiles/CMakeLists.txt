file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(millscape_profiles STATIC ${sources})
target_include_directories(millscape_profiles PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(millscape_profiles PUBLIC Eigen3::Eigen PRIVATE fmt::fmt)
