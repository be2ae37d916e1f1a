"""The page of pictures, in Chromium."""

import io
import os
import shutil

from PIL import Image
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

QUIET = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--no-proxy-server", "--force-color-profile=srgb"]
RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)


def test_it_shows_passes_and_its_slider_uncovers_the_reference(folder):
    folder.write("test_colours.py", """
        import os, PIL.Image, pytest
        @pytest.mark.parametrize("name", ["changes", "stays"])
        def test_it(assert_picture, name):
            assert_picture(PIL.Image.new("RGB", (8, 2), os.environ.get(name, "lime")), name)
    """)
    folder.pytest("--update-pictures", changes="red")
    folder.pytest(changes="blue", status=1)

    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in QUIET + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as chrome:
        def ends(selector):
            seen = Image.open(io.BytesIO(chrome.find_element(By.CSS_SELECTOR, selector).screenshot_as_png)).convert("RGB")
            return [seen.getpixel((x, 10)) for x in (10, seen.width - 10)]

        chrome.get((folder.path / "pictures.report.html").as_uri())
        assert ends(".passed img") == [GREEN, GREEN]
        assert ends(".slider") == [RED, BLUE]
        for key, colour in [(Keys.END, RED), (Keys.HOME, BLUE)]:
            chrome.find_element(By.CSS_SELECTOR, ".slider input").send_keys(key)
            assert ends(".slider") == [colour, colour]
        assert not chrome.get_log("browser")
