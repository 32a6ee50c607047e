"""Drives the folder that web/build made in headless Chromium. Arguments choose tests, as with `unittest`."""

import gzip
import json
import re
import sys
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlsplit

from headless import CONTROL, END, ENTER, LEFT, META, PAGE_DOWN, RIGHT, SHIFT, UP, Browser, Point, browser_on

SITE = Path(__file__).resolve().parent.parent / "target" / "site"
PATIENCE_SECONDS = 60

# Places in a page of this size.
WIDTH, HEIGHT = 1280, 720
PICTURE_CENTRE = (570, 300)
RACE_BUTTON = (920, 93)
LAYERS_BUTTON = (1230, 61)
SCENE_MENU = (200, 23)
NEW_SCENE = (200, 52)
PRESENT_BUTTON = (1076, 22)

STEP_120 = "scene=first&algo=scanline&step=120"
SQUARE = "mtllib Paint.mtl\nusemtl wall\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n"
GREEN = "newmtl wall\nKd 0 1 0\n"
GREEN_PLY = """ply
format ascii 1.0
element vertex 4
property float x
property float y
property float z
element face 1
property list uchar int vertex_indices
property uchar red
property uchar green
property uchar blue
end_header
0 0 0
1 0 0
1 0 1
0 0 1
4 0 1 2 3 0 255 0
"""


class PageTest(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        # The site is served from a folder below the root, as on a course's pages.
        cls.browser = cls.enterClassContext(browser_on(SITE.parent))
        cls.browser.resize(WIDTH, HEIGHT)

    def tearDown(self) -> None:
        self.browser.script("localStorage.clear()")
        self.assertEqual(self.browser.console_errors(), [])

    def eventually(self, holds: Callable[[], object], what: str) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not holds():
            if time.monotonic() > deadline:
                self.fail(f"waited in vain for {what}; at {self.address()} the page says {self.page_text()!r}")
            time.sleep(0.05)

    def rest(self) -> None:
        self.eventually(self.browser.is_at_rest, "the page to come to rest")

    def open(self, query: str) -> None:
        self.browser.visit(f"{SITE.name}/?{query}")
        self.rest()

    def click(self, point: Point) -> None:
        self.browser.move(point)
        self.rest()
        self.browser.click()
        self.rest()

    def address(self) -> str:
        return str(self.browser.script("return location.href"))

    def parameters(self) -> dict[str, str]:
        return dict(parse_qsl(urlsplit(self.address()).query))

    def page_text(self) -> str:
        return str(self.browser.script("return document.body.innerText"))

    def expect_text(self, pattern: str) -> None:
        self.eventually(lambda: re.search(pattern, self.page_text()), repr(pattern))

    def expect_parameters(self, **wanted: str) -> None:
        self.eventually(lambda: wanted.items() <= self.parameters().items(), f"{wanted} in the address")

    def expect_green_picture(self) -> None:
        self.browser.press("f")
        self.expect_text("a frame")
        self.rest()
        red, green, blue = self.browser.color_at((440, 360))
        self.assertGreater(green, max(red, blue) + 60)

    def file(self, name: str, text: str) -> Path:
        path = Path(self.enterContext(tempfile.TemporaryDirectory())) / name
        path.write_text(text, encoding="utf-8")
        return path

    def download(self, name: str) -> Path:
        self.browser.press(CONTROL, "s")
        path = self.browser.downloads / name
        self.eventually(lambda: path.exists() and path.stat().st_size, f"the download of {name}")
        return path

    def test_a_link_opens_at_its_step_and_the_address_follows_the_keys(self) -> None:
        self.open(STEP_120)
        self.expect_text("On row 15, B wins 16 of its 26 pixels")
        at_120 = self.page_text()
        self.browser.press(RIGHT)
        self.expect_parameters(scene="first", algo="scanline", step="121")
        self.assertNotEqual(self.page_text(), at_120)
        self.browser.press(LEFT)
        self.expect_parameters(step="120")
        self.assertEqual(self.page_text(), at_120)
        for key in ("g", "3", "7", ENTER):
            self.browser.press(key)
            self.rest()
        self.expect_parameters(step="37")
        self.browser.press("1")
        self.expect_parameters(algo="naive")

    def test_a_copied_link_holds_the_whole_view(self) -> None:
        view = "scene=doorway&algo=hiz-basic:update=batch&camera=above&turn=30,-10,1.5&size=64x48&pixel=5,7&step=40"
        self.browser.devtools("Browser.grantPermissions", permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        self.open(f"utm_source=mail&{view}")
        self.assertNotIn("error", self.page_text())
        self.browser.press(META, "c")
        self.expect_text("Copied a link")
        copied = self.browser.script("return navigator.clipboard.readText()")
        self.assertEqual(copied, f"{self.browser.origin}/{SITE.name}/?{view}")

    def test_bad_parameters_are_named_and_the_page_still_steps(self) -> None:
        markup = "<img src=x>"
        self.open(f"scene=frist&algo=scanlin&step=soon&size=0x0&{quote(markup)}=1")
        for part in ("`first`?", "`scanline`?", "write a step's number", "at least 1", markup):
            self.assertIn(part, self.page_text())
        self.browser.press(RIGHT)
        self.expect_parameters(scene="blackboard", step="1")
        self.open("scene=first&step=99999")
        self.expect_text("Step 99,999 is past the end")

    def test_the_mouse_zooms_and_orbits(self) -> None:
        self.open("scene=football&mode=step")
        self.browser.move(PICTURE_CENTRE)
        self.rest()
        self.browser.act("key", [{"type": "keyDown", "value": SHIFT}])
        self.browser.wheel(PICTURE_CENTRE, -100)
        self.eventually(lambda: "turn" in self.parameters(), "a zoomed camera")
        self.rest()
        self.browser.act("key", [{"type": "keyUp", "value": SHIFT}])
        self.eventually(lambda: 1.05 < float(self.parameters()["turn"].split(",")[2]) < 1.5, "the zoom of one notch")
        self.browser.button(down=True, number=2)
        for offset in (20, 60):
            self.browser.move((PICTURE_CENTRE[0] + offset, PICTURE_CENTRE[1]))
            time.sleep(0.3)
        self.browser.button(down=False, number=2)
        self.eventually(lambda: not self.parameters()["turn"].startswith("0,"), "a turned camera")

    def test_compare_keeps_both_sides_on_one_row(self) -> None:
        self.open(f"{STEP_120}&vs=scanline-v2")
        self.expect_text(r"(?s)scanline: On row 15,.*scanline-v2: On row 15,")
        self.browser.press(UP)
        self.browser.press(UP)
        self.browser.press(LEFT)
        self.browser.press(LEFT)
        self.expect_text(r"(?s)scanline: .*row (1[34])\b.*scanline-v2: .*row \1\b")
        self.browser.press("s")
        self.eventually(lambda: "vs" not in self.parameters(), "the Step tab")

    def test_fast_times_all_algorithms_and_their_pictures_agree(self) -> None:
        self.open("scene=doorway&mode=fast")
        self.expect_text("ms a frame")
        self.click(RACE_BUTTON)
        self.expect_text(r"The pictures of all \d\d exact algorithms agree to the bit")
        self.assertNotIn("stopped", self.page_text())

    def test_fast_sweeps_the_layers(self) -> None:
        self.open("scene=first&mode=fast")
        self.expect_text("ms a frame")
        self.click(LAYERS_BUTTON)
        self.click(RACE_BUTTON)
        # The clock decides which verdict is right, but there must be one kind, and in whole sentences.
        verdicts = [
            r"No algorithm clearly overtakes another in this range\.",
            r"” overtakes “.+” between \d+ and \d+ layers\.",
        ]
        self.expect_text("|".join(verdicts))
        self.assertEqual(sum(bool(re.search(verdict, self.page_text())) for verdict in verdicts), 1)

    def test_a_link_names_a_pixel_of_a_span(self) -> None:
        self.open("scene=blackboard&step=42.4")
        self.browser.press(RIGHT)
        self.expect_parameters(scene="blackboard", step="42.5")
        self.open("step=102")
        self.expect_parameters(scene="first", step="102")

    def test_a_first_visit_opens_a_lesson_which_a_link_reopens_and_a_clicker_presents(self) -> None:
        self.open("")
        self.expect_text("An eye looks at four solids")
        self.browser.press(ENTER)
        self.expect_parameters(scene="solids", stop="2")
        self.open("scene=octants&stop=6")
        self.click(PRESENT_BUTTON)
        self.eventually(lambda: self.browser.script("return !!document.fullscreenElement"), "the full screen")
        self.browser.press(PAGE_DOWN)
        self.expect_text("It is culled")
        self.browser.script("document.exitFullscreen()")
        self.rest()
        self.browser.press("s")
        self.expect_parameters(algo="octree-fine:tree=textbook", step="137")
        self.open("")
        self.expect_parameters(scene="blackboard", step="0")

    def test_the_largest_scene_steps_and_cannot_block_the_page(self) -> None:
        self.open("scene=office&step=0")
        self.browser.press(END)
        self.eventually(lambda: int(self.parameters()["step"]) > 10_000, "the last step")
        self.assertNotIn("error", self.page_text())
        self.open("scene=office&algo=naive&mode=fast")
        self.expect_text("too much for a browser")

    def answer_rightly(self, key: str) -> None:
        """Types a number, or walks through the choices with the keys and takes those that the key names."""
        labels = re.findall(r"\[ \] (\S+)", self.page_text())
        wanted = set(re.findall(r"[\w./-]+", key))
        for first, last in re.findall(r"(\d+) to (\d+)", key):
            wanted |= {str(x) for x in range(int(first), int(last))}
        for character in "" if labels else key:
            self.browser.press(character)
        for label in [*labels, "none"] if labels else []:
            self.browser.press(RIGHT)
            self.rest()
            if label in wanted:
                self.browser.press(" ")
                self.rest()

    def test_an_exercise_is_missed_and_then_completed(self) -> None:
        self.open("exercise=scanline:7")
        self.expect_parameters(exercise="scanline:7", mode="practice")
        count = int(re.findall(r"Question 1 of (\d+)", self.page_text())[0])
        keys = []
        for number in range(1, count + 1):
            self.expect_text(f"Question {number} of")
            self.rest()
            # No exercise has this number. "none" is the last choice, and is seldom right.
            for key in (LEFT, " ") if "[ ]" in self.page_text() else "99":
                self.browser.press(key)
                self.rest()
            self.browser.press(ENTER)
            self.expect_text("The answer is: |Right: none")
            keys += [(number, key) for key in re.findall(r"The answer is: (.*?)\.(?: |$)", self.page_text())]
            self.browser.press(ENTER)
        self.expect_text(f"Score: {count - len(keys)} of {count} right")
        self.assertGreater(len(keys), 10)

        self.browser.press(" ")
        for number, key in keys:
            self.expect_text(f"Question {number} of")
            self.rest()
            self.answer_rightly(key)
            self.browser.press(ENTER)
            self.expect_text("Right: ")
            self.browser.press(ENTER)
        self.expect_text(f"Score: {count} of {count} right")

    def test_a_seed_gives_the_scene_that_it_does_on_the_desktop(self) -> None:
        released = (SITE.parent.parent / "tests" / "inside" / "exercise_seeds.rs").read_text(encoding="utf-8")
        for kind in ("fill", "zbuffer", "scanline", "interval", "pyramid", "octree", "bsp"):
            self.open(f"exercise={kind}:7&mode=step")
            path = self.download(f"exercise-{kind}-7.ron")
            scene = path.read_text(encoding="utf-8")
            self.assertIn(scene[scene.index("size:") :], released)
            path.unlink()
        self.open("exercise=pyramid")
        self.assertRegex(self.parameters()["exercise"], r"^pyramid:\d+$")
        self.open("exercise=fil:7")
        self.expect_text("the kinds of exercise are")

    def test_an_edited_scene_is_downloaded_and_opens_again(self) -> None:
        self.open("scene=first&mode=edit")
        self.browser.press("p")
        for corner in ((420, 280), (620, 300), (520, 450)):
            self.click(corner)
        self.browser.press(ENTER)
        self.rest()
        path = self.download("first.ron")
        lines = re.sub(r',\s+written_for: "\w+"', "", path.read_text(encoding="utf-8")).splitlines()
        original = (SITE.parent.parent / "scenes" / "first.ron").read_text(encoding="utf-8").splitlines()
        self.assertEqual([line for line in lines if 'name: "D"' not in line], original)
        self.assertEqual(len(lines), len(original) + 1)

        self.open("file=first.ron&algo=naive&step=end")
        self.browser.choose_files(path)
        self.expect_parameters(file="first.ron")
        self.expect_text(r"\bD\b")
        path.unlink()

    def test_edits_and_the_theme_outlast_the_page(self) -> None:
        self.open("scene=first&mode=edit")
        self.browser.press("t")
        self.browser.press("p")
        for corner in ((420, 280), (620, 300), (520, 450)):
            self.click(corner)
        # A page that is killed asks nothing.
        self.browser.script("Event.prototype.preventDefault = () => {}")
        self.open("scene=pierce")
        self.browser.press(ENTER)
        self.expect_parameters(scene="first", mode="edit")
        self.rest()
        self.assertGreater(min(self.browser.color_at((3, 3))), 200)
        path = self.download("first.ron")
        self.assertIn('name: "D"', path.read_text(encoding="utf-8"))
        path.unlink()

    def draw_triangle(self, x: int) -> None:
        self.browser.press("p")
        for corner in ((x, 280), (x + 90, 300), (x + 40, 450)):
            self.click(corner)
        self.browser.press(ENTER)
        self.rest()

    def reload(self) -> None:
        # The address follows an edit a moment later.
        time.sleep(0.5)
        self.browser.script("Event.prototype.preventDefault = () => {}")
        self.browser.call("refresh", {})
        self.rest()

    def test_a_reload_keeps_edits_unsaved_and_a_download_leaves_no_older_copy(self) -> None:
        self.open("mode=edit")
        self.click(SCENE_MENU)
        self.click(NEW_SCENE)
        self.browser.press(ENTER)
        self.rest()
        self.draw_triangle(360)
        self.reload()
        self.assertEqual(" ".join(self.browser.script("return Object.keys(localStorage)")).count("recovery"), 1)
        self.draw_triangle(470)
        self.draw_triangle(580)
        self.download("untitled.ron").unlink()
        self.reload()
        self.browser.press(ENTER)
        self.rest()
        path = self.download("untitled.ron")
        self.assertEqual(path.read_text(encoding="utf-8").count("points"), 3)
        path.unlink()

    def test_a_scene_is_pasted_and_typed_and_broken_text_is_downloaded(self) -> None:
        self.browser.devtools("Browser.grantPermissions", permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        scene = '(size: (16, 12), models: [(path: "builtin:sphere")], expect: [Hidden("sphere")])'
        self.open("scene=first&mode=edit")
        self.browser.script("return navigator.clipboard.writeText(arguments[0])", scene)
        for keys in ((ENTER,), (CONTROL, "a"), (CONTROL, "v")):
            self.browser.press(*keys)
            self.rest()
        self.expect_text(r'Hidden\("sphere"\) fails')
        self.browser.press("x")
        self.expect_text("error: there is more text")
        path = self.download("first.ron")
        self.assertEqual(path.read_text(encoding="utf-8"), scene + "x")
        path.unlink()
        self.browser.press(SHIFT, LEFT)
        self.browser.press(CONTROL, "x")
        self.expect_text(r'Hidden\("sphere"\) fails')
        self.assertEqual(self.browser.script("return navigator.clipboard.readText()"), "x")

    def test_materials_may_be_chosen_after_their_model(self) -> None:
        self.open("")
        self.browser.choose_files(self.file("square.obj", SQUARE))
        self.expect_parameters(file="square.obj")
        self.browser.choose_files(self.file("paint.mtl", GREEN))
        self.expect_text("read anew")
        self.expect_green_picture()

    def test_an_obj_file_comes_with_its_materials(self) -> None:
        self.open("")
        self.browser.script("files.onclick = (event) => { window.asked = true; event.preventDefault(); }")
        self.browser.press(CONTROL, "o")
        self.eventually(lambda: self.browser.script("return window.asked"), "the file picker")
        self.browser.choose_files(self.file("paint.mtl", GREEN), self.file("square.obj", SQUARE))
        self.expect_parameters(file="square.obj")
        self.expect_green_picture()

    def test_a_dropped_scene_comes_with_its_model_and_meets_its_link(self) -> None:
        name, title = "größe & 1.ron", "<b>Mine</b>"
        scene = f'Scene(title: {json.dumps(title)}, models: [(path: "parts/square.obj")])'
        self.open(f"file={quote(name)}&algo=naive&step=3")
        self.expect_text("does not carry that file")
        self.browser.drop_files(self.file(name, scene))
        self.expect_text("open the scene and its models together")
        self.browser.drop_files(self.file("square.obj", SQUARE), self.file(name, scene), self.file("Paint.mtl", GREEN))
        self.expect_parameters(file=name, algo="naive", step="3")
        self.assertEqual(self.browser.call("title"), f"{title} – zstep")
        self.expect_green_picture()

    def test_a_gzipped_ply_file_opens_and_stands_as_its_link_says(self) -> None:
        path = self.file("scan.ply.gz", "")
        path.write_bytes(gzip.compress(GREEN_PLY.encode()))
        self.open("file=scan.ply.gz&up=z")
        self.browser.drop_files(path)
        self.expect_parameters(file="scan.ply.gz", up="z")
        self.expect_green_picture()

    def test_a_link_carries_an_edited_scene(self) -> None:
        self.browser.devtools("Browser.grantPermissions", permissions=["clipboardReadWrite", "clipboardSanitizedWrite"])
        self.open("scene=first&mode=edit")
        self.browser.press("p")
        for corner in ((420, 280), (620, 300), (520, 450)):
            self.click(corner)
        self.browser.press(ENTER)
        self.browser.press(CONTROL, "c")
        self.expect_text("It carries the scene")
        query = self.browser.script("return navigator.clipboard.readText()").split("?")[1]
        sent = self.download("first.ron")
        text = sent.read_text(encoding="utf-8")
        self.assertIn('name: "D"', text)
        sent.unlink()

        self.open("")
        self.open(query)
        self.assertNotIn("error", self.page_text())
        self.assertEqual(self.download("first.ron").read_text(encoding="utf-8"), text)
        sent.unlink()
        # Only the part after the # differs, which by itself loads no page.
        self.browser.visit(f"{SITE.name}/?{query[:-5]}")
        self.expect_text("cut short or damaged")

    def test_a_long_run_leaves_the_page_answering_and_can_be_left(self) -> None:
        self.browser.visit(f"{SITE.name}/?scene=field-far-first&algo=newell&mode=fast&size=1400x1000")
        self.eventually(lambda: "– zstep" in self.browser.call("title"), "the scene to open")
        time.sleep(0.3)
        self.assertNotIn("a frame", self.page_text())
        self.browser.press("1")
        self.expect_text("a frame")
        self.expect_parameters(algo="naive")

    def test_a_browser_that_cannot_suspend_a_task_runs_it_to_its_end(self) -> None:
        added = self.browser.devtools("Page.addScriptToEvaluateOnNewDocument", source="delete WebAssembly.Suspending")
        self.addCleanup(self.browser.devtools, "Page.removeScriptToEvaluateOnNewDocument", **added)
        self.open("scene=knot&algo=raycast&step=100000")
        self.assertFalse(self.browser.script("return 'Suspending' in WebAssembly"))
        self.expect_parameters(step="100000")

    def test_bad_files_get_an_error_and_leave_the_scene(self) -> None:
        self.open(STEP_120)
        self.browser.choose_files(self.file("broken.obj", "v 0 0 0\nf 1 2 3\n"))
        self.expect_text(r"(?s)error: .*broken\.obj:2")
        self.browser.choose_files(self.file("empty.ron", ""))
        self.expect_text(r"(?s)error: .*empty\.ron")
        self.browser.press(RIGHT)
        self.expect_parameters(scene="first", step="121")


if __name__ == "__main__":
    if not (SITE / "zstep.wasm").exists():
        sys.exit("error: there is nothing to test yet: run web/build")
    unittest.main(verbosity=2)
