#include "viz/export/step_file.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <ctime>

#include "sim/files/output.h"

namespace millscape {
namespace {

/// An entity's name in the file, such as #12.
using Name = std::string;

/// ISO 10303-21 demands a decimal point in every real number.
std::string real(double value) {
  std::array<char, 24> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 12).ptr);
  std::ranges::replace(text, 'e', 'E');
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('E'), text.size()), 1, '.');
  return text;
}

/// Broken into lines that old readers can take.
template <class Item>
std::string list_of(Eigen::Index count, const Item& item) {
  std::string text = "(";
  for (Eigen::Index i = 0; i < count; ++i) {
    if (i > 0) text += i % 8 == 0 ? ",\n" : ",";
    text += item(i);
  }
  return text + ")";
}

std::string list_of(const std::vector<Name>& names) {
  return list_of(std::ssize(names), [&](Eigen::Index i) { return names[i]; });
}

std::string reals(const Eigen::Ref<const Eigen::VectorXd>& values) {
  return list_of(values.size(), [&](Eigen::Index i) { return real(values[i]); });
}

std::string reals(const std::vector<double>& values) {
  return reals(Eigen::VectorXd::Map(values.data(), std::ssize(values)));
}

/// As Spline::poles takes them.
std::string multiplicities(const std::vector<double>& knots) {
  return list_of(std::ssize(knots), [&](Eigen::Index i) {
    return std::string(i == 0 || i + 1 == std::ssize(knots) ? "4" : "2");
  });
}

/// The entities of ISO 10303-42 for the shapes, and of ISO 10303-41 for the product that has them.
class StepData {
 public:
  explicit StepData(std::string header)
      : text_(std::move(header)),
        parameters_(add("(GEOMETRIC_REPRESENTATION_CONTEXT(2) PARAMETRIC_REPRESENTATION_CONTEXT() "
                        "REPRESENTATION_CONTEXT('',''))")) {}

  /// The whole file.
  const std::string& finish() { return text_ += "ENDSEC;\nEND-ISO-10303-21;\n"; }

  Name shell(const PatchGraph& graph) {
    std::vector<Name> points;
    std::vector<Name> vertices;
    for (const Vec3& corner : graph.corners) {
      points.push_back(point(corner));
      vertices.push_back(add("VERTEX_POINT('',{})", points.back()));
    }
    std::vector<Name> surfaces(graph.patches.size());
    std::ranges::transform(graph.patches, surfaces.begin(), [&](const PatchGraph::Patch& patch) {
      return std::visit([&](const auto& one) { return surface(one); }, patch.surface);
    });
    std::vector<Name> edges(graph.borders.size());
    std::ranges::transform(graph.borders, edges.begin(), [&](const PatchGraph::Border& border) {
      const Name course =
          graph.is_straight(border)
              ? line(points[border.from], graph.corners[border.to] - graph.corners[border.from])
              : curve_on(surfaces, graph, border);
      return add("EDGE_CURVE('',{},{},{},.T.)", vertices[border.from], vertices[border.to], course);
    });
    const std::string faces = list_of(
        std::ssize(surfaces), [&](Eigen::Index i) { return face(graph.patches[i], surfaces[i], edges); });
    if (graph.is_closed()) return add("MANIFOLD_SOLID_BREP('',{})", add("CLOSED_SHELL('',{})", faces));
    return add("SHELL_BASED_SURFACE_MODEL('',({}))", add("OPEN_SHELL('',{})", faces));
  }

  void product(const std::string& name, std::vector<Name> items, bool is_solid, double uncertainty) {
    const Name application =
        add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{})", application);
    const Name part =
        add("PRODUCT('{0}','{0}','',({1}))", name, add("PRODUCT_CONTEXT('',{},'mechanical')", application));
    add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({}))", part);
    const Name version = add("PRODUCT_DEFINITION_FORMATION('','',{})", part);
    const Name definition =
        add("PRODUCT_DEFINITION('design','',{},{})", version,
            add("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application));

    const std::vector units{add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"),
                            add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
                            add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")};
    const Name space =
        add("(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({})) "
            "GLOBAL_UNIT_ASSIGNED_CONTEXT({}) REPRESENTATION_CONTEXT('',''))",
            add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{},'distance_accuracy_value','')",
                real(uncertainty), units[0]),
            list_of(units));
    items.insert(items.begin(), placement({Vec3::Zero(), Vec3::UnitX(), Vec3::UnitZ()}));
    const Name shape = add("{}_SHAPE_REPRESENTATION('',{},{})",
                           is_solid ? "ADVANCED_BREP" : "MANIFOLD_SURFACE", list_of(items), space);
    add("SHAPE_DEFINITION_REPRESENTATION({},{})", add("PRODUCT_DEFINITION_SHAPE('','',{})", definition),
        shape);
  }

 private:
  template <class... Values>
  Name add(fmt::format_string<const Values&...> entity, const Values&... values) {
    Name name = fmt::format("#{}", ++count_);
    fmt::format_to(std::back_inserter(text_.append(name).append("=")), entity, values...);
    text_ += ";\n";
    return name;
  }

  Name point(const Eigen::Ref<const Eigen::VectorXd>& place) {
    return add("CARTESIAN_POINT('',{})", reals(place));
  }
  Name direction(const Vec3& along) { return add("DIRECTION('',{})", reals(along.normalized())); }
  Name line(const Name& start, const Vec3& along) {
    return add("LINE('',{},{})", start, add("VECTOR('',{},1.)", direction(along)));
  }

  Name placement(const Plane& plane) {
    const std::array parts{point(plane.origin), direction(plane.normal), direction(plane.u_axis)};
    return add("AXIS2_PLACEMENT_3D('',{},{},{})", parts[0], parts[1], parts[2]);
  }

  Name surface(const Plane& plane) { return add("PLANE('',{})", placement(plane)); }

  Name surface(const SplineSurface& spline) {
    const Eigen::MatrixXd poles = spline.along_u.poles();
    const std::vector<double> u_knots = spline.along_u.knots();
    const std::string net = list_of(poles.cols(), [&](Eigen::Index u) {
      return '\n' +
             list_of(poles.rows() / 3, [&](Eigen::Index v) { return point(poles.col(u).segment<3>(3 * v)); });
    });
    return add(
        "B_SPLINE_SURFACE_WITH_KNOTS('',3,3,{},.UNSPECIFIED.,.F.,.F.,.F.,\n{},{},\n{},\n{},.UNSPECIFIED.)",
        net, multiplicities(u_knots), multiplicities(spline.v_knots), reals(u_knots), reals(spline.v_knots));
  }

  Name curve(const Eigen::MatrixXd& poles, const std::vector<double>& knots) {
    return add("B_SPLINE_CURVE_WITH_KNOTS('',3,{},.UNSPECIFIED.,.F.,.F.,\n{},{},.UNSPECIFIED.)",
               list_of(poles.cols(), [&](Eigen::Index i) { return point(poles.col(i)); }),
               multiplicities(knots), reals(knots));
  }

  /// A border's curve in space, with its trim on each side that is not a plane.
  Name curve_on(const std::vector<Name>& surfaces, const PatchGraph& graph,
                const PatchGraph::Border& border) {
    const Eigen::MatrixXd poles = border.curve.poles();
    const std::vector<double> knots = border.curve.knots();
    Name in_space = curve(poles.topRows(3), knots);
    std::vector<Name> trims;
    for (const int side : {0, 1}) {
      if (!graph.is_curved(border.sides[side])) continue;
      const Name trim = add("DEFINITIONAL_REPRESENTATION('',({}),{})",
                            curve(poles.middleRows(3 + 2 * side, 2), knots), parameters_);
      trims.push_back(add("PCURVE('',{},{})", surfaces[border.sides[side]], trim));
    }
    return trims.empty() ? in_space : add("SURFACE_CURVE('',{},{},.CURVE_3D.)", in_space, list_of(trims));
  }

  Name face(const PatchGraph::Patch& patch, const Name& surface, const std::vector<Name>& edges) {
    const std::string bounds = list_of(std::ssize(patch.loops), [&](Eigen::Index index) {
      const std::vector<PatchGraph::Use>& loop = patch.loops[index];
      const std::string uses = list_of(std::ssize(loop), [&](Eigen::Index i) {
        return add("ORIENTED_EDGE('',*,*,{},.{}.)", edges[loop[i].border], loop[i].side == 0 ? 'T' : 'F');
      });
      return add("FACE_BOUND('',{},.T.)", add("EDGE_LOOP('',{})", uses));
    });
    return add("ADVANCED_FACE('',{},{},.T.)", bounds, surface);
  }

  std::string text_;
  int count_ = 0;
  Name parameters_;  ///< The context of all trims.
};

}  // namespace

void write_step(std::span<const PatchGraph> shells, double widest_gap, const std::filesystem::path& path) {
  const Progress progress("writing STEP");
  StepData data(
      fmt::format("ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A milled surface'),'2;1');\n"
                  "FILE_NAME('{}','{:%Y-%m-%dT%H:%M:%SZ}',(''),(''),'Millscape','Millscape','');\n"
                  "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n",
                  path.filename().string(), fmt::gmtime(std::time(nullptr))));
  std::vector<Name> items;
  for (const PatchGraph& graph : shells) items.push_back(data.shell(graph));
  data.product(path.stem(), items, shells.front().is_closed(), std::max(1.25 * widest_gap, 1e-6));
  write_file(path, data.finish());
}

}  // namespace millscape
