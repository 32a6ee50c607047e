"""A display with no screen, and keys and a mouse to work it."""

import contextlib
import subprocess
import time
from collections.abc import Callable, Iterator

PATIENCE = 30


def output(*words: object) -> str:
    return subprocess.run([str(word) for word in words], check=False, capture_output=True, text=True, timeout=60).stdout


def xdotool(*words: object) -> None:
    output("xdotool", *words)
    time.sleep(0.3)


def eventually(holds: Callable[[], bool], complaint: Callable[[], str]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline, complaint()
        time.sleep(0.2)


@contextlib.contextmanager
def display(*flags: str, size: str = "1600x1000") -> Iterator[str]:
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp", *flags]
    with subprocess.Popen(server, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            assert xvfb.stdout
            yield f":{xvfb.stdout.readline().strip()}"
        finally:
            xvfb.terminate()


def click(x: int, y: int) -> None:
    xdotool("mousemove", x, y)
    xdotool("click", 1)


def drag(button: int, start: tuple[int, int], end: tuple[int, int]) -> None:
    for words in (("mousemove", *start), ("mousedown", button), ("mousemove", *end), ("mouseup", button)):
        xdotool(*words)
