#include "sim/solids/patches/regions.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace millscape {
namespace {

/// Disjoint sets in which the caller chooses the root.
class Groups {
 public:
  explicit Groups(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  int root(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  void give(int item, int to) { parents_[root(item)] = root(to); }

 private:
  std::vector<int> parents_;
};

/// Joins neighbours that have the same face, and drops the links that then part nothing.
void join_tiles(Tiling& tiling, Groups& groups) {
  for (const Tiling::Link& link : tiling.links) {
    const auto [first, second] = std::minmax({groups.root(link.left), groups.root(link.right)});
    if (tiling.faces[first] == tiling.faces[second]) groups.give(second, first);
  }
  for (Tiling::Link& link : tiling.links)
    link = {link.from, link.to, groups.root(link.left), groups.root(link.right)};
  std::erase_if(tiling.links, [](const Tiling::Link& link) { return link.left == link.right; });
}

/// Gives each narrow region to the wider neighbour with which it shares most. Says whether there were any.
bool give_away_slivers(const Tiling& tiling, double least_width, Groups& groups) {
  struct Shape {
    Vec3 twice_area = Vec3::Zero();
    double perimeter = 0;
    std::map<int, double> shared;

    [[nodiscard]] double width() const { return twice_area.norm() / perimeter; }
  };
  std::map<int, Shape> shapes;
  for (const auto& [from, to, left, right] : tiling.links) {
    const double length = (tiling.points[to] - tiling.points[from]).norm();
    for (const auto& [own, other, sign] : {std::tuple(left, right, 1), std::tuple(right, left, -1)}) {
      Shape& shape = shapes[own];
      shape.twice_area += sign * tiling.points[from].cross(tiling.points[to]);
      shape.perimeter += length;
      shape.shared[other] += length;
    }
  }
  const auto is_facet = [&](int region) { return tiling.faces[region].is_facet(); };
  bool any = false;
  for (const auto& [region, shape] : shapes) {
    if (region < 2 || is_facet(region) || shape.width() >= least_width) continue;
    const auto heir = std::ranges::max_element(shape.shared, {}, [&, own = shape.width()](const auto& item) {
      return std::tuple(!is_facet(item.first), item.first >= 2 && shapes[item.first].width() > own,
                        item.second);
    });
    if (is_facet(heir->first) || groups.root(heir->first) == region || groups.root(region) != region)
      continue;
    groups.give(region, heir->first);
    any = true;
  }
  return any;
}

bool borders_a_facet(const Tiling& tiling, int left, int right) {
  return tiling.faces[left].is_facet() || tiling.faces[right].is_facet();
}

double length_of(const std::vector<Vec3>& points) {
  double length = 0;
  for (size_t i = 1; i < points.size(); ++i) length += (points[i] - points[i - 1]).norm();
  return length;
}

/// Chains from junction to junction, and then the rings that meet none. Their ends index the tiling's points.
std::vector<Regions::Chain> chains_of(const Tiling& tiling) {
  std::vector<std::vector<size_t>> links_at(tiling.points.size());
  for (size_t link = 0; link < tiling.links.size(); ++link) {
    links_at[tiling.links[link].from].push_back(link);
    links_at[tiling.links[link].to].push_back(link);
  }
  const auto is_junction = [&](int point) {
    const std::vector<size_t>& links = links_at[point];
    return links.size() != 2 ||
           borders_a_facet(tiling, tiling.links[links[0]].left, tiling.links[links[0]].right);
  };
  std::vector<bool> taken(tiling.links.size());
  std::vector<Regions::Chain> chains;
  const auto follow = [&](int start, size_t link) {
    const auto [from, to, left, right] = tiling.links[link];
    Regions::Chain chain{
        start, start, from == start ? left : right, from == start ? right : left, {tiling.points[start]}};
    while (!taken[link]) {
      taken[link] = true;
      chain.to = tiling.links[link].from + tiling.links[link].to - chain.to;
      chain.points.push_back(tiling.points[chain.to]);
      if (!is_junction(chain.to)) link = links_at[chain.to][0] + links_at[chain.to][1] - link;
    }
    chains.push_back(std::move(chain));
  };
  for (const bool from_junctions : {true, false}) {
    for (int point = 0; point < std::ssize(links_at); ++point) {
      for (const size_t link : links_at[point]) {
        if (!taken[link] && (!from_junctions || is_junction(point))) follow(point, link);
      }
    }
  }
  return chains;
}

/// A chain that ends where it began gets a second corner, as far off as can be.
void open_rings(Regions& regions) {
  for (size_t i = 0; i < regions.chains.size(); ++i) {
    Regions::Chain first = regions.chains[i];
    if (first.from != first.to) continue;
    const auto furthest = std::ranges::max_element(
        first.points, {}, [&](const Vec3& point) { return (point - first.points.front()).norm(); });
    const auto corner = static_cast<int>(regions.corners.size());
    regions.corners.push_back(*furthest);
    regions.chains[i] = {first.from, corner, first.left, first.right, {first.points.begin(), furthest + 1}};
    regions.chains.push_back({corner, first.to, first.left, first.right, {furthest, first.points.end()}});
  }
}

/// The index of an item among the copies, to which it is added when it is first asked for.
template <class Item>
int copy_of(int index, const std::vector<Item>& items, std::vector<Item>& copies,
            std::map<int, int>& numbers) {
  const auto [found, is_new] = numbers.try_emplace(index, static_cast<int>(copies.size()));
  if (is_new) copies.push_back(items[index]);
  return found->second;
}

}  // namespace

Regions find_regions(std::span<const Polyline> rows, int corner_rows, double least_size,
                     const FacetedStrips& faceted) {
  Tiling tiling = tile_rows(rows, corner_rows, least_size, faceted);
  Groups tiles(tiling.faces.size());
  do {
    join_tiles(tiling, tiles);
  } while (give_away_slivers(tiling, least_size, tiles));

  Regions regions{{}, {}, chains_of(tiling)};
  Groups ends(tiling.points.size());
  std::erase_if(regions.chains, [&](const Regions::Chain& chain) {
    const bool is_short =
        length_of(chain.points) < least_size && !borders_a_facet(tiling, chain.left, chain.right);
    if (is_short) ends.give(chain.from, chain.to);
    return is_short;
  });

  std::map<int, int> corner_numbers;
  std::map<int, int> region_numbers;
  for (Regions::Chain& chain : regions.chains) {
    for (int* end : {&chain.from, &chain.to})
      *end = copy_of(ends.root(*end), tiling.points, regions.corners, corner_numbers);
    for (int* side : {&chain.left, &chain.right})
      *side = *side == 0 && corner_rows == 0 ? Regions::kOutside
                                             : copy_of(*side, tiling.faces, regions.faces, region_numbers);
  }
  open_rings(regions);
  return regions;
}

std::vector<Regions> parts_without_voids(const Regions& sheet) {
  const auto is_there = [&](int region) {
    return region != Regions::kOutside && !sheet.faces[region].is_void();
  };
  Groups groups(sheet.faces.size());
  for (const Regions::Chain& chain : sheet.chains) {
    if (is_there(chain.left) && is_there(chain.right)) groups.give(chain.left, chain.right);
  }
  struct Part {
    Regions regions;
    std::map<int, int> corner_numbers;
    std::map<int, int> region_numbers;
  };
  std::map<int, Part> parts;
  for (Regions::Chain chain : sheet.chains) {
    if (!is_there(chain.left) && !is_there(chain.right)) continue;
    Part& part = parts[groups.root(is_there(chain.left) ? chain.left : chain.right)];
    for (int* end : {&chain.from, &chain.to})
      *end = copy_of(*end, sheet.corners, part.regions.corners, part.corner_numbers);
    for (int* side : {&chain.left, &chain.right})
      *side = is_there(*side) ? copy_of(*side, sheet.faces, part.regions.faces, part.region_numbers)
                              : Regions::kOutside;
    part.regions.chains.push_back(std::move(chain));
  }
  std::vector<Regions> all;
  all.reserve(parts.size());
  for (auto& [root, part] : parts) all.push_back(std::move(part.regions));
  return all;
}

}  // namespace millscape
