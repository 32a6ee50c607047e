"""Headless Chromium on a folder that is served from localhost, driven through chromedriver's HTTP protocol."""

import base64
import contextlib
import functools
import http.client
import http.server
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Point = tuple[int, int]

CONTROL, SHIFT, META, ENTER = "\ue009", "\ue008", "\ue03d", "\ue007"
LEFT, UP, RIGHT, END, HOME, PAGE_DOWN = "\ue012", "\ue013", "\ue014", "\ue010", "\ue011", "\ue00f"
CHROMIUM_FLAGS = [
    "--headless",
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--no-first-run",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-dev-shm-usage",
]

# The page is at rest once it has said for a few frames in a row that it has nothing to do.
AT_REST = """
    const frame = () => new Promise(requestAnimationFrame);
    return (async () => {
        for (let count = 0; count < 3; count++) {
            await frame();
            if (document.getElementById("status")?.getAttribute("aria-busy") !== "false") return false;
        }
        return true;
    })();"""
WATCH_LONG_TASKS = """
    window.longestTask = 0;
    new PerformanceObserver((tasks) => {
        longestTask = Math.max(longestTask, ...tasks.getEntries().map((task) => task.duration));
    }).observe({ type: "longtask" });"""


def call_driver(port: int, method: str, path: str, body: object = None) -> Any:
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        connection.request(method, path, None if body is None else json.dumps(body))
        response = connection.getresponse()
        value = json.load(response)["value"]
    if response.status != 200:
        raise RuntimeError(f"chromedriver refused {method} {path}: {value['message']}")
    return value


@dataclass
class Browser:
    port: int
    session: str
    origin: str
    downloads: Path

    def call(self, path: str, body: object = None) -> Any:
        return call_driver(self.port, "GET" if body is None else "POST", f"/session/{self.session}/{path}", body)

    def devtools(self, command: str, **parameters: object) -> Any:
        return self.call("goog/cdp/execute", {"cmd": command, "params": parameters})

    def script(self, source: str, *arguments: object) -> Any:
        """Runs a function body in the page, and waits for the promise that it may return."""
        return self.call("execute/sync", {"script": source, "args": arguments})

    def visit(self, path: str) -> None:
        self.call("url", {"url": f"{self.origin}/{path}"})

    def is_at_rest(self) -> bool:
        return bool(self.script(AT_REST))

    def watch_long_tasks(self) -> None:
        self.devtools("Page.addScriptToEvaluateOnNewDocument", source=WATCH_LONG_TASKS)

    def take_longest_task(self) -> float:
        """In milliseconds, since the page opened or this was last asked."""
        return float(self.script("const ms = longestTask; longestTask = 0; return ms"))

    def resize(self, width: int, height: int, density: float = 1) -> None:
        self.devtools(
            "Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=density, mobile=False
        )

    def act(self, device: str, actions: list[dict[str, object]]) -> None:
        self.call("actions", {"actions": [{"type": device, "id": device, "actions": actions}]})

    def press(self, *keys: str) -> None:
        """Presses keys together."""
        strokes = [("keyDown", key) for key in keys] + [("keyUp", key) for key in reversed(keys)]
        self.act("key", [{"type": kind, "value": key} for kind, key in strokes])

    def move(self, point: Point) -> None:
        self.act("pointer", [{"type": "pointerMove", "x": point[0], "y": point[1], "duration": 0}])

    def button(self, down: bool, number: int = 0) -> None:
        self.act("pointer", [{"type": "pointerDown" if down else "pointerUp", "button": number}])

    def click(self) -> None:
        self.act("pointer", [{"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}])

    def wheel(self, point: Point, pixels: int) -> None:
        self.act("wheel", [{"type": "scroll", "x": point[0], "y": point[1], "deltaX": 0, "deltaY": pixels}])

    def choose_files(self, *paths: Path) -> None:
        (element,) = self.call("element", {"using": "css selector", "value": "input[type=file]"}).values()
        self.call(f"element/{element}/value", {"text": "\n".join(map(str, paths))})

    def drop_files(self, *paths: Path) -> None:
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        for phase in ("dragEnter", "dragOver", "drop"):
            self.devtools("Input.dispatchDragEvent", type=phase, x=600, y=400, data=data)

    def screenshot(self) -> bytes:
        return base64.b64decode(self.call("screenshot"))

    def color_at(self, point: Point) -> tuple[int, int, int]:
        source = """
            const [png, x, y] = arguments;
            return createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))])).then((image) => {
                const context = new OffscreenCanvas(1, 1).getContext("2d");
                context.drawImage(image, -x, -y);
                return [...context.getImageData(0, 0, 1, 1).data];
            });"""
        red, green, blue, _ = self.script(source, self.call("screenshot"), *point)
        return red, green, blue

    def console_errors(self) -> list[str]:
        """Those since the last call."""
        return [entry["message"] for entry in self.call("se/log", {"type": "browser"}) if entry["level"] == "SEVERE"]


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def program(*names: str) -> str:
    found = next(filter(None, map(shutil.which, names)), None)
    return found or sys.exit(f"error: {names[0]} is not on the PATH; Debian has chromium and chromium-driver")


def announced_port(driver: "subprocess.Popen[str]") -> int:
    for line in driver.stdout or []:
        if started := re.search(r"successfully on port (\d+)", line):
            return int(started[1])
    sys.exit("error: chromedriver did not start")


@contextlib.contextmanager
def browser_on(folder: Path) -> Iterator[Browser]:
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    options = {
        "binary": program("chromium", "chromium-browser", "google-chrome"),
        "args": CHROMIUM_FLAGS + (["--no-sandbox"] if is_root else []),
    }
    with contextlib.ExitStack() as cleanup:
        downloads = Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        handler = functools.partial(QuietHandler, directory=str(folder))
        server = cleanup.enter_context(http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cleanup.callback(server.shutdown)

        command = [program("chromedriver"), "--port=0"]
        # Even a headless Chromium has no WebGL if DISPLAY names a server that it cannot reach.
        environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
        driver = cleanup.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment))
        cleanup.callback(driver.terminate)
        port = announced_port(driver)
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "ALL"}}
        session = call_driver(port, "POST", "/session", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]
        cleanup.callback(call_driver, port, "DELETE", f"/session/{session}")

        browser = Browser(port, session, f"http://127.0.0.1:{server.server_port}", downloads)
        browser.devtools("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(downloads))
        yield browser
