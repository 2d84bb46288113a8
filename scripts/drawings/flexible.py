"""How a moving cutter shapes its chip and its wall."""

import math

from geometry import DOWN, LEFT, RIGHT, UP, polar
from sheet import DASHED, HATCHED, MOTION, NO_LINE, STEEL, STOCK, TEETH, Sheet, Stroke, tint

RADIUS, FEED, WAVE = 170, 44, 8
OVERHANG, DEPTH, BEND, WIDTH = 250, 130, 30, 56


def path(centre: float, phase: float, start: int, end: int) -> list[complex]:
    """A vibrating tooth's way round, between two angles."""
    return [centre + polar(RADIUS + WAVE * math.sin(math.radians(14 * angle + phase)), angle)
            for angle in range(start, end + 1)]


def regeneration(sheet: Sheet) -> None:
    before, now = path(-FEED, 130, -50, 50), path(0, 0, -50, 50)
    top, bottom = now[-1].imag, now[0].imag
    sheet.shape([*before, complex(250, top), complex(250, bottom)], STOCK, NO_LINE)
    sheet.shape([*before, *now[::-1]], tint(TEETH[0], 0.45), NO_LINE)
    sheet.line(before, Stroke(1.5))
    sheet.line(now, Stroke(2, MOTION))
    sheet.label(before[85], -40 + 16j, "left by the\ntooth before", LEFT)
    sheet.label(now[88], 40 + 52j, "this tooth's\npath", RIGHT)
    sheet.label((before[40] + now[40]) / 2, -64 - 20j, "the chip, whose\nthickness waves", LEFT)
    sheet.motion([10, 70], "feed", UP)


def bent(height: float) -> float:
    """A cantilever's deflection, at a height above its tip."""
    share = 1 - height / OVERHANG
    return BEND * share * share * (3 - share) / 2


def form_error(sheet: Sheet) -> None:
    side = [complex(-bent(height), height) for height in range(0, OVERHANG + 1, 5)]
    wall = [point for point in side if point.imag <= DEPTH]
    sheet.shape([*wall, complex(110, DEPTH), 110], HATCHED)
    sheet.shape([*side, *(point - WIDTH for point in side[::-1])], STEEL)
    sheet.shape([complex(x, y) for x, y in ((22, OVERHANG), (22, OVERHANG + 26), (-WIDTH - 22, OVERHANG + 26),
                                            (-WIDTH - 22, OVERHANG))], STEEL)
    sheet.line([-24j, (DEPTH + 40) * UP], DASHED)
    sheet.text((DEPTH + 34) * UP, "nominal wall", RIGHT)
    sheet.dimension(-BEND, 0, RIGHT, -18j)
    sheet.text(-BEND / 2 - 22j, "form error: material left", DOWN)
    sheet.dimension(-BEND - WIDTH, complex(-WIDTH - 22, OVERHANG), UP, -BEND - WIDTH - 26, "`overhang`", LEFT)


def draw() -> Sheet:
    sheet = Sheet("A chip between two wavy paths, and the wall that a bent cutter leaves", 420)
    sheet.heading(20 - 28j, "Regeneration, from above", "The waves and the feed are exaggerated.")
    regeneration(sheet.at(100 - 240j))
    sheet.heading(490 - 28j, "Form error, seen along the feed", "The bending is exaggerated.")
    form_error(sheet.at(720 - 360j))
    return sheet
