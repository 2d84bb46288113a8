#pragma once

#include <numbers>
#include <optional>
#include <vector>

#include "profiles/profile.h"

namespace millscape {

/// How the teeth miss their nominal circle. Angles run from tooth 1's tip towards tooth 2.
struct Runout {
  std::vector<double> per_tooth;  ///< Added to each tooth's radius.
  double eccentricity = 0;        ///< How far the cutter's axis lies off the spindle's, at the tip.
  double eccentricity_angle_deg = 0;
  double axis_tilt_deg = 0;        ///< The cutter's axis leans about its tip ...
  double axis_tilt_angle_deg = 0;  ///< ... with its shank towards this angle.

  [[nodiscard]] bool is_concentric() const { return eccentricity == 0 && axis_tilt_deg == 0; }
};

/// A level or slightly crowned stretch of the end edge, inside the corner.
struct Wiper {
  double length = 0;
  double radius = 0;  ///< Zero if it is straight.
};

/// What may differ from one tooth to the next, beside its place in the turn and its radial runout.
struct Tooth {
  double helix_deg = 0;
  double axial_runout = 0;           ///< Down the axis.
  std::optional<Profile> profile{};  ///< In place of the cutter's.
  std::optional<double>
      shift{};  ///< Of its serration from the tip, in place of what the cutter's shift gives.
  Wiper wiper{};
};

/// An end mill or a face mill. Teeth are indexed from 0 here, and numbered from 1 wherever users see them.
struct Cutter {
  double diameter = 0;
  int teeth = 0;
  std::vector<double> tooth_angles_deg;  ///< From each tooth to the next, at the tip.
  std::vector<Tooth> each;
  Runout runout;
  Profile profile;
  std::optional<double> flute_length;

  /// These give its contour. See docs/cutters.md.
  double corner_radius = 0;
  double corner_chamfer = 0;      ///< Along the radius.
  double chamfer_angle_deg = 45;  ///< From the plane of the tip.
  double dish_deg = 0;
  double taper_deg = 0;  ///< Between the flank and the axis.
  double barrel_radius = 0;
  std::optional<double> barrel_height;
  std::vector<Vertex> outline;  ///< From the axis outwards and upwards, in place of all those.

  [[nodiscard]] double radius() const { return diameter / 2; }
  /// How far a tooth's tip trails the first tooth's.
  [[nodiscard]] double trail_rad(int tooth) const;
  /// How much further its edge trails for each mm above the tip.
  [[nodiscard]] double lag_rad_per_mm(int tooth) const;
  /// Of any tooth, and without its sign.
  [[nodiscard]] double greatest_lag_rad_per_mm() const;
  /// Nothing if the teeth's helix angles differ.
  [[nodiscard]] std::optional<double> common_helix_deg() const;
  [[nodiscard]] double mean_helix_deg() const;
  /// The height at which a tooth's helix first meets the next one's; infinite if none does.
  [[nodiscard]] double crossing_height() const;

  [[nodiscard]] const Profile& profile_of(int tooth) const;
  /// How far from the tip a tooth's serration lies.
  [[nodiscard]] double shift_of(int tooth) const;
  /// Those that some tooth has, each once.
  [[nodiscard]] std::vector<const Profile*> serrations() const;
  /// The greatest of any tooth; zero for smooth edges.
  [[nodiscard]] double pitch() const;
  [[nodiscard]] double serration_depth() const;
  /// Whether all its serrations have that pitch.
  [[nodiscard]] bool has_one_pitch() const;
  /// The first whose crest radius is assumed, or null.
  [[nodiscard]] const Profile* assumed_profile() const;
  /// Changes the cutter's profile, and those of single teeth.
  template <class Change>
  void change_profiles(const Change& change) {
    change(profile);
    for (Tooth& tooth : each) {
      if (tooth.profile) change(*tooth.profile);
    }
  }

  /// The most that runout can add to the radius, up to a height above the tip.
  [[nodiscard]] double greatest_runout(double height) const;
  /// The least and the greatest.
  [[nodiscard]] std::pair<double, double> axial_runouts() const;
  [[nodiscard]] bool runs_true() const;
  [[nodiscard]] bool evenly_spaced() const;
  /// Whether no tooth has a helix, a profile, a shift or a wiper of its own.
  [[nodiscard]] bool has_like_teeth() const;
  [[nodiscard]] bool is_cylindrical() const {
    return taper_deg == 0 && barrel_radius == 0 && outline.empty();
  }
  /// Whether its flank is meant to leave its own shape on a wall, as a taper is and a barrel is not.
  [[nodiscard]] bool is_form_cutter() const { return !is_cylindrical() && barrel_radius == 0; }
};

}  // namespace millscape
