"""Hooks a rasterizer of yours up to zstep. If yours is mine.py, with a `triangle(a, b, c)` that calls `set_pixel`:

    import mine, zstep
    mine.set_pixel = zstep.set_pixel
    mine.start(*zstep.size())  # whatever sets your width and height, and clears your z-buffer
    for a, b, c in zstep.triangles():
        mine.triangle(a, b, c)

Save that as hook.py, and run: zstep diagnose --triangles --plugin "python3 hook.py"
"""

import functools
import json
import math
import sys
from collections.abc import Iterator
from typing import NamedTuple


class Point(NamedTuple):
    """x and y are in pixels, with y down. Smaller z is nearer, unless zstep has `--nearer larger`."""

    x: float
    y: float
    z: float


_present: dict[str, int] = {}  # the face and the piece that are being drawn


@functools.cache
def _words() -> list[str]:
    words = [] if sys.stdin.isatty() else sys.stdin.read().split()
    if words[:2] != ["zstep", "1"]:
        python = "python" if sys.platform == "win32" else "python3"
        sys.exit(f'zstep runs this program: zstep diagnose --plugin "{python} {sys.argv[0]}"')
    return words


def _emit(kind: str, **fields: object) -> None:
    sys.stdout.write(json.dumps({"kind": kind, **_present, **fields}) + "\n")


def size() -> tuple[int, int]:
    """The picture's width and height."""
    return int(_words()[2]), int(_words()[3])


def polygons() -> Iterator[list[Point]]:
    """The vertices of each polygon. Draw one before you ask for the next."""
    words = iter(_words()[6:])
    for _ in range(int(_words()[4])):
        face, piece, count, _a, _b, _c = (next(words) for _ in range(6))
        _present.update(face=int(face), piece=int(piece))
        _emit("PolygonStarted")
        yield [Point(*(float(next(words)) for _ in range(3))) for _ in range(int(count))]
    _present.clear()


def triangles() -> Iterator[list[Point]]:
    """The same, for a program that draws only triangles."""
    for vertices in polygons():
        if len(vertices) != 3:
            sys.exit(f"a polygon has {len(vertices)} vertices: give zstep the flag --triangles")
        yield vertices


def set_pixel(x: float, y: float, *_colour: object, z: float = math.nan) -> None:
    """The present polygon has passed your depth test at (x, y). If you give your z, zstep shows it."""
    if not _present:
        return  # it is the background that is being painted
    depth = {"z": float(z)} if math.isfinite(z) else {}
    _emit("PixelDrawn", x=int(x), y=int(y), **depth)
