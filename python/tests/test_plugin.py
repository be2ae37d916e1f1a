"""The fixture `assert_picture`."""

import runpy

import numpy as np
import pytest
from PIL import Image

IMAGES = """
import os, numpy as np, PIL.Image, pytest
ramp = np.arange(24).reshape(4, 6)
IMAGES = {
    "colour": np.dstack([ramp, 2 * ramp, 3 * ramp]).astype("uint8"),
    "depth": np.where(ramp == 5, np.nan, 1 + ramp / 3).astype(">f4")[::-1],
    "labels": np.dstack([ramp - 1, ramp + 2**60]),
}

@pytest.mark.parametrize("kind", IMAGES)
def test_it(assert_picture, kind):
    image = IMAGES[kind].copy()
    image[1, 2] += np.array(float(os.environ.get(kind, 0))).astype(image.dtype)
    assert_picture(image, f"in/{kind}", **eval(os.environ.get("OPTIONS", "{}")))

def test_pil(assert_picture):
    assert_picture(PIL.Image.fromarray(IMAGES["colour"]), "pil.png")
"""


@pytest.fixture
def stored(folder):
    folder.write("test_images.py", IMAGES)
    assert "4 passed" in folder.pytest("--update-pictures")
    return folder


def test_references_are_made_on_request_and_lose_nothing(folder):
    folder.write("test_images.py", IMAGES)
    assert "run again with --update-pictures" in folder.pytest(status=1)
    changed = folder.pytest("--update-pictures", "-n2").split("references changed: ")[1].splitlines()[0]
    assert [name.rsplit("/")[-1] for name in changed.split(", ")] == ["colour.png", "depth.npy", "labels.npy", "pil.png"]
    assert "references changed: none" in folder.pytest("--update-pictures")
    given = runpy.run_path(str(folder.path / "test_images.py"))
    pictures = folder.path / "pictures"
    assert sorted(file.name for file in pictures.rglob("*.*")) == ["colour.png", "depth.npy", "labels.npy", "pil.png"]
    for kind in ["depth", "labels"]:
        assert np.array_equal(np.load(pictures / f"in/{kind}.npy"), given["IMAGES"][kind], equal_nan=True)
    for file in ["in/colour.png", "pil.png"]:
        assert np.array_equal(Image.open(pictures / file).convert("RGB"), given["IMAGES"]["colour"])


def test_one_wrong_pixel_of_each_kind_fails_with_its_picture_under_xdist(stored):
    said = stored.pytest("-n2", status=1, colour="3", depth="0.001", labels="1")
    assert "1 passed, 3 differed, 0 could not" in said
    assert f"(2, 1), which is [8, {2**60 + 9}] and should be [7, {2**60 + 8}]" in said
    for kind in ["colour", "depth", "labels"]:
        marked = np.asarray(Image.open(stored.path / f"pictures/in/{kind}.diff.png"))
        assert np.argwhere(marked[..., 0] > marked[..., 1]).tolist() == [[1, 2]]
    assert (stored.path / "pictures.report.html").read_text().count('class="slider"') == 3
    stored.pytest(colour="2", depth="0.000001")
    assert not list(stored.path.rglob("*.diff.png")) and not list(stored.path.rglob("*.actual.*"))


@pytest.mark.parametrize(("options", "status"), [
    ("dict(tolerance=3)", 0), ("dict(tolerance=2)", 1), ("dict(share=0.05)", 0), ("dict(share=0.04)", 1),
    ("dict(masks=[(2, 1, 1, 1)])", 0), ("dict(masks=[(3, 0, 99, 99)])", 1), ("dict(masks=[(0, 0, 6, 4)])", 1),
])
def test_tolerance_share_and_masks_hold_for_every_kind(stored, options, status):
    said = stored.pytest(status=status, colour="3", depth="2.5", labels="3", OPTIONS=options)
    assert ("3 failed" if status else "4 passed") in said


def test_mistakes_are_named(folder):
    folder.write("test_mistakes.py", """
        import numpy as np, pytest, gouraud
        def test_it(assert_picture):
            for image, name, error, words in [
                (np.zeros(5), "a", gouraud.Error, "its shape"), (np.zeros((0, 5)), "a", gouraud.Error, "its shape"),
                (None, "a", TypeError, "NoneType"), (np.eye(2), "../a", ValueError, "the name"),
            ]:
                with pytest.raises(error, match=words):
                    assert_picture(image, name)
            with pytest.warns(match="all one value, 0"):
                assert_picture(np.zeros((2, 2)), "blank")
    """)
    folder.pytest("--update-pictures")


def test_no_page_says_that_a_broken_run_passed(stored):
    page = stored.path / "pictures.report.html"
    assert "4 passed, 0 differed, 0 could not" in page.read_text()
    stored.write("test_last.py", "def test_it(): raise KeyboardInterrupt")
    stored.pytest(status=2)
    assert "1 could not be compared" in page.read_text()
    stored.write("test_last.py", "import os; os._exit(9)")
    stored.pytest(status=9)
    assert not page.exists()
