#include "millscape/millscape.h"

#include "sim/report/report.h"
#include "sim/scene/scene_file.h"
#include "sim/study/figures.h"

namespace millscape {

struct Simulator::State {
  Simulation simulation;
};

Simulator::Simulator(const std::filesystem::path& scene_file, const std::vector<std::string>& settings)
    : state_(new State{Simulation(load_scene(scene_file, settings))}) {}
Simulator::Simulator(Simulator&& other) noexcept = default;
Simulator& Simulator::operator=(Simulator&& other) noexcept = default;
Simulator::~Simulator() = default;

std::optional<double> Simulator::figure(const std::string& key) {
  const Json value = figures_of(state_->simulation, {figure_key(state_->simulation, key)}).front();
  return value.is_number() ? std::optional(value.get<double>()) : std::nullopt;
}

std::string Simulator::report_json() { return json_text(millscape::report_json(state_->simulation)); }

Heights Simulator::heights() {
  const HeightMap& map = state_->simulation.height_map();
  return {static_cast<int>(map.nx()),
          static_cast<int>(map.ny()),
          map.step.x(),
          map.step.y(),
          {map.heights.data(), map.heights.data() + map.heights.size()}};
}

}  // namespace millscape
