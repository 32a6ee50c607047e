"""The octree, line for line from `zstep pseudocode octants --algo octree-fine:tree=textbook`.

It needs pyramid.py, rule.py and zstep.py beside it. They want a depth that is linear in x and y and grows with the
distance, so under perspective it hands them -w = -1/z. Try: zstep octants --space world --plugin 'python3 octree.py'
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, count, product
from math import dist, inf, radians, tan

import zstep
from pyramid import Cell, area, around, clear, draw, farthest, quarters, refresh, won
from rule import Box, H, Polygon, Vertex, W, pixels, set_up
from zstep import Face, Point

MESH, CAMERA = zstep.mesh(), zstep.camera()
MARGIN = Fraction(2, 256)
numbers = count()


@dataclass
class Node:
    low: Point
    high: Point
    faces: list[Face]  # At first these are all under it, and after a split its own.
    parent: int | None = None
    children: list[Node] = field(default_factory=list)
    number: int = field(default_factory=lambda: next(numbers))
    rect: Box = field(init=False)
    nearest: float = field(init=False)

    def __post_init__(self) -> None:
        self.under = [face.number for face in self.faces]
        self.middle = Point(*((a + b) / 2 for a, b in zip(self.low, self.high)))


def main() -> None:
    zstep.step("About", protocol=1, title="Python octree")
    if MESH.faces:
        root = build()
        with zstep.frame():
            clear()
            visit(root)


def visit(node: Node) -> None:
    if not project_box(node) or node.rect.x0 == node.rect.x1 or node.rect.y0 == node.rect.y1:
        return tell(node, "Outside")
    if box_hidden(node, around(node.rect)):
        zstep.culled(node.under)
        return tell(node, "Culled")
    tell(node, "Opened")
    update(draw_own(node))
    for child in near_first(node):
        visit(child)


def tell(node: Node, fate: str) -> None:
    rect = {} if fate == "Outside" else node.rect._asdict()
    zstep.step("TreeNode", node=node.number, parent=node.parent, faces=len(node.under), fate=fate, **rect)


def box_hidden(node: Node, cell: Cell) -> bool:
    if node.nearest > farthest[cell]:
        return True
    if cell.level == 0:
        return False
    return all(box_hidden(node, quarter) for quarter in box_touched(node, cell))


def build() -> Node:
    low, high = extent(MESH.vertices[index] for face in MESH.faces for index in face.indices)
    half = max(b - a for a, b in zip(low, high)) / 2
    low, high = (Point(*((a + b) / 2 + way for a, b in zip(low, high))) for way in (-half, half))
    root = Node(low, high, MESH.faces)
    split(root, few=min(max(len(MESH.faces) // 64, 6), 256), level=0)
    return root


def extent(points: Iterable[Point]) -> tuple[Point, Point]:
    axes = list(zip(*points))
    return Point(*map(min, axes)), Point(*map(max, axes))


def split(node: Node, few: int, level: int) -> None:
    if len(node.faces) <= few or level == 24:
        return
    octants: dict[int, list[Face]] = {}
    faces, node.faces = node.faces, []
    for face in faces:
        low, high = extent(MESH.vertices[index] for index in face.indices)
        halves = [0 if b <= m else 1 if a >= m else -1 for a, b, m in zip(low, high, node.middle)]
        if -1 in halves:  # It straddles a cut.
            node.faces.append(face)
        else:
            octants.setdefault(halves[0] + 2 * halves[1] + 4 * halves[2], []).append(face)
    for octant in sorted(octants):
        ends = [(node.low[axis], node.middle[axis], node.high[axis])[octant >> axis & 1 :][:2] for axis in range(3)]
        low, high = (Point(*corner) for corner in zip(*ends))
        node.children.append(Node(low, high, octants[octant], node.number))
        split(node.children[-1], few, level + 1)


def project_box(node: Node) -> bool:
    """Says whether the box is inside the frustum."""
    corners = [to_eye(Point(*corner)) for corner in product(*zip(node.low, node.high))]
    z0, z1 = min(v.z for v in corners), max(v.z for v in corners)
    if z1 < CAMERA.near:
        return False
    edges = [(corners[i], corners[j]) for i, j in combinations(range(8), 2) if i ^ j in (1, 2, 4)]
    cuts = [cut(a, b) for a, b in edges if (a.z < CAMERA.near) != (b.z < CAMERA.near)]
    points = [to_picture(v) for v in corners + cuts if v.z >= CAMERA.near]
    z0 = max(z0, CAMERA.near)
    xs, ys = [v.x for v in points], [v.y for v in points]
    if max(xs) < 0 or min(xs) > W or max(ys) < 0 or min(ys) > H:
        return False
    node.rect = pixels([Vertex(v.x + way, v.y + way, v.z) for v in points for way in (-MARGIN, MARGIN)])
    node.nearest = linear(z0) - (linear(z1) - linear(z0)) / 64
    return True


def to_eye(v: Point) -> Point:
    right, up, back = (row[0] * v.x + row[1] * v.y + row[2] * v.z + row[3] for row in CAMERA.view[:3])
    return Point(right, -up, -back)


def to_picture(v: Point) -> Vertex:
    f = H / 2 / tan(radians(CAMERA.size) / 2) / v.z if CAMERA.is_perspective else H / CAMERA.size
    x, y = (Fraction(round(256 * at), 256) for at in (W / 2 + f * v.x, H / 2 + f * v.y))
    return Vertex(x, y, Fraction(linear(v.z)))


def linear(z: float) -> float:
    return -1 / z if CAMERA.is_perspective else z


def draw_own(node: Node) -> list[Polygon]:
    polygons = [p for face in node.faces if (p := project(face))]
    for p in polygons:
        zstep.step("PolygonStarted", face=p.face)
        draw(p)
    return polygons


def project(face: Face) -> Polygon | None:
    """A face that is not flat must be split into triangles first, as zstep does with --triangles."""
    vertices = [to_picture(v) for v in clip([to_eye(MESH.vertices[index]) for index in face.indices])]
    # With y down, a face that is turned away (N·V < 0) has a positive area.
    twice_area = sum(a.x * b.y - b.x * a.y for a, b in zip(vertices, vertices[1:] + vertices[:1]))
    if len(vertices) < 3 or (CAMERA.culls_back_faces and twice_area > 0):
        return None
    return set_up(face.number, 0, vertices)


def clip(face: list[Point]) -> list[Point]:
    kept = []
    for a, b in zip(face, face[1:] + face[:1]):
        if a.z >= CAMERA.near:
            kept.append(a)
        if (a.z < CAMERA.near) != (b.z < CAMERA.near):
            kept.append(cut(a, b))
    return kept


def cut(a: Point, b: Point) -> Point:
    t = (CAMERA.near - a.z) / (b.z - a.z)
    return Point(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y), CAMERA.near)


def update(polygons: list[Polygon]) -> None:
    if boxes := [p.box for p in polygons if p in won]:
        x0, y0, x1, y1 = zip(*boxes)
        refresh(Box(min(x0), min(y0), max(x1), max(y1)))


def near_first(node: Node) -> list[Node]:
    def d(child: Node) -> float:
        if not project_box(child):
            return inf
        return dist(CAMERA.eye, child.middle) if CAMERA.is_perspective else to_eye(child.middle).z

    return sorted(node.children, key=lambda child: (d(child), -child.number))


def box_touched(node: Node, cell: Cell) -> list[Cell]:
    def overlaps(a: Box, b: Box) -> bool:
        return a.x0 < b.x1 and b.x0 < a.x1 and a.y0 < b.y1 and b.y0 < a.y1

    return [quarter for quarter in quarters(cell) if overlaps(area(quarter), node.rect)]


if __name__ == "__main__":
    main()
