#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "profiles/segment.h"

namespace millscape {

enum class ProfileType { smooth, nr, nf, chipbreaker, sine, points };

/// A point of a measured edge. The drop is how far it lies inside the cutter's radius.
struct ProfilePoint {
  double position = 0;
  double drop = 0;
};

/// The serration of the flutes. All lengths are along the cutter's axis.
struct Profile {
  ProfileType type = ProfileType::smooth;
  double pitch = 0;
  double depth = 0;
  double shift = 0;         ///< Each tooth's profile lies this much further from the tip than the last's.
  double crest_radius = 0;  ///< NR and NF.
  double land = 0;          ///< NF.
  double groove_width = 0;  ///< Chipbreaker.
  std::vector<ProfilePoint> points;  ///< Ascending, and within one pitch.
};

/// No edge has the sizes asked for. `key` names the member of Profile to change.
class ShapeError : public std::invalid_argument {
 public:
  ShapeError(std::string key, const std::string& message)
      : std::invalid_argument(message), key_(std::move(key)) {}
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  std::string key_;
};

/// The crest radius plus the root radius of an NR or NF wave, which its pitch and depth fix.
double radius_sum(const Profile& profile);

/// One pitch of a serrated profile, with x = −drop and y along the axis. Throws ShapeError.
std::vector<Segment> one_pitch(const Profile& profile);

}  // namespace millscape
