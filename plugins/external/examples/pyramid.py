"""The Z-pyramid, line for line from `zstep pseudocode pyramid --algo hiz-fine`.

It needs rule.py and zstep.py beside it. Try: zstep pyramid --plugin 'python3 pyramid.py'
"""

from itertools import count, product
from math import ceil, inf
from typing import NamedTuple

from rule import EPSILON, HALF, Box, H, Polygon, W, column, depth, nearer, polygons
from zstep import set_pixel, step


class Cell(NamedTuple):
    level: int
    x: int
    y: int


farthest: dict[Cell, float] = {}  # Level 0 is the z-buffer.
painted: dict[Cell, int] = {}  # This is the face that each pixel shows.
lost: set[Polygon] = set()  # Some cell has rejected these.
won: set[Polygon] = set()  # These have won some pixel.


def main() -> None:
    step("About", protocol=1, title="Python Z-pyramid")
    clear()
    for p in polygons():
        draw(p)
        update(p)


def draw(p: Polygon) -> None:
    cell = around(p.box)
    if cell.level == 0 and p.nearest <= farthest[cell] and not touches(p, cell):
        return  # Its box is one pixel, and it misses the sample.
    if not hidden(p, cell):
        scan_convert(p)
    elif p in lost:  # If not, it covers no sample, so nothing hides it.
        step("PolygonRejected", face=p.face, piece=p.piece)


def hidden(p: Polygon, cell: Cell) -> bool:
    x0, y0, x1, y1 = area(cell)
    box = {"x0": x0, "y0": y0, "x1": min(x1, W), "y1": min(y1, H)}
    if nearest(p, cell) > farthest[cell] or (cell.level == 0 and not wins(p, cell)):
        step("AreaMarked", **box, mark="Rejected", text="The polygon is hidden here.")
        lost.add(p)
        return True
    if cell.level == 0:
        step("AreaMarked", **box, mark="Tested", text="The polygon wins this pixel, so it is drawn.")
        return False
    step("AreaMarked", **box, mark="Split", text="This cell cannot decide, so its quarters are asked.")
    return all(hidden(p, quarter) for quarter in touched(p, cell))


def clear() -> None:
    for level in range(around(Box(0, 0, W, H)).level + 1):
        for x, y in product(range(ceil(W / 2**level)), range(ceil(H / 2**level))):
            farthest[Cell(level, x, y)] = inf


def area(cell: Cell) -> Box:
    level, x, y = cell
    return Box(x << level, y << level, (x + 1) << level, (y + 1) << level)


def update(p: Polygon) -> None:
    if p in won:
        refresh(p.box)


def refresh(box: Box) -> None:
    given, cells, highest = box, 0, 0
    for level in range(1, around(Box(0, 0, W, H)).level + 1):
        box = Box(box.x0 // 2, box.y0 // 2, ceil(box.x1 / 2), ceil(box.y1 / 2))
        for x, y in product(range(box.x0, box.x1), range(box.y0, box.y1)):
            cell, cells = Cell(level, x, y), cells + 1
            z = max(farthest[quarter] for quarter in quarters(cell))
            if z != farthest[cell]:
                farthest[cell], highest = z, level
        if highest < level:  # None of them has changed.
            break
    step("PyramidUpdated", **given._asdict(), cells=cells, level=highest)


def quarters(cell: Cell) -> list[Cell]:
    four = [Cell(cell.level - 1, 2 * cell.x + i, 2 * cell.y + j) for j in (0, 1) for i in (0, 1)]
    return [quarter for quarter in four if quarter in farthest]


def around(box: Box) -> Cell:
    level = next(n for n in count() if (box.x0 >> n, box.y0 >> n) == ((box.x1 - 1) >> n, (box.y1 - 1) >> n))
    return Cell(level, box.x0 >> level, box.y0 >> level)


def scan_convert(p: Polygon) -> None:
    for y in range(p.box.y0, p.box.y1):
        for pixel in (Cell(0, x, y) for span in spans(p, y) for x in span):
            if wins(p, pixel):
                farthest[pixel], painted[pixel] = depth(p, pixel.x, y)
                won.add(p)
                set_pixel(pixel.x, y, face=p.face)


def spans(p: Polygon, y: int) -> list[range]:
    s = y + HALF
    edges = [(a, b) for a, b in zip(p.vertices, p.vertices[1:] + p.vertices[:1]) if min(a.y, b.y) <= s < max(a.y, b.y)]
    xs = sorted(a.x + (s - a.y) * (b.x - a.x) / (b.y - a.y) for a, b in edges)
    return [range(column(xl), column(xr)) for xl, xr in zip(xs[::2], xs[1::2])]


def nearest(p: Polygon, cell: Cell) -> float:
    if cell == around(p.box) and p.nearest > farthest[cell]:
        return p.nearest
    if cell.level == 0:
        return depth(p, cell.x, cell.y)[0] - EPSILON
    if tiny(p):
        return p.nearest
    x0, y0, x1, y1 = area(cell)
    x = x1 - 1 if p.dzx < 0 else x0
    y = y1 - 1 if p.dzy < 0 else y0
    return max(depth(p, x, y)[0] - EPSILON, p.nearest)


def tiny(p: Polygon) -> bool:
    within = all(0 <= ceil(v.x - HALF) <= W and 0 <= ceil(v.y - HALF) <= H for v in p.vertices)
    return len(p.vertices) == 3 and within and p.box.x1 - p.box.x0 <= 4 and p.box.y1 - p.box.y0 <= 4


def wins(p: Polygon, pixel: Cell) -> bool:
    return nearer(depth(p, pixel.x, pixel.y), (farthest[pixel], painted.get(pixel, -1)))


def touched(p: Polygon, cell: Cell) -> list[Cell]:
    return [quarter for quarter in quarters(cell) if touches(p, quarter)]


def touches(p: Polygon, cell: Cell) -> bool:
    x0, y0, x1, y1 = area(cell)
    if x1 <= p.box.x0 or p.box.x1 <= x0 or y1 <= p.box.y0 or p.box.y1 <= y0:
        return False
    if cell.level == 0 or len(p.vertices) != 3:
        return any(max(span.start, x0) < min(span.stop, x1) for y in range(y0, min(y1, H)) for span in spans(p, y))
    if tiny(p):
        return True
    for a, b, c in (p.vertices[i:] + p.vertices[:i] for i in range(3)):
        A, B = a.y - b.y, b.x - a.x
        if A * (c.x - a.x) + B * (c.y - a.y) < 0:  # The normal must point to the third vertex.
            A, B = -A, -B
        corners = (A * (x + HALF - a.x) + B * (y + HALF - a.y) for x in (x0, x1 - 1) for y in (y0, y1 - 1))
        if not any(e > 0 or (e == 0 and (A > 0 or (A == 0 and B > 0))) for e in corners):
            return False
    return True


if __name__ == "__main__":
    main()
