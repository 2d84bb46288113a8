#include <openvdb/io/Stream.h>
#include <openvdb/tools/Interpolation.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "sim/stock/leaf.h"
#include "sim/stock/level_set_grid.h"

namespace millscape {
namespace {

using VdbLeaf = openvdb::FloatTree::LeafNodeType;
using VdbNode = openvdb::FloatTree::RootNodeType::ChildNodeType::ChildNodeType;
static_assert(VdbLeaf::DIM == kernel::kLeafSide && VdbNode::DIM == LevelSet::kNodeLeaves * VdbLeaf::DIM);

openvdb::Coord origin_of(const LeafIndex& leaf) {
  const LeafIndex voxel = leaf * kernel::kLeafSide;
  return {voxel.x(), voxel.y(), voxel.z()};
}

/// Writes as io::File does, but to a stream whose failure can be seen: io::File is silent on a full disk.
class SeekableArchive : public openvdb::io::Archive {
 public:
  void write_to(std::ostream& stream, const openvdb::GridCPtrVec& grids) const { write(stream, grids, true); }
};

}  // namespace

struct LevelSet::Node::State {
  LevelSet& level_set;
  LeafIndex first_leaf;
  float band;
  VdbNode* node = nullptr;
  std::unique_ptr<VdbLeaf> open_leaf{};
};

LevelSet::Node::Node(LevelSet& level_set, const LeafIndex& first_leaf)
    : state_(new State{level_set, first_leaf, level_set.grid_->vdb->background()}) {
  const std::scoped_lock lock(level_set.upper_nodes_);
  openvdb::FloatTree& tree = level_set.grid_->vdb->tree();
  const openvdb::Coord origin = origin_of(first_leaf);
  state_->node = tree.root().probeNode<VdbNode>(origin);
  if (state_->node != nullptr) return;
  const float value = tree.getValue(origin);
  tree.root().touchLeaf(origin);
  state_->node = tree.root().probeNode<VdbNode>(origin);
  state_->node->addTile(1, origin, value, false);
}

LevelSet::Node::~Node() {
  float value = 0;
  bool active = false;
  if (state_->node->isConstant(value, active)) state_->level_set.fill_node(state_->first_leaf, value < 0);
}

bool LevelSet::Node::is_empty(const LeafIndex& leaf) const {
  return state_->node->probeConstLeaf(origin_of(leaf)) == nullptr &&
         state_->node->getValue(origin_of(leaf)) > 0;
}

void LevelSet::Node::fill(const LeafIndex& first_leaf, int side, bool solid) {
  state_->node->fill(openvdb::CoordBBox::createCube(origin_of(first_leaf), side * kernel::kLeafSide),
                     solid ? -state_->band : state_->band, false);
}

kernel::Values LevelSet::Node::open(const LeafIndex& leaf, bool with_values) {
  const openvdb::Coord origin = origin_of(leaf);
  std::unique_ptr<VdbLeaf>& open_leaf = state_->open_leaf;
  if (!open_leaf) {
    open_leaf = std::make_unique<VdbLeaf>(openvdb::PartialCreate(), origin);
    open_leaf->allocate();
  }
  open_leaf->setOrigin(origin);
  const kernel::Values values(open_leaf->buffer().data(), kernel::kLeafVoxels);
  if (!with_values) return values;
  if (const VdbLeaf* present = state_->node->probeConstLeaf(origin)) {
    std::copy_n(present->buffer().data(), kernel::kLeafVoxels, values.begin());
  } else {
    std::ranges::fill(values, state_->node->getValue(origin));
  }
  return values;
}

float LevelSet::Node::close() {
  VdbLeaf& leaf = *state_->open_leaf;
  const kernel::Values values(leaf.buffer().data(), kernel::kLeafVoxels);
  const std::span<std::uint64_t, kernel::kLeafSide> active(&leaf.getValueMask().getWord<std::uint64_t>(0),
                                                           kernel::kLeafSide);
  const float least = kernel::clamp_to_band(state_->band, values, active);
  if (least < state_->band || std::ranges::count(values, values.front()) < kernel::kLeafVoxels) {
    state_->node->addLeaf(state_->open_leaf.release());
  } else {
    state_->node->addTile(1, leaf.origin(), values.front(), false);
  }
  return least;
}

LevelSet::LevelSet(double voxel, const Vec3& corner)
    : grid_(new Grid{openvdb::createLevelSet<openvdb::FloatGrid>(voxel, kBandVoxels)}) {
  grid_->vdb->transform().postTranslate(openvdb::Vec3d(corner.x(), corner.y(), corner.z()) + voxel / 2);
  grid_->vdb->setName("workpiece");
}

LevelSet::~LevelSet() = default;

void LevelSet::fill_node(const LeafIndex& first_leaf, bool solid) {
  const std::scoped_lock lock(upper_nodes_);
  const float band = grid_->vdb->background();
  grid_->vdb->tree().root().addTile(2, origin_of(first_leaf), solid ? -band : band, false);
}

LevelSet::Leaf LevelSet::leaf(const LeafIndex& leaf) const {
  const openvdb::FloatTree& tree = grid_->vdb->constTree();
  const VdbLeaf* found = tree.probeConstLeaf(origin_of(leaf));
  return found != nullptr ? Leaf{found->buffer().data(), 0} : Leaf{nullptr, tree.getValue(origin_of(leaf))};
}

std::vector<LeafIndex> LevelSet::leaves() const {
  std::vector<LeafIndex> all;
  for (auto leaf = grid_->vdb->tree().cbeginLeaf(); leaf; ++leaf)
    all.emplace_back(LeafIndex(leaf->origin().data()) / kernel::kLeafSide);
  return all;
}

double LevelSet::value_at(const Vec3& point) const {
  const openvdb::Vec3d index = grid_->vdb->worldToIndex({point.x(), point.y(), point.z()});
  return openvdb::tools::BoxSampler::sample(grid_->vdb->tree(), index);
}

double LevelSet::volume() const {
  const double voxel = grid_->vdb->voxelSize().x();
  double filled = 0;
  for (auto leaf = grid_->vdb->tree().cbeginLeaf(); leaf; ++leaf) {
    for (const float value : std::span(leaf->buffer().data(), kernel::kLeafVoxels)) {
      filled += std::clamp(0.5 - value / voxel, 0.0, 1.0);
    }
  }
  auto tile = grid_->vdb->tree().cbeginValueOff();
  for (tile.setMaxDepth(openvdb::FloatTree::DEPTH - 2); tile; ++tile) {
    if (tile.getValue() < 0) filled += static_cast<double>(tile.getVoxelCount());
  }
  return filled * voxel * voxel * voxel;
}

void LevelSet::write(const std::filesystem::path& path) const {
  openvdb::initialize();
  std::ofstream file(path, std::ios::binary);
  SeekableArchive().write_to(file, {grid_->vdb});
  file.close();
  if (!file)
    throw std::system_error(errno, std::generic_category(), "cannot write " + path.filename().string());
}

}  // namespace millscape
