#include "sim/scene/keys.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/formulas/first_modes.h"
#include "sim/scene/scene.h"

namespace millscape {
namespace {

/// Aliases come last, so that the other words keep the order of their enumeration.
std::vector<std::string_view> with_aliases(std::vector<std::string_view> words,
                                           std::initializer_list<std::string_view> aliases) {
  words.insert(words.end(), aliases);
  return words;
}

std::vector<std::string_view> wall_material_words() {
  std::vector<std::string_view> words(kWallMaterials.size());
  std::ranges::transform(kWallMaterials, words.begin(), &WallMaterial::name);
  return words;
}

std::vector<SceneKey> all_keys() {
  using enum SceneKey::Kind;
  using Rule = SceneKey::Rule;
  constexpr Rule kRequired{"required"};
  constexpr Rule kNone{"none"};
  constexpr Rule kOneFeed{"one of the three feeds is required"};
  constexpr Rule kForStrength{"required for the safety factor"};
  constexpr Rule kForShank{"required for strength and bending"};
  constexpr Rule kForGivenMode{"required, unless it is estimated or fitted"};
  constexpr Rule kForWall{"required for a wall's estimate"};
  constexpr Range kFrequency{0.01, 1e6};
  constexpr Rule kForLaw{"required if the law has it"};
  constexpr Rule kFromCatalogue{"the catalogue's with a name, or else required for kienzle"};
  constexpr Rule kFromStandard{"the standard's; for areas none"};
  constexpr Rule kFromSurface{"chosen from the surface"};
  constexpr Range kAngle{-720, 720};
  constexpr Range kProfileLength{1e-3, 1000};
  constexpr Range kFeed{1e-6, 1e6};
  constexpr Range kDepth{1e-4, 1000};
  constexpr Range kLean{-85, 85};
  constexpr Range kStockSize{1e-3, 5000};
  constexpr Range kPressure{10, 1e5};
  constexpr Range kSigned{-1e5, 1e5};
  constexpr Range kCutoff{0.008, 25};

  // Name, kind, unit, range, default and help; then words, hint and shared table, if there are any.
  // clang-format off
  return {
    {"cutter", table, "", {}, kRequired, "The milling cutter, for every cut or tool that has none of its own."},
    {"cutter.diameter", number, "mm", {0.01, 1000}, kRequired, "The diameter over the crests."},
    {"cutter.teeth", whole_number, "", {1, 200}, kRequired, "The number of teeth."},
    {"cutter.helix", number_or_list, "deg", {-75, 75}, 0.0,
     "The helix angle of all teeth or of each, which is positive for a right-handed cutter."},
    {"cutter.flute_length", number, "mm", kProfileLength, Rule{"any, or that of the outline"},
     "The length of the cutting edges, beyond which a cut is refused."},
    {"cutter.corner_radius", number, "mm", {0, 500}, 0.0,
     "The radius of the corner, up to half the diameter, which makes a ball."},
    {"cutter.corner_chamfer", number, "mm", {0, 500}, 0.0, "The width of the corner's chamfer, along the radius."},
    {"cutter.chamfer_angle", number, "deg", {1, 89}, 45.0, "The angle between the chamfer and the plane of the tip."},
    {"cutter.dish", number, "deg", {0, 60}, 0.0, "The angle at which the end edge rises towards the axis."},
    {"cutter.taper", number, "deg", {-45, 85}, 0.0,
     "The angle between the flank and the axis, on each side; it is positive if the cutter widens upwards."},
    {"cutter.entering_angle", number, "deg", {5, 135}, Rule{"90, less the taper"},
     "The angle between an insert's main edge and the feed, in place of the taper."},
    {"cutter.barrel_radius", number, "mm", {0, 1e5}, 0.0, "The radius of the arc that forms a barrel's flank."},
    {"cutter.barrel_height", number, "mm", kProfileLength, Rule{"that at which the corners meet in a ball"},
     "The height of a barrel's widest place above the tip."},
    {"cutter.outline", text, "", {}, kNone,
     "A DXF file or a table of the cutter's outline, as radius and height, with a path relative to the scene."},
    {"cutter.outline_layer", text, "", {}, Rule{"all"}, "The layer of that DXF file that holds the outline."},
    {"cutter.outline_points", pairs, "mm", {-2000, 2000}, kNone,
     "The outline as pairs of radius and height, in place of a file."},
    {"cutter.outline_bulges", list, "", {-10, 10}, Rule{"0 for each point"},
     "For each of those points, the bulge of the arc to the next, which is positive where the cutter is convex."},
    {"cutter.tooth_angles", list, "deg", {0.5, 360}, Rule{"360 / teeth"},
     "The angles from each tooth to the next, which sum to 360.",
     {}, "these are the gaps between teeth, such as [120, 120, 120]"},
    {"cutter.runout", list, "mm", {-1, 1}, Rule{"0 for each tooth"},
     "What is added to each tooth's radius, up to a quarter of that radius."},
    {"cutter.axial_runout", list, "mm", {-1, 1}, Rule{"0 for each tooth"},
     "How far each tooth's edge is moved down the axis; a negative tooth is shorter."},
    {"cutter.eccentricity", number, "mm", {0, 1}, 0.0,
     "How far the cutter's axis lies off the spindle's at the tip, up to a quarter of the radius."},
    {"cutter.eccentricity_angle", number, "deg", kAngle, 0.0,
     "The direction of the eccentricity, from tooth 1's tip towards tooth 2."},
    {"cutter.axis_tilt", number, "deg", {-1, 1}, 0.0,
     "How far the cutter leans about its tip, away from the spindle's axis."},
    {"cutter.axis_tilt_angle", number, "deg", kAngle, 0.0,
     "The direction in which the shank leans, from tooth 1's tip towards tooth 2."},
    {"cutter.gauge", list_of_tables, "", {}, kNone,
     "Dial-gauge readings on the crests, in place of runout, eccentricity and tilt."},
    {"cutter.gauge.height", number, "mm", {0, 1000}, kRequired, "The height of the readings above the tip."},
    {"cutter.gauge.readings", list, "mm", {-1e6, 1e6}, kRequired, "A list with one reading for each tooth."},
    {"cutter.profile", table, "", {}, Rule{"a smooth edge"}, "The serration of the cutting edges."},
    {"cutter.profile.type", word, "", {}, "smooth",
     "The shape of the edge; HR and WR are read as NR, and HF as NF.",
     with_aliases(kProfileWords, {"HR", "WR", "HF"})},
    {"cutter.profile.pitch", number, "mm", kProfileLength, Rule{"required, unless the points give it"},
     "The length from crest to crest."},
    {"cutter.profile.depth", number, "mm", {0, 1000}, Rule{"required, unless the points give it"},
     "The depth from crest to root."},
    {"cutter.profile.crest_radius", number_or_list, "mm", {0, 1e6}, Rule{"the root radius; for a trapezoid, 0"},
     "The radius of the crests; a trapezoid may have one towards the tip and one towards the shank."},
    {"cutter.profile.root_radius", number_or_list, "mm", {0, 1000}, 0.0,
     "The radius at the foot of a trapezoid's flanks, or one for each of the two."},
    {"cutter.profile.flank_angle", number_or_list, "deg", {0, 85}, Rule{"required for a trapezoid"},
     "The angle of a trapezoid's flanks from the radius, or one towards the tip and one towards the shank."},
    {"cutter.profile.shift", number, "mm", {}, Rule{"pitch / teeth"},
     "How much further from the tip each tooth's profile lies than the last's, up to 100 pitches."},
    {"cutter.profile.measured_along", word, "", {}, "axis",
     "Whether the profile's lengths were taken along the cutter's axis or along the helical edge.",
     {"axis", "edge"}},
    {"cutter.profile.land", number, "mm", {0, 1000}, Rule{"required for NF and for a trapezoid"}, "The width of the flat."},
    {"cutter.profile.groove_width", number, "mm", kProfileLength, Rule{"required for chipbreaker"},
     "The width of the groove."},
    {"cutter.profile.file", text, "", {}, kNone,
     "A DXF file or a table of one pitch of the edge, with a path relative to the scene."},
    {"cutter.profile.points", pairs, "mm", {-1000, 1000}, kNone,
     "One pitch of the edge as pairs of axial position and drop, in place of a file."},
    {"cutter.profile.bulges", list, "", {-10, 10}, Rule{"0 for each point"},
     "For each of those points, the bulge of the arc to the next, which is positive on a crest."},
    {"cutter.profile.layer", text, "", {}, Rule{"all"}, "The layer of the DXF file that holds the edge."},
    {"cutter.profile.unit", text, "", {}, Rule{"the file's own"},
     "The unit of a DXF file that states none, such as mm or in."},
    {"cutter.profile.pitch_scale", number, "", {0.01, 100}, 1.0, "The factor by which the points are stretched along the axis."},
    {"cutter.profile.depth_scale", number, "", {0.01, 100}, 1.0, "The factor by which their drops are stretched."},
    {"cutter.tooth", list_of_tables, "", {}, kNone, "What one tooth has of its own; give one for each tooth, or none."},
    {"cutter.tooth.profile", table, "", {}, Rule{"the cutter's profile"}, "The serration of this tooth alone.",
     {}, "", "cutter.profile"},
    {"cutter.tooth.shift", number, "mm", {-1e4, 1e4}, Rule{"the cutter's shift for each tooth before it"},
     "How far from the tip this tooth's serration lies."},
    {"cutter.tooth.wiper", number, "mm", {0, 500}, 0.0, "The length of a level edge inside this tooth's corner."},
    {"cutter.tooth.wiper_radius", number, "mm", {0.1, 1e6}, Rule{"a straight wiper"}, "The radius with which that edge is crowned."},
    {"cutter.edge_radius", number, "mm", {0, 0.5}, 0.0,
     "The rounding of the cutting edge, which changes the forces but not the surface."},
    {"cutter.flank_wear", number, "mm", {0, 1}, 0.0,
     "The width of the wear land, which changes the forces but not the surface."},
    {"cutter.overhang", number, "mm", {0.01, 5000}, kForShank, "The length from the tip to the holder."},
    {"cutter.core_ratio", number, "", {0.1, 1}, kForShank,
     "The diameter of the core divided by that of the cutter, such as 0.6."},
    {"cutter.allowed_stress", number, "MPa", {10, 1e4}, kForStrength,
     "The greatest stress that is allowed in the cutter, in MPa."},
    {"cutter.youngs_modulus", number, "GPa", {10, 1500}, Rule{"that of carbide"},
     "The stiffness of the cutter's material, which sets its deflection.", {}, "it is in GPa"},

    {"cut", table, "", {}, Rule{"required, unless there are cuts or a program"}, "How the cutter moves through the stock."},
    {"cut.operation", word, "", {}, "side",
     "Whether the cutter mills a wall with its side, finishes a plane along parallel tracks, or faces it in one.",
     kOperationWords},
    {"cut.feed_per_rev", number, "mm", kFeed, kOneFeed,
     "The feed per revolution, up to the cutter's radius."},
    {"cut.feed_per_tooth", number, "mm", kFeed, kOneFeed, "The feed per tooth, fz."},
    {"cut.feed_rate", number, "mm/min", kFeed, kOneFeed, "The table feed, vf, which needs a spindle speed."},
    {"cut.spindle_speed", number, "rpm", {1e-3, 1e7}, kNone,
     "The spindle speed, n, which a feed rate, a natural period and the power need."},
    {"cut.radial_depth", number, "mm", kDepth, Rule{"required for a side cut"},
     "The depth of the cut, from the stock's face to the wall."},
    {"cut.axial_depth", number, "mm", kDepth, Rule{"required for a side cut"},
     "The depth of the cut along the cutter's axis."},
    {"cut.tip_offset", number, "mm", {0, 1000}, 0.0,
     "How far the tip passes below the stock, so that a higher part of the flutes cuts."},
    {"cut.direction", word, "", {}, "down",
     "Down milling, also called climb milling, or up milling, also called conventional.",
     with_aliases(kDirectionWords, {"climb", "conventional"})},
    {"cut.path", word, "", {}, "trochoid",
     "Whether a tooth follows its true path, or in a side cut is simplified to a circle.", kPathWords},
    {"cut.depth", number, "mm", kDepth, Rule{"required for a raster or a face cut"},
     "The depth of the cut, normal to the surface."},
    {"cut.stepover", number, "mm", {1e-3, 1000}, Rule{"required for a raster"},
     "The distance between the tracks, on the surface."},
    {"cut.lead", number, "deg", kLean, 0.0, "How far the spindle leans along the feed, towards +X, over a plane."},
    {"cut.tilt", number, "deg", kLean, 0.0, "How far the spindle leans across the feed, towards +Y, over a plane."},
    {"cut.slope", number, "deg", {0, 85}, kNone,
     "The slope of the surface under an upright spindle, in place of a raster's lead and tilt."},
    {"cut.slope_direction", number, "deg", kAngle, 90.0,
     "The direction in which that slope rises, anticlockwise from the feed as seen from above."},
    {"cut.plan_stepover", number, "mm", {1e-3, 1000}, kNone,
     "The distance between the tracks on a slope as seen from above, in place of the stepover."},
    {"cut.offset", number, "mm", {-5000, 5000}, 0.0, "How far a face cut's path lies from the middle of the stock, along Y."},
    {"cut.pattern", word, "", {}, "one-way",
     "Whether a raster's tracks all run one way, or every other one runs back.", kPatternWords},
    {"cut.phase", word, "", {}, "fixed",
     "How the spindle's angle changes from track to track; giving a phase_step makes it stepped.", kPhaseWords},
    {"cut.phase_step", number, "deg", kAngle, Rule{"required for a stepped phase"},
     "The spindle's turn between tracks."},
    {"cut.seed", whole_number, "", {.least = 0}, 1.0, "The number from which random phases are drawn."},
    {"cut.natural_period", number, "s", {1e-6, 1}, kNone,
     "The natural period of the wall that a raster finishes, which gives its vibration regime.",
     {}, "it is in seconds, not Hz"},

    {"cuts", list_of_tables, "", {}, kNone, "Several cuts in order, in place of the one cut.", {}, "", "cut"},
    {"cuts.cutter", table, "", {}, Rule{"the scene's cutter"}, "The cutter of this cut alone.",
     {}, "", "cutter"},

    {"program", table, "", {}, kNone, "A G-code program that cuts the whole part, in place of the cut."},
    {"program.file", text, "", {}, kRequired, "The program's file, with a path relative to the scene."},
    {"program.units", word, "", {}, Rule{"required if the program states none"},
     "The unit of a program that says neither G20 nor G21.", {"mm", "inch", "metric", "in"}},
    {"program.tools", text, "", {}, kNone, "A tool library of Fusion or FreeCAD, with a path relative to the scene."},
    {"program.compensation", word, "", {}, Rule{"radius, unless the path leaves no room for that"},
     "Whether the D offsets of G41 and G42 hold the tool's radius, or only its wear.", kCompensationWords},
    {"program.spindle_speed", number, "rpm", {1e-3, 1e7}, kNone, "The spindle speed where the program gives none."},
    {"program.rapid", number, "mm/min", {1, 1e6}, Rule{"they take no time"}, "The speed of the rapid moves."},
    {"program.seed", whole_number, "", {.least = 0}, 1.0, "The number from which the spindle's phases are drawn."},
    {"program.offset", list_of_tables, "", {}, Rule{"all are zero"}, "A work offset that the machine holds."},
    {"program.offset.code", text, "", {}, kRequired, "The code that selects it, such as G55."},
    {"program.offset.origin", list, "mm", {-1e4, 1e4}, kRequired, "Where its origin lies, as [X, Y, Z] in the stock's coordinates."},
    {"program.tool", list_of_tables, "", {}, kNone, "One of the program's tools."},
    {"program.tool.number", whole_number, "", {0, 1e9}, Rule{"the tool of a program that names none"}, "Its T number."},
    {"program.tool.name", text, "", {}, kNone, "Its name, which also picks it from a library."},
    {"program.tool.shank_diameter", number, "mm", {0.01, 1000}, Rule{"that at the top of the flutes"},
     "The diameter of its shank."},
    {"program.tool.shoulder_length", number, "mm", kProfileLength, Rule{"the flute length"},
     "The height above the tip at which that shank begins."},
    {"program.tool.holder_diameter", number, "mm", {0.01, 1000}, kNone,
     "The diameter of its holder, which begins at the cutter's overhang."},
    {"program.tool.radius_offset", number, "mm", {-500, 500}, 0.0,
     "The wear that its D offset holds, which moves it away from the contour."},
    {"program.tool.length_offset", number, "mm", {-500, 500}, 0.0, "How far its tip runs above the programmed one."},
    {"program.tool.cutter", table, "", {}, Rule{"the library's, the comment's or the scene's"}, "Its cutter.",
     {}, "", "cutter"},

    {"design", table, "", {}, kNone, "The part as it should be, with which a program's part is compared."},
    {"design.file", text, "", {}, kRequired, "An STL or an OpenVDB level set, in the program's coordinates."},
    {"design.unit", text, "", {}, Rule{"mm"}, "The unit of that file's lengths, such as in or m."},
    {"design.tolerance", number, "mm", {1e-4, 100}, 0.02,
     "The distance from the design beyond which a place counts as gouged, or as having material left."},

    {"finish", table, "", {}, Rule{"mapped only for pictures and the page"}, "The map of a program's finish."},
    {"finish.limit", number, "mm", {1e-7, 10}, kNone, "The greatest h_max that is allowed, with any cusp between tracks."},
    {"finish.samples", whole_number, "", {1, 20000}, 150.0, "About how many places are probed."},

    {"stock", table, "", {}, Rule{"a block that suits the cut"}, "The material before it is cut."},
    {"stock.length", number, "mm", kStockSize, Rule{"the feed of 4 to 24 revolutions"},
     "The size along the feed, X."},
    {"stock.thickness", number, "mm", kStockSize, Rule{"leaves 0.5 mm; for a raster, 6 stepovers; for a face cut, 3/4 of its width"},
     "The size along Y, which is normal to a wall and across the feed on a plane."},
    {"stock.height", number, "mm", kStockSize, Rule{"axial_depth; under a plane, leaves 0.5 mm"},
     "The size along Z; more than the axial depth leaves a shoulder, or a slot's floor."},
    {"stock.from", list, "mm", {-1e4, 1e4}, Rule{"required under a program, unless there is a file"},
     "One corner of the block, as [X, Y, Z] in the program's coordinates."},
    {"stock.to", list, "mm", {-1e4, 1e4}, Rule{"required under a program, unless there is a file"},
     "The opposite corner of the block, as [X, Y, Z]."},

    {"stock.file", text, "", {}, Rule{"a block"}, "An STL or an OpenVDB level set whose solid is the stock, in place of the three sizes."},
    {"stock.unit", text, "", {}, Rule{"mm"}, "The unit of that file's lengths, such as in or m."},

    {"grid", table, "", {}, kNone, "The grid that holds the stock."},
    {"grid.voxel", number, "mm", {1e-5, 1}, Rule{"0.01, less for micro tools and more for large stock; under a program, to suit the part"},
     "The spacing of the grid, on which no figure of a block's surface depends."},

    {"mesh", table, "", {}, kNone, "The meshes that are written."},
    {"mesh.tolerance", number, "mm", {1e-6, 1},
     Rule{"the smaller of h_max / 35 and 1/500 of what is left behind the surface"},
     "How far the solids and the surface mesh may lie from the true surface."},

    {"window", table, "", {}, kNone, "The part of the surface on which the figures are measured."},
    {"window.x", list, "mm", {}, kFromSurface, "The window along the feed, as [from, to] within the stock."},
    {"window.y", list, "mm", {}, kFromSurface,
     "The window across the feed on a plane, as [from, to] within the stock."},
    {"window.z", list, "mm", {}, kFromSurface, "The window up a wall, as [from, to] within the stock."},

    {"probe", list_of_tables, "", {}, kNone, "A place on the finished part where the figures are taken too."},
    {"probe.name", text, "", {}, kRequired, "A name for the place, which its files take too."},
    {"probe.at", list, "mm", {-1e4, 1e4}, kRequired, "A point near the place, as [X, Y, Z] in the workpiece's frame."},
    {"probe.size", list, "mm", {1e-3, 5000}, kRequired, "The size to measure, as [along the feed, across it]."},

    {"pictures", table, "", {}, kNone, "The pictures that are drawn."},
    {"pictures.exaggeration", number, "", {1e-3, 1e7}, Rule{"to suit the relief"},
     "The factor by which heights are stretched."},
    {"pictures.colour_map", word, "", {}, "ocean", "The colours that stand for heights and thicknesses.",
     with_aliases(kColourMapWords, {"gray"})},
    {"pictures.range", list, "mm", {-1, 1}, Rule{"the heights that are shown"},
     "The heights at the two ends of the colour map, as [from, to]."},
    {"pictures.size", list, "mm", {20, 2000}, Rule{"169.3 by 101.6"},
     "The printed size of each picture, as [width, height].", {}, "it is the printed size, not a count of pixels"},
    {"pictures.dpi", number, "pixels per inch", {50, 2400}, 300.0, "The resolution at the printed size."},
    {"pictures.font_size", number, "pt", {3, 72}, 8.0, "The size of the text as it is printed."},
    {"pictures.view", word, "", {}, "both",
     "Whether the surface is seen square on (plan), at an angle (oblique), both ways, or close up on one cell.",
     kPictureViewWords},
    {"pictures.azimuth", number, "deg", {-360, 360}, 30.0,
     "The side from which the oblique view looks: 0 is the bottom of the plan, and 90 its right."},
    {"pictures.elevation", number, "deg", {1, 89}, 40.0, "How steeply the oblique view looks down on the surface."},
    {"pictures.light", number, "deg", {-360, 360}, 135.0,
     "The side from which the lamp shines on the metal: 0 is the right of the picture, and 90 its top."},
    {"pictures.title", flag, "", {}, true, "Whether a picture has a title."},
    {"pictures.marks", flag, "", {}, true, "Whether one cell's A, B and E and the highest point are marked."},
    {"pictures.outlines", flag, "", {}, true, "Whether the outlines of the cells are drawn."},
    {"pictures.summits", flag, "", {}, false, "Whether the summits of all cells are marked."},

    {"material", table, "", {}, Rule{"no forces"},
     "How the stock resists the cut, from which the forces follow."},
    {"material.law", word, "", {}, Rule{"required, unless there is a name"},
     "The law that gives the force on a chip.", kLawWords},
    {"material.name", text, "", {}, kNone,
     "A material or a grade of the catalogue, or its VDI 3323 group, which gives Kienzle's constants."},
    {"material.Ktc", number, "N/mm²", kPressure, kForLaw, "The tangential force per area of chip, in N/mm².",
     {}, "it is in N/mm²"},
    {"material.Krc", number, "N/mm²", kSigned, kForLaw, "The radial force per area of chip, in N/mm²."},
    {"material.Kac", number, "N/mm²", kSigned, 0.0,
     "The axial force per area of chip, positive towards the spindle."},
    {"material.Kte", number, "N/mm", kSigned, kForLaw, "The tangential force per mm of edge, in N/mm."},
    {"material.Kre", number, "N/mm", kSigned, kForLaw, "The radial force per mm of edge, in N/mm."},
    {"material.Kae", number, "N/mm", kSigned, 0.0,
     "The axial force per mm of edge, positive towards the spindle."},
    {"material.exponent", number, "", {0.2, 1.5}, kForLaw, "The power of the chip's thickness."},
    {"material.kc11", number, "N/mm²", kPressure, kFromCatalogue,
     "The force on a chip of 1 by 1 mm, in N/mm².", {}, "it is in N/mm²"},
    {"material.mc", number, "", {0, 0.6}, kFromCatalogue, "Kienzle's exponent, such as 0.25."},
    {"material.Kf", number, "", {0.1, 10}, 1.0, "A factor that corrects the force of Kienzle's law."},
    {"material.radial_ratio", number, "", {0, 3}, 0.5,
     "The radial force over the tangential one, in Kienzle's law."},
    {"material.axial_ratio", number, "", {-3, 3}, 0.0,
     "The axial force over the tangential one in Kienzle's law, positive towards the spindle."},
    {"material.shear_stress", number, "MPa", {10, 1e4}, kForLaw, "The material's shear stress, in MPa."},
    {"material.km", number, "", {0.1, 10}, 1.0, "A factor that corrects the forces of the edge-wear law."},

    {"dynamics", table, "", {}, Rule{"all is rigid"}, "What lets the cutter move against the part."},
    {"dynamics.bending", flag, "", {}, false, "Whether the cutter bends under its forces, as a cantilever without mass."},
    {"dynamics.mode", list_of_tables, "", {}, kNone, "A mode of vibration of the cutter or the part."},
    {"dynamics.mode.body", word, "", {}, "cutter", "What vibrates.", kBodyWords},
    {"dynamics.mode.direction", word, "", {}, Rule{"required, unless it is estimated"},
     "The axis of the workpiece along which the mode moves: x, y, or over a plane z.", kAxisWords},
    {"dynamics.mode.frequency", number, "Hz", kFrequency, kForGivenMode, "The natural frequency, in Hz."},
    {"dynamics.mode.damping", number, "", {1e-4, 0.9}, Rule{"required; 0.03 for an estimate"},
     "The damping as a share of the critical, such as 0.03.", {}, "it is a share, so write 3% as 0.03"},
    {"dynamics.mode.stiffness", number, "N/mm", {1e-2, 1e18}, kForGivenMode,
     "The modal stiffness, in N/mm or as a text such as \"1.34e6 N/m\"."},
    {"dynamics.mode.shape", pairs, "", {-1e4, 1e4}, Rule{"1 at all heights"},
     "Pairs of a height in mm and how much the mode moves there, where 1 has the given stiffness."},
    {"dynamics.mode.cut", whole_number, "", {1, 200}, Rule{"all"}, "The number of the only cut that has this mode."},
    {"dynamics.mode.file", text, "", {}, kNone, "A tap test to fit modes to, with a path relative to the scene."},
    {"dynamics.mode.unit", text, "", {}, Rule{"the file's"}, "The unit of that test, such as m/N."},
    {"dynamics.mode.form", text, "", {}, Rule{"the file's"}, "What its table's columns hold, such as magnitude-degrees."},
    {"dynamics.mode.record", whole_number, "", {1, 1e6}, Rule{"the file's only one"}, "The number of its record to fit."},
    {"dynamics.mode.band", list, "Hz", {0, 1e6}, Rule{"all above the noise"}, "The frequencies to fit, as [from, to]."},
    {"dynamics.mode.count", whole_number, "", {1, 30}, Rule{"all that are found"},
     "How many of its modes are kept, from the highest peak down."},
    {"dynamics.mode.estimate", flag, "", {}, false,
     "Whether this is the first mode of the cutter or of a thin wall, estimated from its size."},
    {"dynamics.mode.density", number, "kg/m³", {100, 25000}, Rule{"that of carbide, or of the wall's material"},
     "The density for an estimate, in kg/m³.", {}, "it is in kg/m³, such as 7850 for steel"},
    {"dynamics.mode.material", word, "", {}, kNone, "The material of a thin wall, which gives its modulus and density.",
     wall_material_words()},
    {"dynamics.mode.youngs_modulus", number, "GPa", {0.5, 1500}, Rule{"that of the wall's material"},
     "Young's modulus of a thin wall, in GPa.", {}, "it is in GPa"},
    {"dynamics.mode.wall_height", number, "mm", kStockSize, kForWall, "The height of a thin wall above its clamped foot."},
    {"dynamics.mode.wall_thickness", number, "mm", kStockSize, kForWall, "The thickness of a thin wall."},
    {"dynamics.mode.wall_length", number, "mm", kStockSize, Rule{"long"}, "The length of a thin wall along its foot."},
    {"dynamics.vibration", list_of_tables, "", {}, kNone, "A given motion of the cutter, as a sine wave in time."},
    {"dynamics.vibration.direction", word, "", {}, kRequired,
     "The axis of the workpiece along which the cutter moves: x, y, or over a plane z.", kAxisWords},
    {"dynamics.vibration.amplitude", number, "mm", {0, 1}, kRequired, "The greatest distance from the cutter's rigid place."},
    {"dynamics.vibration.frequency", number, "Hz", kFrequency, kRequired, "The frequency, in Hz."},
    {"dynamics.vibration.phase", number, "deg", kAngle, 0.0, "The sine's angle as tooth 1's tip meets the wall at X = 0."},

    {"roughness", table, "", {}, Rule{"the standard's filters"}, "How roughness is measured."},
    {"roughness.cutoff", number, "mm", kCutoff, kFromStandard,
     "The wavelength λc that parts roughness from waviness."},
    {"roughness.short_cutoff", number, "mm", {0, 1}, kFromStandard,
     "The wavelength λs below which waves are smoothed away, or 0 for none."},
    {"roughness.stylus_radius", number, "mm", {0, 1}, kNone,
     "The radius of the round tip that traces the surface."},
    {"roughness.sections", whole_number, "", {1, 20}, Rule{"the standard's"},
     "The number of cut-offs in the evaluation length."},
    {"roughness.standard", word, "", {}, "ISO 4288", "The standard whose rules choose the filters.",
     kStandardWords},
    {"roughness.limit", text, "", {}, kNone,
     "The drawing's upper limit on Ra or Rz in µm, such as \"Ra 3.2\", which sets the class of ISO 21920."},
    {"roughness.cutoff_along_feed", number, "mm", kCutoff, Rule{"cutoff"},
     "The cut-off λc for the traces along the feed alone."},
    {"roughness.cutoff_across_feed", number, "mm", kCutoff, Rule{"cutoff"},
     "The cut-off λc for the traces across the feed alone."},
  };
  // clang-format on
}

/// Whether most users need it. A form shows these first.
bool is_common(const SceneKey& key) {
  static const std::set<std::string_view> names{"cutter.diameter",
                                                "cutter.teeth",
                                                "cutter.helix",
                                                "cutter.corner_radius",
                                                "cutter.runout",
                                                "cutter.profile.type",
                                                "cutter.profile.pitch",
                                                "cutter.profile.depth",
                                                "cutter.profile.crest_radius",
                                                "cut.feed_per_tooth",
                                                "cut.spindle_speed",
                                                "cut.radial_depth",
                                                "cut.axial_depth",
                                                "cut.direction",
                                                "material.name",
                                                "dynamics.bending",
                                                "dynamics.mode.direction",
                                                "dynamics.mode.frequency",
                                                "dynamics.mode.damping",
                                                "dynamics.mode.stiffness"};
  return names.contains(key.name);
}

Json key_json(const SceneKey& key) {
  constexpr std::array kKinds{"number", "whole number", "list",           "pairs",         "word",
                              "text",   "table",        "list of tables", "true or false", "number or list"};
  const auto text = [](std::string_view value) { return value.empty() ? Json() : Json(value); };
  const auto number = [&](double value) {
    if (!std::isfinite(value)) return Json();
    return key.kind == SceneKey::Kind::whole_number ? Json(std::lround(value)) : Json(value);
  };
  Json constant;
  if (const auto* value = std::get_if<double>(&key.fallback)) constant = number(*value);
  if (const auto* value = std::get_if<std::string_view>(&key.fallback)) constant = *value;
  if (const auto* value = std::get_if<bool>(&key.fallback)) constant = *value;
  const auto* rule = std::get_if<SceneKey::Rule>(&key.fallback);
  return {{"name", key.name},
          {"kind", kKinds.at(static_cast<size_t>(key.kind))},
          {"unit", text(key.unit)},
          {"least", number(key.range.least)},
          {"most", number(key.range.most)},
          {"default", constant},
          {"default_rule", rule != nullptr ? Json(rule->text) : Json()},
          {"words", key.words.empty() ? Json() : Json(key.words)},
          {"shares", text(key.shares)},
          {"common", is_common(key)},
          {"help", key.help}};
}

}  // namespace

const std::vector<SceneKey>& scene_keys() {
  static const std::vector<SceneKey> keys = all_keys();
  return keys;
}

const std::vector<const SceneKey*>& keys_in(std::string_view table) {
  static const auto tables = [] {
    std::map<std::string_view, std::vector<const SceneKey*>> found;
    // A table's row comes before its own keys, and after those that it shares.
    for (const SceneKey& key : scene_keys()) {
      const size_t dot = key.name.rfind('.');
      found[key.name.substr(0, dot == std::string_view::npos ? 0 : dot)].push_back(&key);
      found[key.name] = key.shares.empty() ? std::vector<const SceneKey*>() : found.at(key.shares);
    }
    return found;
  }();
  return tables.at(table);
}

const SceneKey* find_key(std::string_view name) {
  using enum SceneKey::Kind;
  const SceneKey* key = nullptr;
  for (const std::string_view part : split(name, '.')) {
    const bool has_items = key != nullptr && (key->kind == list || key->kind == number_or_list ||
                                              key->kind == pairs || key->kind == list_of_tables);
    if (has_items && !part.empty() && part.find_first_not_of("0123456789") == std::string_view::npos)
      continue;
    const auto& keys = keys_in(key != nullptr ? key->name : "");
    const auto found = std::ranges::find(keys, lower_case(part),
                                         [](const SceneKey* own) { return lower_case(own->last_name()); });
    if (found == keys.end()) return nullptr;
    key = *found;
  }
  return key;
}

Json keys_json(std::string_view prefix) {
  const SceneKey* meant = find_key(prefix);
  Json rows = Json::array();
  for (const SceneKey& key : scene_keys()) {
    if (&key == meant || lower_case(key.name).starts_with(lower_case(prefix))) rows.push_back(key_json(key));
  }
  return rows;
}

}  // namespace millscape
