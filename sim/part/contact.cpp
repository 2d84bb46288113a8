#include "sim/part/contact.h"

#include <algorithm>
#include <cmath>

#include "sim/passes/facing.h"

namespace millscape {
namespace {

using Column = ToolContact::Column;

// A flank that runs over its own wall again, as in a helix, meets it by what the chords of an arc leave out.
constexpr double kGraze = 1.5e-3;

bool are_within(const Column& one, const Column& other, double pieces) {
  return std::ranges::equal(one, other, [&](const Interval& first, const Interval& second) {
    return std::max(std::abs(first[0] - second[0]), std::abs(first[1] - second[1])) <= pieces;
  });
}

class ContactFinder {
 public:
  ContactFinder(const Swaths& swaths, int index, double share, std::span<const Envelope::Piece> outline)
      : swaths_(swaths),
        index_(index),
        tip_(swaths[index].curve.at(share).place),
        way_(swaths[index].curve.at(share).by_share.normalized()),
        heading_rad_(std::atan2(-way_.y(), way_.x())),
        outline_(outline) {
    // Pieces are looked at where the outline has turned, and at a dozen places along what is in the stock.
    const double top = swaths.job().blank.box.max().z() - tip_.z();
    const auto count = static_cast<int>(
        std::ranges::find_if(
            outline, [&](const Envelope::Piece& piece) { return piece.place.y() - piece.length > top; }) -
        outline.begin());
    for (int piece = 0; piece < count; ++piece) {
      const auto turns_from = [&](int other) {
        return (outline[piece].normal - outline[other].normal).norm() > 0.12;
      };
      if (looks_.empty() || piece + 1 == count || piece - looks_.back() > count / 12 ||
          turns_from(looks_.back()) || turns_from(piece + 1))
        looks_.push_back(piece);
    }
  }

  ToolContact find() {
    constexpr int kStride = 10;
    ToolContact contact{std::vector<Column>(ToolContact::kColumns)};
    if (looks_.empty()) return contact;
    // A light cut touches only the columns just ahead of the sides, so those are among the first.
    std::vector<int> first{ToolContact::kColumns * 3 / 4 - 1, ToolContact::kColumns - 1};
    for (int column = 0; column < ToolContact::kColumns; column += kStride) first.push_back(column);
    std::ranges::sort(first);
    for (const int column : first) contact.columns[column] = column_at(column);
    for (size_t i = 1; i < first.size(); ++i) fill(contact.columns, first[i - 1], first[i]);
    return contact;
  }

 private:
  void fill(std::vector<Column>& columns, int low, int high) {
    if (high - low < 2) return;
    if (!are_within(columns[low], columns[high], 1)) {
      const int middle = (low + high) / 2;
      columns[middle] = column_at(middle);
      fill(columns, low, middle);
      return fill(columns, middle, high);
    }
    for (int column = low + 1; column < high; ++column) {
      columns[column] = columns[low];
      for (size_t stretch = 0; stretch < columns[low].size(); ++stretch) {
        for (const int end : {0, 1})
          columns[column][stretch][end] +=
              (columns[high][stretch][end] - columns[low][stretch][end]) * (column - low) / (high - low);
      }
    }
  }

  Column column_at(int index) {
    const Vec2 outwards =
        facing(heading_rad_ + swaths_[index_].stroke->spin * ToolContact::azimuth_of(index));
    Column column;
    bool was_in = false;
    double before = 0;
    for (const int look : looks_) {
      const bool is_in = cuts_at(outwards, look + 0.5);
      if (is_in != was_in) {
        Interval bracket{before, look + 0.5};
        while (length_of(bracket) > 0.03)
          bracket[cuts_at(outwards, (bracket[0] + bracket[1]) / 2) == was_in ? 0 : 1] =
              (bracket[0] + bracket[1]) / 2;
        const double end = (bracket[0] + bracket[1]) / 2;
        if (is_in) column.push_back({end, looks_.back() + 1.0});
        if (was_in) column.back()[1] = end;
      }
      was_in = is_in;
      before = look + 0.5;
    }
    return column;
  }

  bool cuts_at(const Vec2& outwards, double pieces) {
    const Envelope::Piece& piece = outline_[static_cast<size_t>(pieces)];
    if (piece.normal.x() * outwards.dot(way_.head<2>()) + piece.normal.y() * way_.z() < 1e-6) return false;
    const Vec2 place = piece.place - Vec2(kGraze * piece.normal.x(), 0) -
                       outward_of(piece.normal) * (piece.length * (pieces - std::floor(pieces) - 0.5));
    return swaths_.is_material(tip_ + Vec3(place.x() * outwards.x(), place.x() * outwards.y(), place.y()),
                               index_, hint_);
  }

  const Swaths& swaths_;
  int index_;
  Vec3 tip_;
  Vec3 way_;
  double heading_rad_;
  std::span<const Envelope::Piece> outline_;
  std::vector<int> looks_;
  int hint_ = 0;
};

}  // namespace

double ToolContact::angle_deg() const {
  return 360.0 * static_cast<double>(std::ranges::count(columns, false, &Column::empty)) / kColumns;
}

bool ToolContact::is_like(const ToolContact& other) const {
  return std::ranges::equal(columns, other.columns, [](const Column& one, const Column& next) {
    return are_within(one, next, 0.05);
  });
}

ToolContact contact_at(const Swaths& swaths, int index, double share,
                       std::span<const Envelope::Piece> outline) {
  return ContactFinder(swaths, index, share, outline).find();
}

}  // namespace millscape
