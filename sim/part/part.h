#pragma once

#include <map>
#include <optional>

#include "sim/base/timings.h"
#include "sim/part/collisions.h"
#include "sim/part/design_check.h"
#include "sim/part/finish_map.h"
#include "sim/part/path_loads.h"

namespace millscape {

/// The results of a scene with a program. Each is worked out when it is first asked for, and then kept. One
/// thread may use it.
class Part {
 public:
  explicit Part(Scene scene);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;
  ~Part() = default;

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const Program& program() const { return *scene_.program; }
  [[nodiscard]] const PartJob& job() const { return job_; }

  const EnvelopeStock& stock();
  /// Of what is left, and of the stock before it was cut.
  double volume() { return measured().volume; }
  double stock_volume();
  /// Closed, and with as few triangles as keep its tolerance.
  const SolidMesh& solid();
  const PartSurface& surface();
  const std::vector<Collision>& collisions();
  /// The scene must have a design.
  const DesignCheck& design() { return measured().design; }
  /// For each triangle of `surface`: how far its middle lies outside the design.
  std::vector<double> design_distances();
  const FinishMap& finish();
  /// The scene must have a material.
  const std::vector<PathLoad>& loads();

  /// For each of the scene's.
  PathProbe& probe(size_t index);
  /// With no size, it takes one that shows the marks there well. Throws InputError if no material is left.
  PathProbe probe_at(const std::string& name, const Vec3& point, std::optional<Vec2> size);

  template <class Stage>
  auto timed(const std::string& name, const Stage& stage) {
    return timings_.run(name, job_.watcher, stage);
  }
  /// With those of its probes.
  [[nodiscard]] std::map<std::string, double> timings_s() const;

 private:
  /// What is taken from the contour, which is too large to keep once it has been thinned.
  struct Measured {
    FittedMesh mesh;
    double volume = 0;
    double tolerance = 0;
    bool is_thinned = false;
    DesignCheck design{};
  };

  const Swaths& chords();
  const Swaths& arcs();
  Measured& measured();
  const FittedMesh& thinned();

  Scene scene_;
  PartJob job_;
  std::optional<Swaths> chords_;
  std::optional<Swaths> arcs_;
  std::optional<EnvelopeStock> stock_;
  std::optional<Measured> measured_;
  std::optional<double> stock_volume_;
  std::optional<SolidMesh> solid_;
  std::optional<PartSurface> surface_;
  std::optional<std::vector<Collision>> collisions_;
  std::optional<FinishMap> finish_;
  std::optional<std::vector<PathLoad>> loads_;
  std::map<size_t, PathProbe> probes_;
  Timings timings_;
};

}  // namespace millscape
