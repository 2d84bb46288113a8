#pragma once

#include <Eigen/Core>
#include <optional>
#include <string>
#include <vector>

#include "sim/files/json.h"
#include "sim/scene/numeric_keys.h"
#include "sim/scene/source.h"

namespace millscape {

/// Whether it says in which direction round the cutter a runout lies.
inline bool is_runout_angle(const NumericKey& key) {
  return key.word() == "eccentricity_angle" || key.word() == "axis_tilt_angle";
}

/// What a fit may change, as unknowns that are zero in the scene as it was given.
class FreeKeys {
 public:
  /// Beside keys of the scene, "scale" frees the measurement's. `relief` is about how high the measured
  /// surface is, which sizes runout. Throws InputError.
  FreeKeys(const SceneSource& source, const std::vector<std::string>& names, double relief);

  [[nodiscard]] Eigen::Index count() const { return std::ssize(keys_); }
  [[nodiscard]] bool frees_scale() const { return frees_scale_; }
  [[nodiscard]] bool frees(std::string_view word) const;
  [[nodiscard]] bool frees_spacing() const;
  /// The unknowns of the teeth's runout, if all of those are free.
  [[nodiscard]] std::vector<Eigen::Index> runouts() const;

  [[nodiscard]] std::optional<Scene> scene_at(const Eigen::VectorXd& unknowns) const;
  /// Residuals that hold still what the data leave open: above all, the runout that the teeth share.
  [[nodiscard]] Eigen::VectorXd restraint(const Eigen::VectorXd& unknowns) const;
  /// The given scene, and then seeded others, for keys that can have several minima.
  [[nodiscard]] std::vector<Eigen::VectorXd> starts(int most) const;
  /// With the feed and the pitch, if they are free, at the given scene's times a scale; unless that is
  /// impossible.
  [[nodiscard]] Eigen::VectorXd stretched(const Eigen::VectorXd& unknowns, const Vec2& scale) const;
  /// The same fit in its plainest form: the least runout where it began, and angles within a turn.
  [[nodiscard]] Eigen::VectorXd tidied(Eigen::VectorXd unknowns) const;

  /// From each name to its value, or for a list its values.
  [[nodiscard]] Json values_json(const Eigen::VectorXd& unknowns) const;
  /// The same for standard deviations of the unknowns; null where one is not finite.
  [[nodiscard]] Json deviations_json(const Eigen::VectorXd& deviations) const;
  [[nodiscard]] const NumericKey& key(Eigen::Index index) const { return keys_[index].key; }

 private:
  struct Free {
    NumericKey key;
    std::string name;  ///< As the user gave it.
    double unit;
    bool is_in_list;
  };

  [[nodiscard]] Json by_name(const std::function<Json(Eigen::Index)>& value_of) const;

  const SceneSource& source_;
  Scene given_;
  std::vector<Free> keys_;
  bool frees_scale_ = false;
};

}  // namespace millscape
