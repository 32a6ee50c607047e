"""Opens the real window under Xvfb, works it with keys and mouse, and asserts on the outcome.

The window is asked where it stands with "Copy command". Usage: window_test.py PATH_TO_ZSTEP
"""

import contextlib
import ctypes
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
import traceback
import unittest.mock
from collections.abc import Iterator
from pathlib import Path

from hands import PATIENCE, click, display, drag, eventually, output, xdotool

ZSTEP = str(Path(sys.argv[1]).resolve())
# By the code of its key, since a Russian keyboard has no Latin C.
CTRL_C = "ctrl+54"


def place() -> dict[str, str]:
    """The scene and the flags of the command that reopens what the window shows."""
    # As long as a hand holds it, which is several frames.
    xdotool("keydown", CTRL_C, "sleep", 0.15, "keyup", CTRL_C)
    words = shlex.split(output("xclip", "-o", "-selection", "clipboard").replace("--turn=", "--turn "))
    return dict(zip(words[::2], words[1::2]))


def expect(flag: str, value: object) -> None:
    eventually(lambda: place().get(flag) == str(value), lambda: f"{flag} is not {value} in {place()}")


@contextlib.contextmanager
def window(*words: object, first_key: str = "Escape") -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen([ZSTEP, *map(str, words)]) as process:
        try:
            eventually(
                lambda: bool(output("xdotool", "search", "--onlyvisible", "--name", "^zstep$")), lambda: "no window"
            )
            xdotool("search", "--name", "^zstep$", "windowmove", 0, 0, "windowfocus", "mousemove", 700, 690)
            subprocess.run(["xclip", "-selection", "clipboard"], input=b"", check=True)
            xdotool("key", first_key)
            eventually(lambda: {"--at", "--stop"} & set(place()), lambda: "the window does not answer")
            yield process
            assert process.poll() in (None, 0), "the window crashed"
        finally:
            process.kill()


def ask_to_close() -> None:
    """Sends what a window manager sends at a click on the close button, and no other event."""
    xlib, target = ctypes.CDLL("libX11.so.6"), int(output("xdotool", "search", "--name", "^zstep$"))
    xlib.XOpenDisplay.restype = ctypes.c_void_p
    server = ctypes.c_void_p(xlib.XOpenDisplay(None))
    protocols, delete = (xlib.XInternAtom(server, name, 0) for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
    client_message = (ctypes.c_long * 24)(33, 0, 0, 0, target, protocols, 32, delete)
    xlib.XSendEvent(server, ctypes.c_ulong(target), 0, ctypes.c_long(0), client_message)
    xlib.XCloseDisplay(server)


def test_keys_and_timeline() -> None:
    steps = [json.loads(line) for line in output(ZSTEP, "trace", "first", "--json").splitlines()]
    rows = [step["step"] for step in steps if step["kind"] == "RowStarted"]
    with window("first", "--mode", "step"):
        expect("zstep", "first")
        for keys, step in [("Right Right Right Left", 2), ("Down Down", rows[1]), ("Up", rows[0]), ("End", len(steps))]:
            xdotool("key", *keys.split())
            expect("--at", step)
        xdotool("key", "g")
        xdotool("key", "r", "1", "7", "Return")
        expect("--at", rows[17])

        drag(1, (200, 880), (720, 880))
        eventually(lambda: abs(int(place()["--at"]) - len(steps) / 2) <= 2, lambda: f"the middle is not {place()}")
        xdotool("key", "Home", "space")
        eventually(lambda: int(place()["--at"]) > 3, lambda: "it does not play")
        xdotool("key", "space", "5")
        expect("--algo", "interval")


def test_a_newcomer_meets_a_lesson_and_the_workbench_is_remembered() -> None:
    with window():
        expect("zstep", "solids")
        for key, stop in [("Return", 2), ("F5", 2), ("Next", 3), ("Next", 4), ("Prior", 3), ("Escape", 3)]:
            xdotool("key", key)
            expect("--stop", stop)
            if key == "F5":
                # "Explore freely" is gone with the top bar.
                click(1325, 22)
                expect("--stop", stop)
        click(1325, 22)
        expect("--algo", "scanline")
    with window():
        expect("zstep", "blackboard")
        xdotool("key", "g")
        xdotool("key", "4", "2", "Return")
        xdotool("key", "i", "Right", "Right", "Right")
        expect("--at", "42.4")


def test_a_stop_the_next_cull_and_a_walk() -> None:
    with window("octants", "--stop", "4"):
        xdotool("key", "s")
        expect("--at", "74")
        xdotool("key", "k", "k")
        expect("--at", "145")
        xdotool("key", "w", "w", "w", "Escape")
        expect("--turn", "0,0,1,0,0,-0.45")


def test_mouse_and_tabs() -> None:
    with window("doorway", "--mode", "step"):
        click(640, 350)
        eventually(lambda: "--pixel" in place(), lambda: "a click picks no pixel")
        drag(3, (640, 350), (690, 350))
        expect("--turn", "-20,0,1")
        for key, flag, value in [("c", "--vs", "naive"), ("f", "--mode", "fast"), ("e", "--mode", "edit")]:
            xdotool("key", key)
            expect(flag, value)


def test_drawing_saving_and_reloading() -> None:
    scene = Path("mine.ron")
    scene.write_text('// my comment\nScene(size: (48, 32), algorithm: "naive", cameras: [Pixels])\n')
    with window(scene, "--mode", "edit") as process:
        xdotool("key", "p")
        for x, y in [(500, 350), (850, 380), (600, 600)]:
            click(x, y)
        xdotool("key", "Return", "ctrl+q")
        assert process.poll() is None, "it quit without asking"
        xdotool("key", "Escape")
        xdotool("key", "ctrl+s")
        eventually(lambda: "points" in scene.read_text(), scene.read_text)
        assert scene.read_text().startswith("// my comment\n")
        assert json.loads(output(ZSTEP, "explain", scene, "--pixel", "22,15", "--json"))["face"] == 0

        scene.write_text(scene.read_text().replace("naive", "warnock"))
        expect("--algo", "warnock")
        time.sleep(3)
        ask_to_close()
        assert process.wait(PATIENCE) == 0


def test_a_kill_loses_nothing() -> None:
    scene = Path("killed.ron")
    scene.write_text("Scene(size: (48, 32), cameras: [Pixels])\n")
    with window(scene, "--mode", "edit"):
        xdotool("key", "p")
        for x, y in [(500, 350), (850, 380), (600, 600)]:
            click(x, y)
        expect("--mode", "edit")
    with window(first_key="Return"):
        xdotool("key", "ctrl+s")
        eventually(lambda: "points" in scene.read_text(), scene.read_text)


def test_other_keyboards() -> None:
    """Keys are named by their X11 codes, which are places: 10 has the 1, 26 the E, and 66 is Caps Lock."""
    try:
        for layout, one in [("de", "10"), ("fr", "shift+10"), ("ru", "10")]:
            output("setxkbmap", layout)
            with window("first", "--mode", "step"):
                xdotool("key", one)
                expect("--algo", "naive")
                xdotool("key", "66", "26", "66")
                expect("--mode", "edit")
    finally:
        output("setxkbmap", "us")


def test_the_first_size_fits_a_small_screen() -> None:
    # A server that resets whenever xdotool leaves it can drop the window's first connection.
    with display("-noreset", size="1280x720") as name, unittest.mock.patch.dict(os.environ, DISPLAY=name), window():
        geometry = output("xdotool", "search", "--name", "^zstep$", "getwindowgeometry")
        width, height = map(int, geometry.split()[-1].split("x"))
        assert 1000 < width <= 1280 and 600 < height <= 720, geometry


def test_idle_takes_no_processor() -> None:
    with window("first", "--mode", "step") as process:
        xdotool("key", "Down", "Right", "Right")

        def ticks_in_a_second() -> int:
            def ticks() -> int:
                return sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().split()[13:15]))

            before = ticks()
            time.sleep(1)
            return ticks() - before

        eventually(lambda: ticks_in_a_second() == 0, lambda: "the window never comes to rest")
        ask_to_close()
        assert process.wait(PATIENCE) == 0


def test_screenshots_and_bad_input() -> None:
    Path("broken.ron").write_text("Scene(\n  poligons: [])")
    for words, status in [(["doorway", "--at", "end"], 0), (["first", "--vs", "interval"], 0), (["broken.ron"], 2)]:
        done = subprocess.run(
            [ZSTEP, *words, "--screenshot", "shot.png"], check=False, capture_output=True, text=True, timeout=60
        )
        assert done.returncode == status, done.stderr
        assert Path("shot.png").stat().st_size > 20_000, "the screenshot is nearly blank"
        Path("shot.png").unlink()
    assert "broken.ron:2" in done.stderr


def test_a_server_that_ends_with_its_last_client() -> None:
    with display("-terminate") as name:
        command = [ZSTEP, "--screenshot", "only.png"]
        assert subprocess.run(command, check=False, env=os.environ | {"DISPLAY": name}, timeout=60).returncode == 0


def main() -> int:
    tests = [test for name, test in globals().items() if name.startswith("test_")]
    failed = 0
    with tempfile.TemporaryDirectory() as folder, display("-noreset") as name:
        os.environ["DISPLAY"] = name
        os.chdir(folder)
        for test in tests:
            os.environ["XDG_STATE_HOME"] = f"{folder}/{test.__name__}"
            try:
                test()
            except (AssertionError, OSError, subprocess.SubprocessError):
                failed += 1
                traceback.print_exc()
    print(f"{len(tests) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
