"""The interval scan line, line for line from `zstep pseudocode pierce --algo interval`.

It needs rule.py and zstep.py beside it. Try: zstep pierce --plugin 'python3 interval.py'
"""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from rule import HALF, H, Polygon, W, column, depth, nearer, polygons
from zstep import step


@dataclass
class Edge:
    x: Fraction
    dx: Fraction
    dy: int
    polygon: Polygon


def main() -> None:
    step("About", protocol=1, title="Python interval scan line")
    buckets: list[list[Edge]] = [[] for _ in range(H)]
    for p in polygons():
        edges(p, buckets)
    active: list[Edge] = []
    for y in range(H):
        step("RowStarted", y=y)
        active = order(active, buckets[y])
        if first := column(active[0].x) if active else W:  # Left of the first edge is background too.
            step("IntervalStarted", y=y, x0=0, x1=first, polygons=0)
        inside: set[Polygon] = set()  # These are the polygons whose flag is in.
        for i, edge in enumerate(active):
            inside ^= {edge.polygon}
            x0, x1 = interval(active, i)
            if x0 == x1:
                continue
            step("IntervalStarted", y=y, x0=x0, x1=x1, polygons=len(inside))
            if not inside:
                continue
            front = nearest_in(inside, x0, y)
            while (crossing := piercing(inside, front, x0, x1, y)) < x1:
                step("SpanDrawn", face=front.face, piece=front.piece, y=y, x0=x0, x1=crossing)
                x0, pierced = crossing, {"face": front.face, "piece": front.piece}
                front = nearest_in(inside, x0, y)
                step("IntervalSplit", face=front.face, piece=front.piece, y=y, x=x0, pierces=pierced)
            step("SpanDrawn", face=front.face, piece=front.piece, y=y, x0=x0, x1=x1)
        for edge in active:
            edge.x += edge.dx
            edge.dy -= 1
        active = [edge for edge in active if edge.dy > 0]


def edges(p: Polygon, buckets: list[list[Edge]]) -> None:
    for a, b in zip(p.vertices, p.vertices[1:] + p.vertices[:1]):
        if a.y > b.y:
            a, b = b, a
        y0, y1 = max(ceil(a.y - HALF), 0), min(ceil(b.y - HALF), H)
        if y0 < y1:
            slope = (b.x - a.x) / (b.y - a.y)
            buckets[y0].append(Edge(x=a.x + (y0 + HALF - a.y) * slope, dx=slope, dy=y1 - y0, polygon=p))


def order(old: list[Edge], new: list[Edge]) -> list[Edge]:
    """Python's sort merges what is in order already, and keeps an old edge before an equal new one."""
    return sorted(old + new, key=lambda edge: (edge.x, edge.dx))


def interval(active: list[Edge], i: int) -> tuple[int, int]:
    return column(active[i].x), column(active[i + 1].x) if i + 1 < len(active) else W


def nearest_in(inside: set[Polygon], x: int, y: int) -> Polygon:
    front, *others = inside
    for q in others:
        if nearer(depth(q, x, y), depth(front, x, y)):
            front = q
    return front


def piercing(inside: set[Polygon], front: Polygon, x0: int, x1: int, y: int) -> int:
    crossing = x1
    for q in inside:
        if q.dzx != front.dzx and nearer(depth(q, x1 - 1, y), depth(front, x1 - 1, y)):
            gap = q.z0 - front.z0 + (q.dzy - front.dzy) * (y + 0.5)
            xp = gap / (front.dzx - q.dzx)
            x = max(floor(xp - 0.5), x0 + 1)
            while x < x1 and not nearer(depth(q, x, y), depth(front, x, y)):
                x += 1
            crossing = min(crossing, x)
    return crossing


if __name__ == "__main__":
    main()
