"""Draws the manual's technical drawings into docs/images/drawings."""

import argparse
import sys
from pathlib import Path

import bent_probe
import cell
import contours
import edges
import face
import flexible
import frames
import lead_and_tilt
import runout
import trapezoid

FOLDER = Path(__file__).resolve().parents[2] / "docs/images/drawings"
DRAWINGS = {
    "bent-probe.svg": bent_probe.draw,
    "cell.svg": cell.draw,
    "contours.svg": contours.draw,
    "edges.svg": edges.draw,
    "face.svg": face.draw,
    "flexible.svg": flexible.draw,
    "frames.svg": frames.draw,
    "lead-and-tilt.svg": lead_and_tilt.draw,
    "runout.svg": runout.draw,
    "trapezoid.svg": trapezoid.draw,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 scripts/drawings", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if a file differs")
    only_check = parser.parse_args().check
    drawn = {FOLDER / name: draw().svg().encode() for name, draw in DRAWINGS.items()}
    stale = [path for path, svg in drawn.items() if not path.exists() or path.read_bytes() != svg]
    if only_check and stale:
        sys.exit(f"Out of date: {', '.join(path.name for path in stale)}. Run {parser.prog}")
    for path in stale:
        FOLDER.mkdir(parents=True, exist_ok=True)
        path.write_bytes(drawn[path])


if __name__ == "__main__":
    main()
