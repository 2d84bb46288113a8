"""A probe in the corner of a program's pocket, seen from above."""

import math

from geometry import DOWN, LEFT, RIGHT, UP, arc, polar, steps
from sheet import CENTRE_LINE, DASHED, HATCHED, MOTION, STEEL, TEETH, THIN, Sheet, Stroke

CENTRE = 430 + 110j
WALL, TOOL, RELIEF = 170, 100, 9
FIRST, LAST = 15, 75


def draw() -> Sheet:
    sheet = Sheet("A probe on a curved wall", 400).at(60 - 370j)
    right, top = CENTRE.real + WALL, CENTRE.imag + WALL
    marked = [CENTRE + polar(WALL - RELIEF * (1 - abs(math.cos(math.radians(12 * angle)))), angle)
              for angle in steps(0, 90, 360)]
    outside = [60 + top * UP, 60 + (top + 60) * UP, complex(right + 60, top + 60), right + 60]
    sheet.shape([right, *marked, *outside], HATCHED)
    sheet.line(arc(CENTRE, WALL, 0, 90), DASHED)
    path = [right - TOOL, *arc(CENTRE, WALL - TOOL, 0, 90), complex(120, top - TOOL)]
    sheet.circle(complex(250, top - TOOL), TOOL, STEEL)
    sheet.line(path, CENTRE_LINE)
    sheet.motion([complex(250, top - TOOL), complex(120, top - TOOL)], "feed", LEFT)
    sheet.dot(complex(250, top - TOOL))
    sheet.text(complex(250, top - TOOL - 45), "the tool's envelope")
    sheet.label(path[0] + 40j, 60 * LEFT, "the path of the tool's centre", LEFT)
    for angle in steps(FIRST, LAST, 8):
        sheet.arrow([CENTRE + polar(WALL, angle), CENTRE + polar(WALL - 36, angle)], THIN)
    sheet.line(arc(CENTRE, WALL, FIRST, LAST), Stroke(3, TEETH[0]))
    sheet.dot(CENTRE + polar(WALL, 45), MOTION)
    sheet.label(CENTRE + polar(WALL + 4, 45), 125 * RIGHT + 30 * UP, "`at`", RIGHT)
    sheet.label(CENTRE + polar(WALL + 2, 24), 90 * RIGHT, "`size`, measured on\nthe nominal surface", RIGHT)
    sheet.label(CENTRE + polar(WALL - 24, FIRST), 105 * RIGHT + 50 * DOWN,
                "heights run along\nits normals", RIGHT)
    return sheet
