#include "sim/forces/force_law.h"

#include <algorithm>
#include <cmath>

namespace millscape {

double Material::operator[](std::string_view key) const {
  const auto found = std::ranges::find(constants, key, &decltype(constants)::value_type::first);
  return found != constants.end() ? found->second : 0;
}

ForceLaw ForceLaw::of(const Material& material, double edge_radius, double flank_wear) {
  ForceLaw law{{material["Ktc"], material["Krc"], material["Kac"]},
               Vec3::Ones(),
               {material["Kte"], material["Kre"], material["Kae"]}};
  law.least_thickness = 1.75 * edge_radius;
  if (material.law == Law::power || material.law == Law::power_edge) law.exponents.fill(material["exponent"]);
  if (material.law == Law::kienzle) {
    law.shear =
        material["kc11"] * material["Kf"] * Vec3(1, material["radial_ratio"], material["axial_ratio"]);
    law.exponents.fill(1 - material["mc"]);
  }
  if (material.law == Law::edge_wear) {
    // These eight constants are fitted: see docs/loads.md.
    const double stress = material["km"] * material["shear_stress"];
    law.shear = stress * Vec3(2.749, 0.838, 0);
    law.exponents = {0.921, 0.774, 1};
    law.edge =
        stress * Vec3(1.947 * edge_radius + 0.438 * flank_wear, 2.611 * edge_radius + 1.144 * flank_wear, 0);
    law.follows_helix = true;
  }
  return law;
}

Vec3 ForceLaw::parts_on(double length, double area, double thickness, double helix_tan) const {
  // The shear part goes by the area, which thickness times length would overstate on a crest.
  Vec3 pressures = shear;
  double factor = 1;
  for (int part = 0; part < 3; ++part) {
    if (exponents[part] != (part > 0 ? exponents[part - 1] : 1))
      factor = std::pow(thickness, exponents[part] - 1);
    pressures[part] *= factor;
  }
  Vec3 parts = area * pressures + length * edge;
  if (follows_helix) {
    parts *= std::hypot(1, helix_tan);
    // A right-handed helix lifts the chip, and so is pulled down, out of its holder.
    parts.z() = -kAxialShare * parts.x() * helix_tan;
  }
  return parts;
}

Vec3 ForceLaw::force_on(const EdgeElement& element) const {
  if (element.thickness <= 0 || element.thickness < least_thickness) return Vec3::Zero();
  const Vec3 parts = parts_on(element.length, element.area, element.thickness, element.helix_tan);
  return -parts.x() * element.forwards - parts.y() * element.outwards + parts.z() * element.upwards;
}

}  // namespace millscape
