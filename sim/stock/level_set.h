#pragma once

#include <filesystem>
#include <memory>
#include <mutex>

#include "sim/mesh/mesh.h"
#include "sim/stock/leaf_kernel.h"
#include "sim/stock/survivors.h"

namespace millscape {

/// An OpenVDB level set, negative in the material, behind the few operations that the carve needs.
/// Code that wants the grid itself includes level_set_grid.h.
class LevelSet {
 public:
  struct Grid;
  /// Leaves along a side of one of the grid's lowest inner nodes.
  static constexpr int kNodeLeaves = 16;

  /// A leaf's voxels, in the order of kernel::Values; or with none, the one value that they all have.
  struct Leaf {
    const float* values;
    float tile;

    [[nodiscard]] float at(int index) const { return values != nullptr ? values[index] : tile; }
  };

  /// Edits one of the grid's lowest inner nodes. Each thread may hold one.
  class Node {
   public:
    Node(LevelSet& level_set, const LeafIndex& first_leaf);
    Node(const Node&) = delete;
    Node& operator=(const Node&) = delete;
    ~Node();

    /// Whether a leaf's place holds neither material nor band.
    [[nodiscard]] bool is_empty(const LeafIndex& leaf) const;
    /// Makes a cube of leaves solid or empty.
    void fill(const LeafIndex& first_leaf, int side, bool solid);
    /// The memory of a leaf, which holds the leaf's present values only if asked to.
    kernel::Values open(const LeafIndex& leaf, bool with_values);
    /// Stores the open leaf, and returns the least magnitude of its values.
    float close();

   private:
    struct State;
    std::unique_ptr<State> state_;
  };

  /// Starts empty. The first voxel has its lowest corner at `corner`.
  LevelSet(double voxel, const Vec3& corner);
  ~LevelSet();

  /// Makes a whole node solid or empty. Any thread may call it.
  void fill_node(const LeafIndex& first_leaf, bool solid);

  [[nodiscard]] const Grid& grid() const { return *grid_; }
  [[nodiscard]] Leaf leaf(const LeafIndex& leaf) const;
  /// Those that hold voxels.
  [[nodiscard]] std::vector<LeafIndex> leaves() const;
  /// Interpolated between the voxels.
  [[nodiscard]] double value_at(const Vec3& point) const;
  /// Summed over the voxels, each counting by how deep it lies in the material.
  [[nodiscard]] double volume() const;
  /// The zero level, good to a fraction of a voxel. It is for the eye: its edges are rounded.
  [[nodiscard]] Mesh mesh() const;
  /// As a .vdb file, in a grid named "workpiece".
  void write(const std::filesystem::path& path) const;

 private:
  std::unique_ptr<Grid> grid_;
  std::mutex upper_nodes_;
};

}  // namespace millscape
