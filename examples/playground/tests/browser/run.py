#!/usr/bin/python3
"""Drives the playground and the library in headless Chromium.  Usage: run.py PAGE_FOLDER TESTS_FOLDER

TESTS_FOLDER has checks.js and shaders/, and gets the screenshots."""
import contextlib
import functools
import io
import json
import os
import shutil
import sys
import threading
import time
import unittest
from collections.abc import Iterator
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

PAGE, TESTS = (Path(folder).resolve() for folder in sys.argv[1:3])
QUIET = ["--headless", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
         "--disable-sync", "--no-proxy-server", "--window-size=1400,900", "--force-color-profile=srgb"]
WEBGPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader", "--enable-features=Vulkan", "--use-vulkan=swiftshader",
          "--use-angle=swiftshader"]


class Files(SimpleHTTPRequestHandler):
    def log_message(self, *_: object) -> None:
        pass


@contextlib.contextmanager
def browser(folder: Path, flags: list[str]) -> Iterator[webdriver.Chrome]:
    """At the index of the folder, which is served on localhost."""
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in QUIET + flags + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Files, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as chrome:
            chrome.set_script_timeout(100)
            chrome.get(f"http://127.0.0.1:{server.server_port}/")
            yield chrome
        server.shutdown()


def call(chrome, body, *arguments):
    """Runs the body of an async function of `args`, and raises what it throws."""
    outcome = chrome.execute_async_script(
        f"const done = arguments[arguments.length - 1]; (async (args) => {{ {body} }})(arguments)"
        ".then((value) => done({value}), (error) => done({error: String(error)}));", *arguments)
    assert "error" not in outcome, outcome["error"]
    return outcome.get("value")


def complaints(chrome):
    return [entry["message"] for entry in chrome.get_log("browser") if entry["level"] in ["WARNING", "SEVERE"]
            and "favicon" not in entry["message"]]


def eventually(fault):
    """Waits until `fault` has nothing to say."""
    deadline = time.monotonic() + 60
    while (found := fault()) and time.monotonic() < deadline:
        time.sleep(0.3)
    assert not found, found


def set_control(chrome, group, label, value):
    call(chrome, """
        const group = [...document.querySelectorAll("details")].find((it) => it.firstChild.textContent.endsWith(args[0]));
        const input = group.querySelector(`[aria-label="${args[1]}"]`);
        if (input.type === "checkbox") input.checked = args[2];
        else input.value = input.options ? [...input.options].find((it) => it.text === args[2]).value : args[2];
        input.dispatchEvent(new Event("input", {bubbles: true}));""", group, label, value)


def unit(vector):
    return vector / np.linalg.norm(vector)


def on_sphere(x, y, width, height, diffuse, emission):
    """Section 2.14.1 of the specification, for the playground's first light on its sphere, seen from (0, 0, 5)."""
    eye, light = np.array([0, 0, 5.0]), np.array([-2, 3, 3.0])
    ray = unit(np.array([2 * x + 1 - width, height - 2 * y - 1, -height / np.tan(np.radians(22.5))]))
    normal = eye + ray * (-eye @ ray - np.sqrt((eye @ ray) ** 2 - eye @ eye + 1))
    to_light = unit(light - normal)
    facing = max(normal @ to_light, 0)
    highlight = 0.8 * max(normal @ unit(to_light - ray), 0) ** 40 if facing else 0
    return 255 * np.minimum(np.array(emission) + (0.2 + facing) * np.array(diffuse) + highlight, 1)


class Playground(unittest.TestCase):
    def test_pixels_follow_the_controls_and_the_formula(self):
        with browser(PAGE, WEBGPU) as chrome:
            canvas = chrome.find_element(By.TAG_NAME, "canvas")

            def picture():
                return np.asarray(Image.open(io.BytesIO(canvas.screenshot_as_png)).convert("RGB")).astype(int)

            def back_faces():
                return ((picture() - [100, 0, 50]) * [1, 0, -1] > [0, -1, 0]).all(2).sum()

            def off_the_formula(diffuse, emission):
                found = picture()
                height, width, _ = found.shape
                # Clear of the ring and the highlight. The sphere's facets account for the tolerance.
                for x, y in [(width // 2 + dx, height // 2 + dy) for dx, dy in [(0, 15), (48, -48), (-96, 8), (32, -104)]]:
                    if abs(found[y, x] - (expected := on_sphere(x, y, width, height, diffuse, emission))).max() > 3:
                        return f"{found[y, x]} at {x}, {y}, for {expected}"

            eventually(lambda: back_faces() < 3000 and f"no back faces: {complaints(chrome)}")
            chrome.save_screenshot(str(TESTS / "playground.png"))
            set_control(chrome, "model", "GL_LIGHT_MODEL_TWO_SIDE", False)
            eventually(back_faces)

            set_control(chrome, "Surfaces", "GL_CLIP_PLANE0", False)
            set_control(chrome, "model", "glShadeModel", "GL_PHONG_WIN")
            eventually(lambda: off_the_formula([0.2, 0.45, 0.8], [0, 0, 0]))
            set_control(chrome, "GL_FRONT", "GL_AMBIENT_AND_DIFFUSE", "#993300")
            set_control(chrome, "GL_FRONT", "GL_EMISSION", "#000033")
            eventually(lambda: off_the_formula([0.6, 0.2, 0], [0, 0, 0.2]))
            source = chrome.find_element(By.ID, "source").text
            self.assertIn("glMaterialfv(GL_FRONT, GL_DIFFUSE, (GLfloat[]){0.6, 0.2, 0, 1});", source)
            self.assertIn("glShadeModel(GL_PHONG_WIN);", source)

            chrome.set_window_size(1300, 800)
            set_control(chrome, "GL_LIGHT0", "GL_SPOT_CUTOFF", 9)
            # Outside the spot there is only the scene's ambient light, and the emission.
            eventually(lambda: abs((found := picture())[len(found) // 2 + 20, found.shape[1] // 2 + 60] - [31, 10, 51]).max() > 1)
            self.assertLessEqual(abs(picture()[-2, -2] - 25.5).max(), 1)
            chrome.save_screenshot(str(TESTS / "playground-spot.png"))
            self.assertEqual(complaints(chrome), [])

    def test_without_webgpu_the_page_says_so(self):
        with browser(PAGE, ["--disable-gpu"]) as chrome:
            eventually(lambda: "needs WebGPU" not in chrome.find_element(By.ID, "notice").text)
            chrome.save_screenshot(str(TESTS / "no-webgpu.png"))


class Library(unittest.TestCase):
    def test_the_checks_hold(self):
        with browser(TESTS, WEBGPU) as chrome:
            names = call(chrome, "window.checks = await import('./checks.js'); await checks.default(); return Object.keys(checks);")
            names = sorted(set(names) - {"default", "initSync"})
            self.assertEqual(len(names), 5)
            for name in names:
                with self.subTest(name):
                    print(name, call(chrome, "return await checks[args[0]]();", name) or "")
                    self.assertEqual(complaints(chrome), [])

    def test_tint_accepts_every_kind_of_shader(self):
        files = sorted((TESTS / "shaders").glob("*.wgsl"))
        self.assertGreater(len(files), 100)
        with browser(TESTS, WEBGPU) as chrome:
            call(chrome, "window.device = await (await navigator.gpu.requestAdapter()).requestDevice();")
            said = {file.name: call(chrome, """
                const info = await device.createShaderModule({code: args[0]}).getCompilationInfo();
                return info.messages.map((it) => `${it.lineNum}: ${it.message}`);""", file.read_text()) for file in files}
            faults = {name: messages for name, messages in said.items() if messages}
            self.assertFalse(faults, json.dumps(faults, indent=1)[:3000])
            print(len(files), "shaders")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
