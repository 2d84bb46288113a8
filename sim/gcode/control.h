#pragma once

#include <map>
#include <set>

#include "sim/gcode/block.h"
#include "sim/gcode/drilling.h"
#include "sim/gcode/program.h"

namespace millscape::gcode {

/// What a machine's control does with each block: it keeps the modes and offsets, and makes the moves.
class Control {
 public:
  /// `has_absolute_centres` holds until the program says otherwise.
  Control(const ProgramSetup& setup, bool has_absolute_centres, int most_moves)
      : mm_per_unit_(setup.mm_per_unit),
        unit_advice_(setup.unit_advice),
        has_absolute_centres_(has_absolute_centres),
        most_moves_(most_moves),
        work_offsets_(setup.work_offsets) {}

  /// Throws InputError.
  void run(const Block& block);

  ToolPath& path() { return path_; }
  /// At the first feed move.
  [[nodiscard]] double cutting_unit() const { return first_feed_ ? first_feed_->mm_per_unit : 1; }
  /// Whether it failed on an arc whose I, J and K the program did not say how to read.
  [[nodiscard]] bool doubts_centres() const { return doubts_centres_; }

 private:
  /// What a drilling cycle remembers from block to block. Its hole's levels count from the program's origin.
  struct Cycle {
    double first_level = 0;
    Hole hole{};
    bool has_retract = false;
    bool has_bottom = false;
    bool is_incremental = false;  ///< As its levels were last given.
    double dwell_s = 0;
  };

  struct FirstFeed {
    int work_offset;
    double mm_per_unit;
  };

  void set_mode(int g_tenths, const Block& block);
  void set_compensation(int g_tenths, const Block& block);
  void change_tool(const Block& block);
  /// Returns whether the block's axis words were for one of these, and so are no move.
  bool set_offsets(const Block& block);
  void set_work_offset(const Block& block);
  void go_home(const Block& block);
  void move(const Block& block);
  ArcTurn arc_to(const Vec3& end, const Block& block);
  void set_levels(const Block& block);
  void set_pecks(const Block& block);
  void run_cycle(const Block& block);
  void go_to(const Vec3& end, bool is_rapid, const std::optional<ArcTurn>& arc = {});
  double dwell_in(const Block& block);

  [[nodiscard]] double mm(double written) const;
  [[nodiscard]] Vec3 origin() const;
  /// `others`, but for each axis that the block names: there it is `base` and the word's length.
  [[nodiscard]] Vec3 named_axes(const Block& block, const Vec3& base, Vec3 others) const;
  [[nodiscard]] Vec3 target(const Block& block) const;
  /// Each is said once, with the line where it first applies.
  void note(const std::string& text);

  std::optional<double> mm_per_unit_;
  std::string unit_advice_;
  bool has_absolute_centres_;
  int most_moves_;
  bool knows_centres_ = false;
  bool doubts_centres_ = false;
  bool is_incremental_ = false;
  bool returns_to_r_ = false;
  int axis_ = 2;
  int feed_mode_ = 940;
  std::optional<int> motion_;
  std::optional<Cycle> cycle_;
  double feed_ = 0;  ///< As it is written.
  double speed_rpm_ = 0;
  int spin_ = 1;
  int side_ = 0;
  std::optional<double> stated_offset_;
  std::optional<int> next_tool_;
  bool has_m6_ = false;

  Vec3 position_ = Vec3::Zero();
  std::array<bool, 2> is_at_home_{true, true};  ///< For the next move.
  int work_offset_ = 1;                         ///< G54 is 1.
  std::optional<FirstFeed> first_feed_;
  std::map<int, Vec3> work_offsets_;
  Vec3 shift_ = Vec3::Zero();        ///< G92's.
  Vec3 local_shift_ = Vec3::Zero();  ///< G52's.

  int line_ = 0;
  int move_count_ = 0;
  std::set<std::string> noted_;
  ToolPath path_{{ToolUse{}}, {}};
};

}  // namespace millscape::gcode
