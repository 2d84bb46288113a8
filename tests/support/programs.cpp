#include "tests/support/programs.h"

#include "sim/report/part_report.h"
#include "sim/scene/scene_file.h"

namespace millscape::test {

Scene program_scene(const std::string& gcode, const std::string& scene, std::vector<std::string> settings) {
  const Scratch scratch;
  settings.emplace_back("program.file='part.nc'");
  return parse_scene(scene, settings, scratch.write("part.nc", gcode).replace_extension("toml"));
}

Json program_report(const std::string& gcode, const std::string& scene,
                    const std::vector<std::string>& settings) {
  Part part(program_scene(gcode, scene, settings));
  Json report = part_report(part);
  report["warnings"] = part_warnings(part, report);
  return report;
}

}  // namespace millscape::test
