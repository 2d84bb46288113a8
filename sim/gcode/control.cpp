#include "sim/gcode/control.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/gcode/arcs.h"
#include "sim/gcode/expressions.h"
#include "sim/gcode/tool_comments.h"

namespace millscape::gcode {
namespace {

constexpr double kFurthest = 1e5;
/// The work offsets of G54.1 and G154 are numbered after this.
constexpr int kExtraOffsets = 100;

/// These cancel what is never on here, or say only how smoothly the path is followed or how long the tool is.
constexpr std::initializer_list<int> kIdleG{50,  51,  80,  90,  150, 430, 440,  490, 500,
                                            610, 611, 640, 670, 690, 970, 1030, 1870};
/// Those that act in their own block alone.
constexpr std::initializer_list<int> kOneShotG{40, 100, 280, 300, 431, 501, 520, 530, 920, 921, 922};
constexpr std::initializer_list<int> kKnownM{0,  1,  2,  3,  4,  5,  6,  7,  8, 9,
                                             19, 29, 30, 48, 49, 61, 97, 98, 99};
/// On one control or another these mirror the axes, restore modes or run other code.
constexpr std::initializer_list<int> kMovingM{21, 22, 70, 71, 72, 73, 96, 198};

char letter_after(char first, int axis) { return static_cast<char>(first + axis); }

void refuse_unless_zero(const Block& block, std::string_view letters, std::string_view reason) {
  for (const char letter : letters) {
    if (block[letter].value_or(0) != 0)
      throw InputError(fmt::format("{}{:g} {}", letter, *block[letter], reason));
  }
}

bool is_idle(int g_tenths, const Block& block) {
  // With axis words, G5 and G5.1 are splines and G50 sets a lathe's origin.
  return is_among(g_tenths, kIdleG) && !(is_among(g_tenths, {50, 51, 500}) && block.has_any("XYZ"));
}

std::optional<double> unit_of(int code, const Block& block) {
  // With these words, G70 and G71 are Haas's patterns of holes.
  const bool is_plain = !block.has_any("IJKLP");
  if (code == 20 || (code == 70 && is_plain)) return kInch;
  if (code == 21 || (code == 71 && is_plain)) return 1;
  return std::nullopt;
}

/// `extra` is the P word, if that belongs to the code.
std::optional<int> work_offset_of(int g_tenths, std::optional<double> extra) {
  if (g_tenths == 1540 || g_tenths == 541 || (g_tenths == 540 && extra))
    return kExtraOffsets + whole_number(extra.value_or(1), "P", 999);
  if (g_tenths >= 540 && g_tenths <= 590 && g_tenths % 10 == 0) return g_tenths / 10 - 53;
  if (g_tenths >= 591 && g_tenths <= 593) return g_tenths - 584;
  return std::nullopt;
}

}  // namespace

void Control::run(const Block& block) {
  line_ = block.line;
  for (const int code : block.g_tenths) set_mode(code, block);
  for (const int code : block.m_codes) {
    if (is_among(code, kMovingM))
      throw InputError(fmt::format("M{} changes the path on some controls, and is not supported", code));
    if (!is_among(code, kKnownM))
      note(fmt::format("M{} is the machine's own, and is taken to move nothing", code));
    if (code >= 3 && code <= 5) spin_ = std::array{1, -1, 0}[code - 3];
  }
  if (block['F'].value_or(0) < 0 || block['S'].value_or(0) < 0)
    throw InputError("F and S cannot be negative");
  feed_ = block['F'].value_or(feed_);
  speed_rpm_ = block['S'].value_or(speed_rpm_);
  change_tool(block);
  if (block.has_g(40)) {
    path_.uses.back().dwell_s += dwell_in(block);
    // Beside a P, axis words are a move.
    if (!block['P']) return;
  }
  refuse_unless_zero(block, block.has_g(1870) ? "ABCUVW" : "ABCEUVW", "is for an axis other than X, Y and Z");
  if (set_offsets(block)) return;
  if (block.has_g(280) || block.has_g(300)) return go_home(block);
  if (block['Z'] && (block.has_g(530) || !is_incremental_)) is_at_home_[1] = block.has_g(530);
  if (block.has_g(530)) return go_to(named_axes(block, Vec3::Zero(), position_), cycle_ || motion_ != 10);
  cycle_ ? run_cycle(block) : move(block);
}

void Control::set_mode(int g_tenths, const Block& block) {
  const int code = g_tenths % 10 == 0 ? g_tenths / 10 : -1;
  if (code >= 0 && code <= 3) {
    motion_ = g_tenths;
    cycle_.reset();
  } else if (is_drilling_cycle(g_tenths)) {
    cycle_ = cycle_.value_or(Cycle{.first_level = position_[axis_]});
    if (cycle_->hole.g_tenths != g_tenths) cycle_->dwell_s = 0;
    cycle_->hole.g_tenths = g_tenths;
  } else if (code == 80) {
    cycle_.reset();
  } else if (code >= 17 && code <= 19) {
    axis_ = 19 - code;
  } else if (const auto unit = unit_of(code, block)) {
    // The feed keeps its speed.
    feed_ *= mm_per_unit_.value_or(*unit) / *unit;
    mm_per_unit_ = unit;
  } else if (is_among(g_tenths, {400, 410, 411, 420, 421})) {
    set_compensation(g_tenths, block);
  } else if (const auto offset = work_offset_of(
                 g_tenths, g_tenths != 540 || block.g_tenths.size() == 1 ? block['P'] : std::nullopt)) {
    work_offset_ = *offset;
  } else if (code == 90 || code == 91) {
    is_incremental_ = code == 91;
  } else if (g_tenths == 901 || g_tenths == 911) {
    has_absolute_centres_ = g_tenths == 901;
    knows_centres_ = true;
  } else if (code >= 93 && code <= 95) {
    if (feed_mode_ != g_tenths) feed_ = 0;
    feed_mode_ = g_tenths;
  } else if (code == 98 || code == 99) {
    returns_to_r_ = code == 99;
  } else if (!is_among(g_tenths, kOneShotG) && !is_idle(g_tenths, block)) {
    throw InputError(fmt::format("G{:g} is not supported, and may change the path", g_tenths / 10.0));
  }
}

void Control::set_compensation(int g_tenths, const Block& block) {
  side_ = g_tenths == 400 ? 0 : g_tenths < 420 ? 1 : -1;
  // With G41.1 and G42.1, D is a diameter. Otherwise it is a number, and D0 holds nothing.
  stated_offset_ = g_tenths % 10 == 1 ? std::optional(mm(block['D'].value_or(0)) / 2)
                   : block['D'] == 0  ? std::optional(0.0)
                                      : std::nullopt;
}

/// Once there has been an M6, a T alone only names the next tool.
void Control::change_tool(const Block& block) {
  ToolUse& use = path_.uses.back();
  // So the T before this did not load its tool after all.
  if (block.has_m(6) && !has_m6_ && !block['T']) use.tool = {};
  const bool loads = block.has_m(6) || block.has_m(61);
  const auto word = block[block.has_m(61) ? 'Q' : 'T'];
  const auto named = word      ? whole_number(*word, "a tool's number")
                     : has_m6_ ? std::nullopt
                               : tool_changed_in(block.comment);
  if (named) next_tool_ = named;
  has_m6_ = has_m6_ || loads;
  if ((has_m6_ && !loads) || next_tool_ == use.tool.number) return;
  if (!word && !loads) note("A tool change is taken from a comment");
  if (use.moves.empty() && use.dwell_s == 0) path_.uses.pop_back();
  path_.uses.push_back({{next_tool_, block['T'] ? shortened(trimmed(block.comment), kMostQuoted) : ""}});
}

bool Control::set_offsets(const Block& block) {
  const Vec3 before = origin();
  if (block.has_g(921) || block.has_g(922)) shift_.setZero();
  if (block.has_g(100)) {
    set_work_offset(block);
  } else if (block.has_g(520)) {
    local_shift_ = named_axes(block, Vec3::Zero(), local_shift_);
  } else if (block.has_g(920)) {
    const Vec3 written = position_ - origin();
    shift_ += written - named_axes(block, Vec3::Zero(), written);
  } else {
    return block.has_g(431) || block.has_g(501);
  }
  if (origin() != before) note("The program shifts its origin, and places count from where that first was");
  return true;
}

void Control::set_work_offset(const Block& block) {
  const int kind = whole_number(block['L'].value_or(0), "L");
  // These set a tool's length or radius.
  if (kind == 1 || (kind >= 10 && kind <= 13)) return;
  if ((kind != 2 && kind != 20) || !block['P'])
    throw InputError("G10 is supported only for work and tool offsets");
  refuse_unless_zero(block, "R", "turns the coordinates, which is not supported");
  if (is_incremental_)
    refuse_unless_zero(block, "XYZ", "of G10 is added under G91 on some controls, and not on others");
  const int number = whole_number(*block['P'], "P", kExtraOffsets);
  Vec3& offset = work_offsets_.try_emplace(number == 0 ? work_offset_ : number, Vec3::Zero()).first->second;
  if (kind == 2) {
    offset = named_axes(block, Vec3::Zero(), offset);
    return;
  }
  note("G10 L20 is read as in LinuxCNC and grbl: it gives the tool's present place these coordinates");
  const Vec3 written = position_ - offset - shift_ - local_shift_;
  offset += written - named_axes(block, Vec3::Zero(), written);
}

/// By way of the point that the block gives, and then only along its axes.
void Control::go_home(const Block& block) {
  Vec3 end = target(block);
  const bool lifts = block['Z'] || !block.has_any("XYZABC");
  // G28 Z0 in absolute mode truly goes by way of Z = 0.
  if (block['Z'] && !is_incremental_) is_at_home_[1] = false;
  go_to(end, true);
  if (lifts) is_at_home_[1] = true;
  for (int axis = 0; axis < 3; ++axis) {
    if (block[letter_after('X', axis)] || !block.has_any("XYZABC")) end[axis] = 0;
  }
  go_to(end, true);
}

void Control::move(const Block& block) {
  const bool is_arc = motion_ >= 20;
  if (!block.has_any(is_arc && !block.is_call() ? "XYZIJK" : "XYZ")) return;
  if (!motion_) note("A move comes before any G0 or G1, and is taken to be rapid");
  if (!is_arc && !block.is_call())
    refuse_unless_zero(block, "IJKR", "has no known meaning in a straight move");
  const Vec3 end = target(block);
  go_to(end, motion_.value_or(0) == 0, is_arc ? std::optional(arc_to(end, block)) : std::nullopt);
}

ArcTurn Control::arc_to(const Vec3& end, const Block& block) {
  // Three decimals of an inch are common, as are two of a millimetre.
  const ArcEnds ends{across_axis(position_, axis_), across_axis(end, axis_), axis_, motion_ == 20,
                     mm_per_unit_ == kInch ? 0.003 * kInch : 0.03};
  const std::string centre_letters{letter_after('I', (axis_ + 1) % 3), letter_after('I', (axis_ + 2) % 3)};
  ArcTurn arc;
  if (block['R']) {
    refuse_unless_zero(block, "IJK", "and R both give the arc; remove one");
    arc = arc_of_radius(ends, mm(*block['R']));
  } else {
    if (!block.has_any(centre_letters))
      throw InputError(
          fmt::format("an arc in this plane needs R, {} or {}", centre_letters[0], centre_letters[1]));
    if (!has_absolute_centres_)
      refuse_unless_zero(block, std::string{letter_after('I', axis_)}, "lies outside the arc's plane");
    Vec2 centre = ends.from;
    const Vec2 base = has_absolute_centres_ ? across_axis(origin(), axis_) : ends.from;
    for (int side = 0; side < 2; ++side) {
      if (const auto word = block[centre_letters[side]]) centre[side] = base[side] + mm(*word);
    }
    doubts_centres_ = !knows_centres_;
    arc = arc_about(ends, centre);
    doubts_centres_ = false;
  }
  const int turns =
      block.has_other_p() ? 1 : whole_number(block['P'].value_or(1), "the number of turns", 1000);
  arc.angle_rad += std::copysign(2 * std::numbers::pi * std::max(turns - 1, 0), arc.angle_rad);
  return arc;
}

void Control::set_levels(const Block& block) {
  Cycle& cycle = *cycle_;
  Hole& hole = cycle.hole;
  const auto bottom = block[letter_after('X', axis_)];
  if (block['R']) {
    const double retract = mm(*block['R']) + (is_incremental_ ? cycle.first_level - origin()[axis_] : 0);
    if (is_incremental_) hole.bottom += retract - hole.retract;
    hole.retract = retract;
    cycle.has_retract = true;
  }
  if (bottom) {
    hole.bottom = mm(*bottom) + (is_incremental_ ? hole.retract : 0);
    cycle.has_bottom = true;
  }
  if (block['R'] || bottom) cycle.is_incremental = is_incremental_;
}

/// Haas gives the first peck, the step and the least as I, J and K. In a tapping cycle, J is only a speed.
void Control::set_pecks(const Block& block) {
  Hole& hole = cycle_->hole;
  if (!pecks(hole.g_tenths)) return refuse_unless_zero(block, "I", "is not supported in this cycle");
  if (!block.has_any("IQ")) return;
  hole.peck = std::abs(mm(block['I'].value_or(block['Q'].value_or(0))));
  hole.peck_step = block['I'] ? std::abs(mm(block['J'].value_or(0))) : 0;
  hole.least_peck = hole.peck_step > 0 ? mm(block['K'].value_or(0)) : hole.peck;
  if (block['Q'] >= 100 && !block.has_point('Q'))
    note("A peck's Q has no decimal point, and is taken in whole units, though Fanuc may count thousandths");
}

void Control::run_cycle(const Block& block) {
  Cycle& cycle = *cycle_;
  set_levels(block);
  set_pecks(block);
  if (block['P'] && !block.has_other_p()) cycle.dwell_s = dwell_in(block);
  if (!block.has_any("XYZR")) return;
  if (!cycle.has_retract || !cycle.has_bottom)
    throw InputError(fmt::format("a drilling cycle needs R and {}", letter_after('X', axis_)));
  if (cycle.is_incremental != is_incremental_)
    note("A cycle keeps its levels between G90 and G91, as on a Fanuc, where LinuxCNC would read them anew");

  Hole hole = cycle.hole;
  hole.bottom += origin()[axis_];
  const double retract = hole.retract += origin()[axis_];
  const auto go_along_axis = [&](double level, bool is_rapid) {
    Vec3 end = position_;
    end[axis_] = level;
    go_to(end, is_rapid);
  };
  // Fanuc's K counts holes, and Haas's is a depth.
  const bool k_is_depth = block['I'] || block.has_point('K');
  if (block['K'] && k_is_depth && hole.g_tenths == 730)
    note("The full retracts that K asks of G73 are left out");
  const double count_word = block['L'].value_or(k_is_depth ? 1 : block['K'].value_or(1));
  const int holes = block.is_call() ? 1 : whole_number(count_word, "the number of holes", 9999);
  for (int count = 0; count < std::max(holes, 1); ++count) {
    if (holes > 0 && position_[axis_] < retract) go_along_axis(retract, true);
    Vec3 above = target(block);
    above[axis_] = position_[axis_];
    go_to(above, true);
    if (holes == 0) return;
    go_along_axis(retract, true);
    drill(hole, go_along_axis);
    path_.uses.back().dwell_s += cycle.dwell_s;
    go_along_axis(returns_to_r_ ? retract : std::max(retract, cycle.first_level), true);
  }
}

void Control::go_to(const Vec3& end, bool is_rapid, const std::optional<ArcTurn>& arc) {
  if (++move_count_ > most_moves_)
    throw InputError(fmt::format("a program may make at most {} moves", most_moves_));
  if (!(end.norm() < kFurthest) || (arc && !(arc->centre.norm() < 1000 * kFurthest)))
    throw InputError(fmt::format("the move goes more than {:g} m from the origin", kFurthest / 1000));
  if (!is_rapid) is_at_home_[1] = false;
  const std::array is_at_home = std::exchange(is_at_home_, {is_at_home_[1], is_at_home_[1]});
  if (end == position_ && !arc) return;
  ProgramMove made{position_, end,        arc,   is_rapid,      0, line_, speed_rpm_,
                   spin_,     is_at_home, side_, stated_offset_};
  made.is_offset_level = axis_ == 2;
  position_ = end;
  if (!is_rapid) {
    made.feed_mm_per_min =
        feed_mode_ == 930 ? feed_ * made.length() : mm(feed_) * (feed_mode_ == 950 ? speed_rpm_ : 1);
    if (made.feed_mm_per_min == 0) note("A move has no feed, so the time is not known");
    if (!first_feed_) first_feed_ = FirstFeed{work_offset_, mm_per_unit_.value_or(1)};
    if (work_offset_ != first_feed_->work_offset && !work_offsets_.contains(work_offset_))
      note("The program cuts in another work offset, which it has not set, so that is taken to be zero too");
  }
  path_.uses.back().moves.push_back(made);
}

double Control::dwell_in(const Block& block) {
  const char letter = block['P'] ? 'P' : block['X'] ? 'X' : 'U';
  const double time = block[letter].value_or(0);
  if (time < 0) throw InputError("a dwell cannot be negative");
  if (block.has_point(letter) || time != std::floor(time) || time == 0) return time;
  // Fanuc and Haas count milliseconds, and the others seconds.
  const bool is_short = time < 50;
  note(fmt::format("A dwell has no decimal point, and is taken to be in {}",
                   is_short ? "seconds" : "milliseconds"));
  return is_short ? time : time / 1000;
}

double Control::mm(double written) const {
  if (written != 0 && !mm_per_unit_)
    throw InputError("the program has not said G20 or G21 by here, so give its unit: " + unit_advice_);
  return written * mm_per_unit_.value_or(1);
}

Vec3 Control::origin() const {
  const auto offset = work_offsets_.find(work_offset_);
  return shift_ + local_shift_ + (offset == work_offsets_.end() ? Vec3::Zero() : offset->second);
}

Vec3 Control::named_axes(const Block& block, const Vec3& base, Vec3 others) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (const auto word = block[letter_after('X', axis)]) others[axis] = base[axis] + mm(*word);
  }
  return others;
}

Vec3 Control::target(const Block& block) const {
  return named_axes(block, is_incremental_ ? position_ : origin(), position_);
}

void Control::note(const std::string& text) {
  constexpr size_t kMostNotes = 40;
  if (noted_.size() < kMostNotes && noted_.insert(text).second)
    path_.notes.push_back(fmt::format("{} (first on line {}).", text, line_));
}

}  // namespace millscape::gcode

std::optional<int> millscape::work_offset_named(std::string_view name) {
  const std::string bare = bare_name(name);
  const std::vector<std::string_view> parts = split(bare, 'p');
  const double code = bare.starts_with('g') ? parse_number(parts.front().substr(1)).value_or(0) : 0;
  const double extra = parts.size() == 2 ? parse_number(parts.back()).value_or(-1) : 0;
  if (parts.size() > 2 || code < 54 || code > 154 || extra < 0 || extra > 999 || extra != std::floor(extra))
    return std::nullopt;
  return gcode::work_offset_of(static_cast<int>(std::lround(10 * code)),
                               parts.size() == 2 ? std::optional(extra) : std::nullopt);
}
