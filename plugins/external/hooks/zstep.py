"""Hooks a rasterizer of yours up to zstep. If yours is mine.py, with a `triangle(a, b, c)` that calls `set_pixel`:

    import mine, zstep
    mine.set_pixel = zstep.set_pixel
    mine.start(*zstep.size())  # whatever sets your width and height, and clears your z-buffer
    for a, b, c in zstep.triangles():
        mine.triangle(a, b, c)

Save that as hook.py, and run: zstep diagnose --triangles --plugin "python3 hook.py"

If yours takes all polygons before it draws, name the face: `zstep.set_pixel(x, y, face=polygon.face)`.
If it projects for itself, give zstep `--space world`, and read `mesh()` and `camera()`.
`culled(faces)` reports what you skip, and `with frame():` times what is inside.
"""

from __future__ import annotations

import atexit
import contextlib
import functools
import json
import math
import os
import sys
import time
from collections.abc import Iterable, Iterator
from typing import NamedTuple

Matrix = list[list[float]]


class Point(NamedTuple):
    """In a polygon, x and y are in pixels, with y down. Smaller z is nearer, unless zstep has `--nearer larger`."""

    x: float
    y: float
    z: float


class Polygon(list[Point]):
    """Its vertices, in order. `face` is the number that zstep knows it by."""

    face: int
    piece: int


class Face(NamedTuple):
    number: int
    indices: list[int]  # into the mesh's vertices


class Mesh(NamedTuple):
    vertices: list[Point]
    faces: list[Face]


class Camera(NamedTuple):
    """The matrices are OpenGL's, row by row: a point p is at viewport · (projection · view · p, divided by its w)."""

    eye: Point
    target: Point
    up: Point
    is_perspective: bool
    size: float  # fov_y in degrees, or else the picture's height in the world
    near: float
    far: float
    culls_back_faces: bool  # whether to leave out the faces whose vertices are seen to run clockwise
    view: Matrix
    projection: Matrix
    viewport: Matrix  # to pixels with row 0 on top, and to a z from 0 to 1


_present: dict[str, int] = {}  # the face and the piece that are being drawn
_held: list[tuple[str, dict[str, object], str, int]] = []  # the steps that are not printed yet
_is_timing = False
_has_drawn = False
_faceless_pixels = 0


@functools.cache
def _words() -> list[str]:
    words = [] if sys.stdin.isatty() else sys.stdin.read().split()
    if words[:2] not in (["zstep", "1"], ["zstep-world", "1"]):
        python = "python" if sys.platform == "win32" else "python3"
        sys.exit(f'zstep runs this program: zstep diagnose --plugin "{python} {sys.argv[0]}"')
    return words


def _gets_world() -> bool:
    return _words()[0] == "zstep-world"


def _point(words: Iterator[str]) -> Point:
    return Point(float(next(words)), float(next(words)), float(next(words)))


def _emit(kind: str, fields: dict[str, object]) -> None:
    caller = sys._getframe(2)
    while caller.f_globals is globals() and caller.f_back:
        caller = caller.f_back
    _held.append((kind, fields, caller.f_code.co_filename, caller.f_lineno))
    if not _is_timing:
        _print_held()


def _print_held() -> None:
    events = ({"kind": kind, **fields, "source": {"file": file, "line": line}} for kind, fields, file, line in _held)
    sys.stdout.write("".join(json.dumps(event) + "\n" for event in events))
    _held.clear()


def size() -> tuple[int, int]:
    """The picture's width and height."""
    return int(_words()[2]), int(_words()[3])


def tie() -> float:
    """Depths of the polygons that differ by less than this may be equal to zstep. With the world, it is 0."""
    return 0 if _gets_world() else float(_words()[5])


@functools.cache
def _polygons() -> list[Polygon]:
    if _gets_world():
        sys.exit("this program asks for projected polygons: leave out zstep's flag --space world")
    words = iter(_words()[6:])
    found = []
    for _ in range(int(_words()[4])):
        face, piece, count, _a, _b, _c = (next(words) for _ in range(6))
        polygon = Polygon(_point(words) for _ in range(int(count)))
        polygon.face, polygon.piece = int(face), int(piece)
        found.append(polygon)
    return found


def polygons() -> Iterator[Polygon]:
    """Each polygon. Until you ask for the next, it is the one in hand, which `set_pixel` draws."""
    for polygon in _polygons():
        _present.update(face=polygon.face, piece=polygon.piece)
        _emit("PolygonStarted", dict(_present))
        yield polygon
    _present.clear()


def triangles() -> Iterator[Polygon]:
    """The same, for a program that draws only triangles."""
    for vertices in polygons():
        if len(vertices) != 3:
            sys.exit(f"a polygon has {len(vertices)} vertices: give zstep the flag --triangles")
        yield vertices


def _world_words() -> list[str]:
    if not _gets_world():
        sys.exit("this program asks for the world: give zstep the flag --space world")
    return _words()


@functools.cache
def mesh() -> Mesh:
    """The whole scene, in the world. With --triangles, a face's number may come several times."""
    words = iter(_world_words()[19:])
    vertices = [_point(words) for _ in range(int(_words()[4]))]
    faces = [Face(int(number), [int(next(words)) for _ in range(int(next(words)))]) for number in words]
    return Mesh(vertices, faces)


def _unit_cross(a: Point, b: Point) -> Point:
    across = a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x
    return Point(*(part / math.hypot(*across) for part in across))


@functools.cache
def camera() -> Camera:
    """Where the picture is taken from. It is right-handed."""
    words = iter(_world_words()[6:19])
    eye, target, up = _point(words), _point(words), _point(words)
    is_perspective = next(words) == "perspective"
    extent, near, far = _point(words)
    back = Point(*((e - t) / math.dist(eye, target) for e, t in zip(eye, target)))
    right = _unit_cross(up, back)
    axes = right, _unit_cross(back, right), back
    view = [[*axis, -sum(a * e for a, e in zip(axis, eye))] for axis in axes] + [[0, 0, 0, 1]]

    width, height = size()
    zoom = 1 / math.tan(math.radians(extent) / 2) if is_perspective else 2 / extent
    projection = [[zoom * height / width, 0, 0, 0], [0, zoom, 0, 0]]
    if is_perspective:
        projection += [[0, 0, (far + near) / (near - far), 2 * far * near / (near - far)], [0, 0, -1, 0]]
    else:
        projection += [[0, 0, 2 / (near - far), (far + near) / (near - far)], [0, 0, 0, 1]]
    x, y = width / 2, height / 2
    viewport: Matrix = [[x, 0, 0, x], [0, -y, 0, y], [0, 0, 0.5, 0.5], [0, 0, 0, 1]]
    culls = os.environ.get("ZSTEP_CULL_BACK_FACES") == "1"
    return Camera(eye, target, up, is_perspective, extent, near, far, culls, view, projection, viewport)


def set_pixel(x: float, y: float, *_colour: object, z: float = math.nan, face: int | None = None) -> None:
    """That face, or else the one in hand, has passed your depth test at (x, y). If you give your z, zstep shows it."""
    global _has_drawn, _faceless_pixels
    fields: dict[str, object] = dict(_present) if face is None or face == _present.get("face") else {"face": int(face)}
    if not fields or (face is not None and face < 0):
        _faceless_pixels += face is None
        return  # it is the background that is being painted
    _has_drawn = True
    fields["x"], fields["y"] = int(x), int(y)
    if math.isfinite(z):
        fields["z"] = float(z)
    _emit("PixelDrawn", fields)


def culled(faces: Iterable[int]) -> None:
    """The faces with these numbers are skipped as hidden."""
    numbers = [int(face) for face in faces]
    for first in range(0, len(numbers), 4000):  # zstep takes lines of up to 64 KiB
        _emit("FacesCulled", {"faces": numbers[first : first + 4000]})


def step(kind: str, /, **fields: object) -> None:
    """Any other event of zstep's protocol, such as `step("RowStarted", y=3)`."""
    _emit(kind, fields)


@contextlib.contextmanager
def frame() -> Iterator[None]:
    """Times what is inside. The input is read before it, and the steps are printed after it."""
    global _is_timing
    _ = (mesh(), camera()) if _gets_world() else _polygons()
    _is_timing = True
    start = time.perf_counter()
    try:
        yield
        ms = 1000 * (time.perf_counter() - start)
    finally:
        _is_timing = False
        _print_held()
    print(json.dumps({"kind": "FrameTimed", "ms": ms}))


@atexit.register
def _say_why_nothing_is_drawn() -> None:
    if _faceless_pixels and not _has_drawn:
        print("Every call of set_pixel came with no face in hand. Name the face: set_pixel(x, y, face=polygon.face).")
