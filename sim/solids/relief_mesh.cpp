#include <algorithm>

#include "sim/solids/meshes.h"
#include "sim/solids/sheet.h"

namespace millscape {
namespace {

/// Builds a relief mesh, giving a row's point one copy for each face that meets there.
class ReliefBuilder {
 public:
  ReliefBuilder(const Probe& probe, const Stock& stock, ReliefFrame frame)
      : probe_(probe), stock_(stock), frame_(frame) {}

  ReliefMesh build(const std::vector<Polyline>& rows) {
    std::vector<Copies> low = add_row(rows.front());
    for (size_t row = 1; row < rows.size(); ++row) {
      std::vector<Copies> high = add_row(rows[row]);
      add_strip(rows[row - 1], rows[row], low, high);
      low = std::move(high);
    }
    return std::move(relief_);
  }

 private:
  /// In place of a point of a void.
  static constexpr int kNone = -1;
  struct Copies {
    int before;
    int after;
  };

  /// A void lies where its ray starts, or where that leaves the stock.
  [[nodiscard]] bool is_in_void(const Ray& ray, double t) const {
    if (probe_.bend) return t <= 0;
    return t <= 0 || t >= cross_box({ray.origin + stock_.box().center().x() * Vec3::UnitX(), ray.direction},
                                    stock_.box())
                                  .leave -
                              1e-7;
  }

  std::vector<Copies> add_row(const Polyline& row) {
    std::vector<Copies> copies;
    const bool unrolls = frame_ == ReliefFrame::map;
    const Eigen::Matrix3f turn =
        unrolls ? probe_.nominal.map_frame(row.v).cast<float>().eval() : Eigen::Matrix3f::Identity();
    for (int index = 0; index < row.size(); ++index) {
      const Polyline::Point& point = row.points[index];
      if (is_in_void(row.ray, point.t)) {
        copies.push_back({kNone, kNone});
        continue;
      }
      const auto add = [&](const Polyline::Side& side) {
        const double height = probe_.open_height - point.t;
        is_gap_.push_back(side.face.is_gap());
        relief_.heights.push_back(static_cast<float>(height));
        relief_.normals.emplace_back(turn * -side.normal);
        if (unrolls) return relief_.mesh.add(Vec3(probe_.nominal.feed_sign() * row.xs[index], row.v, height));
        return relief_.mesh.add(probe_.bend ? probe_.bend->bent(row.place(index)) : row.place(index));
      };
      const int before = add(point.before);
      copies.push_back({before, point.after.face == point.before.face ? before : add(point.after)});
    }
    return copies;
  }

  void add_strip(const Polyline& low, const Polyline& high, const std::vector<Copies>& low_copies,
                 const std::vector<Copies>& high_copies) {
    const bool faces_in = probe_.nominal.feed_sign() < 0;
    const std::vector<Rung> ladder = ladder_between(low, high);
    Face previous;
    for (size_t i = 1; i < ladder.size(); ++i) {
      const Rung rung = ladder[i - 1];
      const bool along_low = ladder[i].low > rung.low;
      const Face face = (along_low ? low.points[rung.low] : high.points[rung.high]).after.face;
      const auto copy_on_face = [&](const Polyline& row, const std::vector<Copies>& copies, int index) {
        return row.points[index].after.face == face ? copies[index].after : copies[index].before;
      };
      const int from_low = copy_on_face(low, low_copies, rung.low);
      const int from_high = copy_on_face(high, high_copies, rung.high);
      const int next = along_low ? low_copies[rung.low + 1].before : high_copies[rung.high + 1].before;
      if (std::min({from_low, from_high, next}) == kNone) continue;
      relief_.mesh.triangles.push_back(faces_in ? Triangle{from_low, from_high, next}
                                                : Triangle{from_low, next, from_high});
      // The wall of a groove or a hole is no tooth's mark.
      const bool is_gap = is_gap_[from_low] || is_gap_[from_high];
      relief_.owners.push_back(is_gap || is_gap_[next] ? ReliefMesh::Owner{} : owner_of(face));
      if (i > 1 && face.pass != previous.pass && !is_gap)
        relief_.cell_borders.push_back({from_low, from_high});
      previous = face;
    }
  }

  [[nodiscard]] ReliefMesh::Owner owner_of(const Face& face) const {
    if (face.is_flat()) return {};
    const Pass& pass = stock_.passes()[face.pass];
    return {pass.track().cut + 1, pass.tooth() + 1};
  }

  const Probe& probe_;
  const Stock& stock_;
  ReliefFrame frame_;
  ReliefMesh relief_;
  std::vector<bool> is_gap_;  ///< For each point.
};

}  // namespace

ReliefMesh relief_mesh(const Probe& probe, const Stock& stock, const Window& window, double tolerance,
                       ReliefFrame frame) {
  const bool is_bent = probe.bend && frame == ReliefFrame::workpiece;
  SheetDetail detail = SheetDetail::for_mesh(stock, is_bent ? tolerance / 2 : tolerance);
  Chart chart = probe.chart(window.across);
  if (is_bent) follow_bend(chart, detail, tolerance / 4);
  std::vector<Polyline> rows = trace_sheet(stock, chart, window.along, detail);
  if (!is_bent) thin_if_large(rows, detail);
  return ReliefBuilder(probe, stock, frame).build(rows);
}

}  // namespace millscape
