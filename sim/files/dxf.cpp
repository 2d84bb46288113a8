#include "sim/files/dxf.h"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "sim/base/error.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/input.h"

// A DXF file is a list of groups: a line with a numeric code, and a line with a value. Code 0 starts a
// record. It is read here because dxflib and libdxfrw are under the GPL, and dime is no longer developed.
namespace millscape {
namespace {

constexpr size_t kMostPaths = 10'000;
constexpr double kGreatestCoordinate = 1e9;

struct DxfGroup {
  int code;
  std::string_view value;
  size_t line;
};

struct DxfRecord {
  std::string type;  ///< In lower case.
  size_t line;
  std::vector<DxfGroup> groups{};

  [[nodiscard]] std::string_view text(int code) const {
    const auto found = std::ranges::find(groups, code, &DxfGroup::code);
    return found != groups.end() ? found->value : "";
  }
};

using DxfPath = std::vector<Vertex>;

class DxfReader {
 public:
  DxfReader(std::string_view text, std::string name) : name_(std::move(name)) {
    const std::vector<std::string_view> lines = split(text, '\n');
    for (size_t i = 0; i + 1 < lines.size(); i += 2) {
      const auto code = parse_number(trimmed(lines[i]));
      if (!code || std::abs(*code) > 1e4)
        throw error(i + 1, "this is not a DXF file: a group code should stand here");
      const DxfGroup group{static_cast<int>(*code), trimmed(lines[i + 1]), i + 2};
      if (group.code == 0 && group.value == "EOF") return;
      if (group.code == 0) {
        records_.push_back({lower_case(group.value), group.line});
      } else if (!records_.empty()) {
        records_.back().groups.push_back(group);
      }
    }
    throw error(lines.size(), "the file is cut short: a DXF file ends with EOF");
  }

  [[nodiscard]] std::optional<double> mm_per_unit() const {
    static const std::map<double, double> units{{1, 25.4}, {2, 304.8},  {4, 1},    {5, 10},
                                                {6, 1000}, {9, 0.0254}, {13, 1e-3}};
    for (const DxfRecord& record : records_) {
      const auto found = std::ranges::find(record.groups, "$INSUNITS", &DxfGroup::value);
      if (record.type != "section" || found == record.groups.end() || found + 1 == record.groups.end())
        continue;
      if (const auto unit = units.find(number(found[1])); unit != units.end()) return unit->second;
    }
    return std::nullopt;
  }

  std::vector<DxfPath> paths(const std::optional<std::string>& layer) {
    std::vector<DxfPath> found;
    std::string section;
    for (auto record = records_.begin(); record != records_.end(); ++record) {
      if (record->type == "section") section = lower_case(record->text(2));
      if (record->type == "layer") layers_[lower_case(record->text(2))] = &*record;
      if (section != "entities" || !is_geometry(*record) || !is_shown(*record)) continue;
      used_layers_.emplace(record->text(8));
      if (layer && lower_case(record->text(8)) != lower_case(*layer)) continue;
      if (DxfPath path = path_of({record, records_.end()}); path.size() > 1) found.push_back(std::move(path));
    }
    if (found.empty())
      throw InputError(fmt::format("{}: has no lines, arcs or polylines{}{}", name_,
                                   layer ? " on that layer" : "", layers_advice()));
    if (found.size() > kMostPaths)
      throw InputError(
          fmt::format("{}: has more than {} lines and arcs; join them into a polyline", name_, kMostPaths));
    return found;
  }

  [[nodiscard]] std::string layers_advice() const {
    if (used_layers_.empty()) return "";
    return fmt::format(". The layers with lines are: {}",
                       shortened(fmt::format("{}", fmt::join(used_layers_, ", ")), 3 * kMostQuoted));
  }

 private:
  [[nodiscard]] InputError error(size_t line, std::string_view cause) const {
    return InputError(fmt::format("{}:{}: {}", name_, line, cause));
  }

  [[nodiscard]] double number(const DxfGroup& group) const {
    const auto value = parse_number(group.value);
    if (!value || std::abs(*value) > kGreatestCoordinate)
      throw error(group.line,
                  fmt::format("'{}' is not a usable number", shortened(group.value, kMostQuoted)));
    return *value;
  }

  [[nodiscard]] double number(const DxfRecord& record, int code, std::optional<double> fallback = {}) const {
    const auto found = std::ranges::find(record.groups, code, &DxfGroup::code);
    if (found != record.groups.end()) return number(*found);
    if (!fallback) throw error(record.line, fmt::format("this {} lacks its group {}", record.type, code));
    return *fallback;
  }

  [[nodiscard]] bool has_flag(const DxfRecord& record, unsigned flag) const {
    return (static_cast<unsigned>(std::abs(number(record, 70, 0))) & flag) != 0;
  }

  static bool is_geometry(const DxfRecord& record) {
    static const std::set<std::string> types{"line",   "arc",     "lwpolyline", "polyline",
                                             "circle", "ellipse", "spline",     "insert"};
    return types.contains(record.type);
  }

  /// Not on the paper, on a layer that is off or frozen, or dashed as centre lines and hidden edges are.
  [[nodiscard]] bool is_shown(const DxfRecord& record) const {
    std::string style = lower_case(record.text(6));
    if (const auto layer = layers_.find(lower_case(record.text(8))); layer != layers_.end()) {
      if (has_flag(*layer->second, 1) || number(*layer->second, 62, 0) < 0) return false;
      if (style.empty() || style == "bylayer") style = lower_case(layer->second->text(6));
    }
    return number(record, 67, 0) == 0 && number(record, 60, 0) == 0 &&
           std::ranges::none_of(std::array{"center", "dash", "hidden", "phantom"},
                                [&](const char* word) { return style.find(word) != std::string::npos; });
  }

  [[nodiscard]] DxfPath arc_of(const DxfRecord& arc) const {
    const Vec2 centre(number(arc, 10), number(arc, 20));
    const double from = radians(number(arc, 50));
    double turn = radians(std::fmod(number(arc, 51) - number(arc, 50), 360));
    turn += turn < 0 ? 2 * std::numbers::pi : 0;
    return {{centre + number(arc, 40) * heading(from), std::tan(turn / 4)},
            {centre + number(arc, 40) * heading(from + turn)}};
  }

  /// The old kind has a record for each vertex, after its own.
  [[nodiscard]] DxfPath polyline_of(std::span<const DxfRecord> records) const {
    constexpr unsigned kSplineFrame = 16;
    DxfPath path;
    for (size_t i = 1; i < records.size() && records[i].type == "vertex"; ++i) {
      if (!has_flag(records[i], kSplineFrame))
        path.push_back({{number(records[i], 10), number(records[i], 20)}, number(records[i], 42, 0)});
    }
    for (const DxfGroup& group : records.front().groups) {
      if (records.front().type != "lwpolyline") break;
      if (group.code == 10) path.push_back({{number(group), 0}});
      if (group.code == 20 && !path.empty()) path.back().place.y() = number(group);
      if (group.code == 42 && !path.empty()) path.back().bulge = number(group);
    }
    if (!path.empty() && has_flag(records.front(), 1)) path.push_back({path.front().place});
    return path;
  }

  [[nodiscard]] DxfPath path_of(std::span<const DxfRecord> records) const {
    const DxfRecord& record = records.front();
    if (record.type == "line")
      return {{{number(record, 10), number(record, 20)}}, {{number(record, 11), number(record, 21)}}};
    if (record.type != "arc" && !record.type.ends_with("polyline"))
      throw error(record.line,
                  fmt::format("this {} cannot be read, since only lines, arcs and polylines are: "
                              "explode or convert it, or name another layer than '{}'",
                              record.type == "insert" ? "block" : record.type,
                              shortened(record.text(8), kMostQuoted)));
    if (std::hypot(number(record, 210, 0), number(record, 220, 0)) > 1e-6)
      throw error(record.line, fmt::format("this {} does not lie in the XY plane", record.type));
    DxfPath path = record.type == "arc" ? arc_of(record) : polyline_of(records);
    // What was mirrored in CAD is stored as seen from below.
    for (Vertex& vertex : path) {
      if (number(record, 230, 1) < 0) vertex = {{-vertex.place.x(), vertex.place.y()}, -vertex.bulge};
    }
    return path;
  }

  std::string name_;
  std::vector<DxfRecord> records_;
  std::map<std::string, const DxfRecord*> layers_;
  std::set<std::string> used_layers_;
};

DxfPath turned_round(DxfPath path) {
  std::ranges::reverse(path);
  for (size_t i = 0; i < path.size(); ++i) path[i].bulge = i + 1 < path.size() ? -path[i + 1].bulge : 0;
  return path;
}

bool is_same_path(const DxfPath& one, const DxfPath& other, double tolerance) {
  return std::ranges::equal(one, other, [&](const Vertex& first, const Vertex& second) {
    return (first.place - second.place).norm() <= tolerance && std::abs(first.bulge - second.bulge) < 1e-6;
  });
}

/// Lengthens a line by the paths that follow on from its end, and takes those from the list.
void extend_line(DxfPath& line, std::vector<DxfPath>& paths, double tolerance) {
  while (!paths.empty()) {
    const auto gap_at = [&](const Vertex& end) { return (end.place - line.back().place).norm(); };
    const auto gap_to = [&](const DxfPath& path) {
      return std::min(gap_at(path.front()), gap_at(path.back()));
    };
    const auto nearest = std::ranges::min_element(paths, {}, gap_to);
    if (gap_to(*nearest) > tolerance) return;
    const DxfPath next =
        gap_at(nearest->front()) <= gap_at(nearest->back()) ? *nearest : turned_round(*nearest);
    paths.erase(nearest);
    line.back().bulge = next.front().bulge;
    line.insert(line.end(), next.begin() + 1, next.end());
  }
}

/// From an end of a line to the nearest end of the other paths.
std::pair<Vec2, Vec2> narrowest_gap(const DxfPath& line, const std::vector<DxfPath>& paths) {
  std::vector<std::pair<Vec2, Vec2>> gaps;
  for (const DxfPath& path : paths) {
    for (const Vec2& end : {line.front().place, line.back().place})
      gaps.insert(gaps.end(), {{end, path.front().place}, {end, path.back().place}});
  }
  return std::ranges::min(gaps, {}, [](const auto& gap) { return (gap.second - gap.first).norm(); });
}

}  // namespace

bool is_dxf(const std::filesystem::path& path) { return lower_case(path.extension().string()) == ".dxf"; }

DrawnLine dxf_line_in(std::string_view text, const std::string& name,
                      const std::optional<std::string>& layer) {
  DxfReader reader(text, name);
  std::vector<DxfPath> drawn = reader.paths(layer);
  Eigen::AlignedBox2d bounds;
  for (const DxfPath& path : drawn) {
    for (const Vertex& vertex : path) bounds.extend(vertex.place);
  }
  // Rounded ends miss each other by a little: in a small drawing, by up to 2 µm.
  const double size = bounds.diagonal().norm();
  const double tolerance = std::clamp(2e-3 / reader.mm_per_unit().value_or(1), 2e-4 * size, 1e-3 * size);
  // A line is often drawn twice, where two faces of a model met.
  std::vector<DxfPath> paths;
  for (DxfPath& path : drawn) {
    const DxfPath back = turned_round(path);
    const auto is_twin = [&](const DxfPath& other) {
      return is_same_path(path, other, tolerance / 100) || is_same_path(back, other, tolerance / 100);
    };
    if (std::ranges::none_of(paths, is_twin)) paths.push_back(std::move(path));
  }

  DxfPath line = paths.front();
  paths.erase(paths.begin());
  for (int end = 0; end < 2; ++end) {
    extend_line(line, paths, tolerance);
    line = turned_round(std::move(line));
  }
  if (!paths.empty()) {
    const auto [end, other] = narrowest_gap(line, paths);
    throw InputError(fmt::format(
        "{}: its lines and arcs do not make one unbroken line: there is a gap of {:.3g} between "
        "({:g}, {:g}) and ({:g}, {:g}). Close the gap, or name the layer to read{}",
        name, (other - end).norm(), end.x(), end.y(), other.x(), other.y(), reader.layers_advice()));
  }
  const bool is_closed = (line.front().place - line.back().place).norm() <= tolerance;
  if (is_closed) line.back().place = line.front().place;
  DrawnLine found{chain_through(line), reader.mm_per_unit(), is_closed};
  if (found.chain.empty()) throw InputError(fmt::format("{}: its lines have no length", name));
  return found;
}

DrawnLine read_dxf(const std::filesystem::path& path, const std::optional<std::string>& layer) {
  const std::string bytes = read_bytes(path, 200);
  const std::string name = as_utf8(path.string());
  if (bytes.starts_with("AutoCAD Binary DXF"))
    throw InputError(fmt::format("{}: this is a binary DXF file; save it as an ASCII one", name));
  return dxf_line_in(text_of(bytes, name), name, layer);
}

}  // namespace millscape
