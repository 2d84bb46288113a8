#pragma once

#include <boost/pending/disjoint_sets.hpp>

#include <map>
#include <vector>

namespace millscape {

/// One of the stretches or chords that a row holds.
struct RowItem {
  size_t row;
  size_t index;
};

/// The connected groups of the items that `rows` hold in a member, each in the order of the rows.
/// `link(item, join)` calls `join` with the index of each item of the row before that this one touches.
template <class Row, class Items, class Link>
std::vector<std::vector<RowItem>> connected_items(const std::vector<Row>& rows, Items Row::*items,
                                                  const Link& link) {
  std::vector<size_t> starts{0};
  for (const Row& row : rows) starts.push_back(starts.back() + (row.*items).size());
  boost::disjoint_sets_with_storage<> sets(starts.back());
  for (size_t row = 1; row < rows.size(); ++row) {
    for (size_t i = 0; i < (rows[row].*items).size(); ++i)
      link(RowItem{row, i}, [&](size_t below) { sets.union_set(starts[row] + i, starts[row - 1] + below); });
  }
  std::map<size_t, std::vector<RowItem>> by_root;
  for (size_t row = 0; row < rows.size(); ++row) {
    for (size_t i = 0; i < (rows[row].*items).size(); ++i)
      by_root[sets.find_set(starts[row] + i)].push_back({row, i});
  }
  std::vector<std::vector<RowItem>> groups;
  groups.reserve(by_root.size());
  for (auto& [root, group] : by_root) groups.push_back(std::move(group));
  return groups;
}

}  // namespace millscape
