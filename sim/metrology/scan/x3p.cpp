#include <fmt/core.h>
#include <pugixml.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "sim/base/memory.h"
#include "sim/base/number.h"
#include "sim/base/text.h"
#include "sim/files/bytes.h"
#include "sim/files/digest.h"
#include "sim/metrology/scan/archive.h"
#include "sim/metrology/scan/formats.h"

namespace millscape {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// The first element below another with this name, whatever its prefix. A list's data are not searched.
pugi::xml_node element_in(const pugi::xml_node& parent, std::string_view name) {
  for (pugi::xml_node node = parent.first_child(); !node.empty();) {
    const std::string_view own = without_prefix(node.name());
    if (own == name) return node;
    if (own != "DataList" && !node.first_child().empty()) {
      node = node.first_child();
      continue;
    }
    while (node != parent && node.next_sibling().empty()) node = node.parent();
    node = node != parent ? node.next_sibling() : pugi::xml_node();
  }
  return {};
}

std::string text_in(const pugi::xml_node& parent, std::string_view name) {
  return std::string(trimmed(element_in(parent, name).child_value()));
}

double number_in(const pugi::xml_node& parent, std::string_view name, std::optional<double> fallback = {}) {
  const std::string text = text_in(parent, name);
  const auto value = text.empty() ? fallback : parse_decimal(text);
  if (!value) throw ScanError(fmt::format("its main.xml has no number for {}", name));
  return *value;
}

/// Each element and attribute takes time and memory to parse, so those that no X3P has are refused before
/// that.
void check_markup(std::string_view xml) {
  constexpr double kMostOthers = 1e5;
  double data = 0;
  auto others = static_cast<double>(std::ranges::count(xml, '='));
  size_t first_datum = xml.size();
  for (size_t at = xml.find('<'); at != std::string_view::npos && others <= kMostOthers;
       at = xml.find('<', at + 1)) {
    const std::string_view tag = xml.substr(at + 1, 40);
    if (tag.starts_with('/')) continue;
    const bool is_datum = without_prefix(tag.substr(0, tag.find_first_of(" />"))) == "Datum";
    if (is_datum) first_datum = std::min(first_datum, at);
    ++(is_datum ? data : others);
  }
  if (others <= kMostOthers && data > kMostOthers) {
    pugi::xml_document head;  // It keeps what it has parsed, though that ends too soon.
    head.load_buffer(xml.data(), first_datum);
    others += data - number_in(head, "ListDimension",
                               number_in(head, "SizeX", 0) * number_in(head, "SizeY", 1) *
                                   number_in(head, "SizeZ", 1));
  }
  if (others > kMostOthers)
    throw ScanError(
        "its main.xml has over 100 000 elements beside those of its points, which no X3P file needs");
  check_file_fits("its main.xml", 200 * data);
}

/// Lays a scan as the file's frame has it, as far as quarter turns and flips can. A rigid motion does not
/// change the texture, so any rest is not resampled.
void apply_rotation(const pugi::xml_node& element, Scan& scan) {
  Eigen::Matrix3d rotation;
  for (int i = 0; i < 9; ++i)
    rotation(i / 3, i % 3) = number_in(element, fmt::format("r{}{}", i / 3 + 1, i % 3 + 1), 0);
  if (rotation.isIdentity(1e-6)) return;
  if (!rotation.isUnitary(1e-3) || std::abs(rotation(2, 2)) < std::sqrt(0.5)) {
    scan.warnings.emplace_back(rotation.isUnitary(1e-3)
                                   ? "its Rotation stands the surface on its side, so it was read in its own "
                                     "axes, without the rotation"
                                   : "its Rotation is not a valid rotation matrix, and was ignored");
    return;
  }
  HeightMap& map = scan.map;
  if (rotation(2, 2) < 0) {
    map.heights = -map.heights;
    scan.mm_per_value = -scan.mm_per_value;
  }
  // Its columns are where the map's x and y point.
  Eigen::Matrix2d axes = rotation.topLeftCorner<2, 2>();
  if (!map.is_profile() && std::abs(axes(1, 0)) > std::abs(axes(0, 0))) {
    map = map.transposed();
    axes.rowwise().reverseInPlace();
  }
  if (axes(0, 0) < 0) map.heights.colwise().reverseInPlace();
  if (axes(1, 1) < 0) map.heights.rowwise().reverseInPlace();
  if (!map.is_profile()) scan.turn_deg = degrees(std::atan(axes(1, 0) / axes(0, 0)));
  const double tilt_deg = degrees(std::asin(std::min(rotation.col(2).head<2>().norm(), 1.0)));
  if (std::abs(scan.turn_deg) > 0.05 || tilt_deg > 0.05)
    scan.warnings.push_back(
        fmt::format("its Rotation turns its grid by {:.3g}° and tilts it by {:.3g}°. Std is measured from "
                    "the file's x axis, but traces and heights use the grid's own axes",
                    scan.turn_deg, tilt_deg));
}

struct X3pAxis {
  X3pAxis(const pugi::xml_node& node, bool is_height)
      : stored(is_height || text_in(node, "AxisType") == "A"),
        type((text_in(node, "DataType") + 'D').front()),
        increment(1000 * number_in(node, "Increment", stored ? 1 : 0)),
        offset(1000 * number_in(node, "Offset", 0)) {
    if (is_height && increment == 0) throw ScanError("the Increment of its heights is zero");
    if (std::string_view("ILFD").find(type) == std::string_view::npos)
      throw ScanError("a DataType in its main.xml is not I, L, F or D");
  }

  [[nodiscard]] size_t bytes() const { return !stored ? 0 : type == 'I' ? 2 : type == 'D' ? 8 : 4; }

  [[nodiscard]] double stored_at(std::string_view data, size_t place) const {
    if (type == 'I') return value_at<std::int16_t>(data, place);
    if (type == 'L') return value_at<std::int32_t>(data, place);
    return type == 'F' ? value_at<float>(data, place) : value_at<double>(data, place);
  }

  bool stored;  ///< If not, a point's place in the matrix gives it.
  char type;
  double increment;  ///< In mm.
  double offset;
};

class X3pReader {
 public:
  explicit X3pReader(std::string_view bytes) : archive_(bytes) {
    const std::vector<std::string> names = archive_.names();
    const auto main = std::ranges::find_if(names, [](const std::string& name) {
      return lower_case(split(name, '/').back()) == "main.xml" && !name.starts_with("__MACOSX");
    });
    if (std::ranges::count(names, "xl/workbook.xml") + std::ranges::count(names, "content.xml") > 0)
      throw ScanError("this is a spreadsheet, not X3P: save it as CSV");
    if (main == names.end()) throw ForeignFormat("this zip file has no main.xml, so it is not X3P");
    folder_ = main->substr(0, main->rfind('/') + 1);
    const std::string xml =
        checked_entry("main.xml", archive_.read(folder_ + "md5checksum.hex").value_or(""));
    check_markup(xml);
    if (!document_.load_buffer(xml.data(), xml.size()))
      throw ScanError("its main.xml is not well-formed XML");
  }

  Scan read() {
    const std::array axes{X3pAxis(element_in(document_, "CX"), false),
                          X3pAxis(element_in(document_, "CY"), false),
                          X3pAxis(element_in(document_, "CZ"), true)};
    const bool is_list = !element_in(document_, "ListDimension").empty();
    const double nx = number_in(document_, is_list ? "ListDimension" : "SizeX");
    const double ny = is_list ? 1 : number_in(document_, "SizeY", 1);
    if (number_in(document_, "SizeZ", 1) > 1)
      warnings_.emplace_back("it has several layers, of which the first was read");

    const bool is_linked = !element_in(document_, "PointDataLink").empty();
    const Eigen::Array3Xd values = is_linked ? linked_values(axes, nx, ny) : listed_values(axes, nx, ny);
    Scan scan{blank_map(nx, ny, {axes[0].increment, axes[1].increment}, kMostScanPoints), "X3P"};
    scan.map.origin = {axes[0].offset, axes[1].offset};
    scan.map.heights.reshaped() = values.row(2) * axes[2].increment + axes[2].offset;
    if (axes[0].stored || axes[1].stored) {
      std::vector<Eigen::Vector3d> points;
      for (Eigen::Index i = 0; i < values.cols(); ++i) {
        Eigen::Vector3d point(0, 0, scan.map.heights(i));
        point.head<2>() = scan.map.place(i % scan.map.nx(), i / scan.map.nx());
        for (const int axis : {0, 1})
          point[axis] =
              axes[axis].stored ? values(axis, i) * axes[axis].increment + axes[axis].offset : point[axis];
        if (point.allFinite()) points.push_back(point);
      }
      scan = grid_through(points, "X3P");
    }
    if (const pugi::xml_node rotation = element_in(document_, "Rotation"); !rotation.first_child().empty())
      apply_rotation(rotation, scan);
    scan.warnings.insert(scan.warnings.end(), warnings_.begin(), warnings_.end());
    return scan;
  }

 private:
  std::string checked_entry(std::string link, const std::string& digest) {
    std::ranges::replace(link, '\\', '/');
    auto bytes = archive_.read(folder_ + link.substr(link.starts_with("./") ? 2 : 0));
    if (!bytes)
      throw ScanError(fmt::format("its main.xml refers to {}, which is missing from the file", link));
    if (digest.size() >= 32 && lower_case(digest.substr(0, 32)) != md5_of(*bytes))
      warnings_.push_back(
          fmt::format("the checksum of {} in it does not match: it may have been changed", link));
    return std::move(*bytes);
  }

  /// A column for each point.
  Eigen::Array3Xd linked_values(const std::array<X3pAxis, 3>& axes, double nx, double ny) {
    const std::string data =
        checked_entry(text_in(document_, "PointDataLink"), text_in(document_, "MD5ChecksumPointData"));
    const size_t room = data.size() / (axes[0].bytes() + axes[1].bytes() + axes[2].bytes());
    Eigen::Array3Xd values(3, blank_map(nx, ny, Vec2::Ones(), static_cast<double>(room)).heights.size());
    const std::string link = text_in(document_, "ValidPointsLink");
    const std::string valid =
        link.empty() ? "" : checked_entry(link, text_in(document_, "MD5ChecksumValidPoints"));
    if (!link.empty() && 8 * std::ssize(valid) < values.cols())
      throw ScanError("its list of valid points is cut short");
    size_t place = 0;
    for (Eigen::Index i = 0; i < values.cols(); ++i) {
      for (int axis = 0; axis < 3; place += axes[axis++].bytes())
        values(axis, i) = axes[axis].stored ? axes[axis].stored_at(data, place) : 0;
      if (!link.empty() && ((valid[i / 8] >> (i % 8)) & 1) == 0) values(2, i) = std::nan("");
    }
    return values;
  }

  Eigen::Array3Xd listed_values(const std::array<X3pAxis, 3>& axes, double nx, double ny) {
    std::vector<std::string_view> data;
    for (const pugi::xml_node& datum : element_in(document_, "DataList"))
      data.emplace_back(datum.child_value());
    Eigen::Array3Xd values(3,
                           blank_map(nx, ny, Vec2::Ones(), static_cast<double>(data.size())).heights.size());
    for (Eigen::Index i = 0; i < values.cols(); ++i) {
      std::vector<std::string_view> parts = split(data[i], ';');
      // An axis that is not stored may still show its index, so count from the height.
      for (int axis = 2; axis >= 0; --axis) {
        const bool is_given = !parts.empty() && (axes[axis].stored || std::ssize(parts) > axis);
        const auto value = parse_reading(is_given ? parts.back() : "");
        if (!value)
          throw ScanError(fmt::format("its Datum number {}, '{:.40}', is not a number", i + 1, data[i]));
        values(axis, i) = *value;
        if (is_given) parts.pop_back();
      }
    }
    return values;
  }

  Archive archive_;
  std::string folder_;
  pugi::xml_document document_;
  std::vector<std::string> warnings_;
};

}  // namespace

Scan parse_x3p(std::string_view bytes) { return X3pReader(bytes).read(); }

std::string x3p_bytes(const HeightMap& map) {
  const std::string data = bytes_of_all(Eigen::ArrayXXd(map.heights / 1000));
  const std::string xml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<p:ISO5436_2 xmlns:p="http://www.opengps.eu/2008/ISO5436_2">
  <Record1>
    <Revision>ISO5436 - 2000</Revision>
    <FeatureType>SUR</FeatureType>
    <Axes>
      <CX><AxisType>I</AxisType><DataType>D</DataType><Increment>{:.12e}</Increment><Offset>{:.12e}</Offset></CX>
      <CY><AxisType>I</AxisType><DataType>D</DataType><Increment>{:.12e}</Increment><Offset>{:.12e}</Offset></CY>
      <CZ><AxisType>A</AxisType><DataType>D</DataType><Increment>1</Increment><Offset>0</Offset></CZ>
    </Axes>
  </Record1>
  <Record3>
    <MatrixDimension><SizeX>{}</SizeX><SizeY>{}</SizeY><SizeZ>1</SizeZ></MatrixDimension>
    <DataLink>
      <PointDataLink>bindata/data.bin</PointDataLink>
      <MD5ChecksumPointData>{}</MD5ChecksumPointData>
    </DataLink>
  </Record3>
  <Record4><ChecksumFile>md5checksum.hex</ChecksumFile></Record4>
</p:ISO5436_2>
)",
                                      map.step.x() / 1000, map.origin.x() / 1000, map.step.y() / 1000,
                                      map.origin.y() / 1000, map.nx(), map.ny(), md5_of(data));
  // Gwyddion looks for main.xml at the start.
  return archive_bytes(
      {{"main.xml", xml}, {"md5checksum.hex", md5_of(xml) + " *main.xml\n"}, {"bindata/data.bin", data}});
}

}  // namespace millscape
