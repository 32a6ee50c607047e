"""The procedures that the other examples share, written from `zstep pseudocode pierce --algo interval`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import NamedTuple

import zstep

Depth = tuple[float, int]  # A depth comes with the number of its face.
HALF = Fraction(1, 2)

W, H = zstep.size()
EPSILON = zstep.tie() or 1e-9


class Vertex(NamedTuple):
    x: Fraction
    y: Fraction
    z: Fraction


class Box(NamedTuple):
    x0: int
    y0: int
    x1: int
    y1: int


@dataclass(eq=False)
class Polygon:
    face: int
    piece: int
    vertices: list[Vertex]
    box: Box
    nearest: float
    z0: float = 0
    dzx: float = 0
    dzy: float = 0


def polygons() -> Iterator[Polygon]:
    """zstep has projected and rounded them already."""
    for given in zstep.polygons():
        if p := set_up(given.face, given.piece, [Vertex(*map(Fraction, v)) for v in given]):
            yield p


def set_up(face: int, piece: int, vertices: list[Vertex]) -> Polygon | None:
    """These are the last lines of project(face)."""
    p = Polygon(face, piece, vertices, pixels(vertices), min(v.z for v in vertices) - EPSILON)
    return p if p.box.x0 < p.box.x1 and p.box.y0 < p.box.y1 and plane(p) else None


def pixels(points: list[Vertex]) -> Box:
    xs, ys = [column(v.x) for v in points], [min(max(ceil(v.y - HALF), 0), H) for v in points]
    return Box(min(xs), min(ys), max(xs), max(ys))


def plane(p: Polygon) -> bool:
    """Finds z = z0 + dzx * x + dzy * y, and says whether there is such a plane."""
    a = p.vertices[0]
    others = [Vertex(b.x - a.x, b.y - a.y, b.z - a.z) for b in p.vertices[1:]]
    u, v = max(combinations(others, 2), key=lambda uv: abs(uv[0].x * uv[1].y - uv[0].y * uv[1].x))
    A, B, C = u.y * v.z - u.z * v.y, u.z * v.x - u.x * v.z, u.x * v.y - u.y * v.x
    if C == 0:
        return False
    p.dzx, p.dzy = float(-A / C), float(-B / C)
    p.z0 = a.z - p.dzx * a.x - p.dzy * a.y
    return True


def column(x: Fraction) -> int:
    return min(max(ceil(x - HALF), 0), W)


def depth(p: Polygon, x: int, y: int) -> Depth:
    return p.z0 + p.dzx * (x + 0.5) + p.dzy * (y + 0.5), p.face


def nearer(z: Depth, other: Depth) -> bool:
    return z[1] < other[1] if abs(z[0] - other[0]) < EPSILON else z[0] < other[0]
