"""A z-buffer for zstep. Try: zstep pierce --plugin 'python3 zbuffer.py'"""

import json
import math
import sys
from fractions import Fraction

Point = tuple[Fraction, Fraction]
HALF = Fraction(1, 2)

PSEUDOCODE = [
    "for each polygon:  @PolygonStarted",
    "  for each row y it crosses:",
    "    for x between two edges:",
    "      if z < zbuf[x, y]:",
    "        write z, paint x  @SpanDrawn",
]


def emit(kind: str, **fields: object) -> None:
    print(json.dumps({"kind": kind, **fields}))


def first_pixel(at: Fraction, limit: int) -> int:
    """The first pixel whose centre is not before `at`: top and left edges are inside, the others are not."""
    return min(max(math.ceil(at - HALF), 0), limit)


def crossings(vertices: list[Point], y: Fraction) -> list[Fraction]:
    """Where the outline crosses the line at height y, from the left. Fractions keep this exact."""
    edges = zip(vertices, vertices[1:] + vertices[:1])
    return sorted(x0 + (y - y0) * (x1 - x0) / (y1 - y0) for (x0, y0), (x1, y1) in edges if (y0 <= y) != (y1 <= y))


def main() -> None:
    words = iter(sys.stdin.read().split()[2:])  # after "zstep 1"
    width, height, count = (int(next(words)) for _ in range(3))
    tie = float(next(words)) / 2  # depths closer than this are equal, and the earlier polygon stays
    emit("About", protocol=1, title="Python z-buffer", pseudocode=PSEUDOCODE)
    zbuffer: dict[tuple[int, int], float] = {}

    for _ in range(count):
        face, piece, corner_count = (int(next(words)) for _ in range(3))
        a, b, c = (float(next(words)) for _ in range(3))
        rows = [(next(words), next(words), next(words)) for _ in range(corner_count)]
        vertices = [(Fraction(x), Fraction(y)) for x, y, _z in rows]
        emit("PolygonStarted", face=face, piece=piece)

        top = first_pixel(min(y for _, y in vertices), height)
        bottom = first_pixel(max(y for _, y in vertices), height)
        for y in range(top, bottom):
            xs = crossings(vertices, y + HALF)
            for left, right in zip(xs[::2], xs[1::2]):
                won: list[int] = []
                for x in range(first_pixel(left, width), first_pixel(right, width)):
                    z = a * (x + 0.5) + b * (y + 0.5) + c
                    if (x, y) not in zbuffer or z < zbuffer[x, y] - tie:
                        zbuffer[x, y] = z
                        won.append(x)
                starts = [x for i, x in enumerate(won) if i == 0 or won[i - 1] != x - 1]
                ends = [x + 1 for i, x in enumerate(won) if i + 1 == len(won) or won[i + 1] != x + 1]
                for x0, x1 in zip(starts, ends):
                    emit("SpanDrawn", face=face, piece=piece, y=y, x0=x0, x1=x1)


if __name__ == "__main__":
    main()
