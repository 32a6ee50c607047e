"""Measures how long the page stops answering: the longest task that Chromium reports while a scene is used.

Usage: pauses.py [SCENE...]    By default, all built-in scenes. It exits with 1 if a pause is over the limit.
"""

import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from headless import END, ENTER, HOME, LEFT, Browser, Point, browser_on

PROJECT = Path(__file__).resolve().parent.parent
LIMIT_MS = 200
# The number keys choose an algorithm, and with Shift the next ten.
ALGORITHM_KEYS = "1234567890!@#$%^&*("

# Places in a page of 1280 x 720.
PICTURE = (500, 300)
TIMELINE = (700, 700)
TIME_BUTTON = (920, 93)
SWEEP_BUTTONS = [(1110, 61), (1170, 61), (1230, 61)]
SCENE_MENU = (200, 23)
GALLERY_ITEM = (200, 76)


class Tour:
    """Uses one scene in every tab, and yields what it did with its longest pause."""

    def __init__(self, browser: Browser) -> None:
        self.browser = browser

    def longest_pause(self) -> float:
        while not self.browser.is_at_rest():
            time.sleep(0.2)
        return self.browser.take_longest_task()

    def click(self, point: Point) -> None:
        self.browser.move(point)
        time.sleep(0.1)
        self.browser.click()

    def of_scene(self, scene: str) -> Iterator[tuple[str, float]]:
        self.browser.visit(f"site/?scene={scene}")
        yield "opening", self.longest_pause()
        for stop in range((PROJECT / "scenes" / f"{scene}.ron").read_text().count("(at: ")):
            self.browser.press(ENTER)
            yield f"going on from stop {stop + 1}", self.longest_pause()
        self.browser.press("s")
        for key in ALGORITHM_KEYS:
            self.browser.press(key)
            recording = self.longest_pause()
            name = re.findall(r"algo=([\w-]+)", self.browser.script("return location.search"))[0]
            yield f"recording {name}", recording
            self.browser.press(END)
            self.browser.press(LEFT)
            self.click(TIMELINE)
            self.click(PICTURE)
            yield f"seeking and picking a pixel in {name}", self.longest_pause()
            self.browser.press(HOME)
            self.browser.press("p")
            yield f"finding questions in {name}", self.longest_pause()
            self.browser.press("s")
        self.browser.visit(f"site/?scene={scene}&algo=hiz-fine&vs=warnock")
        yield "comparing", self.longest_pause()
        for tab, key in (("Edit", "e"), ("Fast", "f")):
            self.browser.press(key)
            yield f"the {tab} tab", self.longest_pause()
        self.click(TIME_BUTTON)
        yield "timing all algorithms", self.longest_pause()
        for axis, button in zip(("faces", "size", "layers"), SWEEP_BUTTONS):
            self.click(button)
            self.click(TIME_BUTTON)
            yield f"sweeping {axis}", self.longest_pause()

    def of_gallery(self) -> Iterator[tuple[str, float]]:
        self.browser.visit("site/?mode=step")
        self.longest_pause()
        self.click(SCENE_MENU)
        self.click(GALLERY_ITEM)
        yield "drawing its pictures", self.longest_pause()


def main() -> None:
    scenes = sys.argv[1:] or [*sorted(path.stem for path in (PROJECT / "scenes").glob("*.ron")), "gallery"]
    longest = 0.0
    with browser_on(PROJECT / "target") as browser:
        browser.resize(1280, 720)
        browser.watch_long_tasks()
        for scene in scenes:
            tour = Tour(browser)
            pauses = tour.of_gallery() if scene == "gallery" else tour.of_scene(scene)
            ranked = sorted(pauses, key=lambda pause: -pause[1])
            shown = [pause for place, pause in enumerate(ranked) if place < 2 or pause[1] > LIMIT_MS * 0.75]
            print(f"{scene}: {'; '.join(f'{ms:.0f} ms {what}' for what, ms in shown)}", flush=True)
            longest = max(longest, ranked[0][1])
    print(f"The longest pause was {longest:.0f} ms. Chromium reports none under 50 ms.")
    sys.exit(longest > LIMIT_MS)


if __name__ == "__main__":
    main()
