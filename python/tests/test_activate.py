"""`gouraud.activate()`, and `gouraud test` on MuJoCo."""

import os

import pytest
from PIL import Image

BALL = """
import os, mujoco
from OpenGL import GL

def draw(_=None):
    ball = f'<geom size="1" rgba="{os.environ.get("RGB", "1 0 0")} 1"/>'
    model = mujoco.MjModel.from_xml_string(f"<mujoco><worldbody>{ball}</worldbody></mujoco>")
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    with mujoco.Renderer(model, 48, 64) as renderer:
        renderer.update_scene(data)
        picture = renderer.render()
        GL.glFinish()
        return picture, GL.glGetString(GL.GL_VERSION).decode()
"""


@pytest.mark.parametrize("platform", [{}, {"MUJOCO_GL": "egl"}])
def test_mujoco_draws_here_and_in_children_of_every_kind(folder, platform):
    folder.write("ball.py", BALL)
    folder.python("""
        import multiprocessing
        if __name__ == "__main__":
            import gouraud
            gouraud.activate(gl="1.5")
            import ball
            results = [ball.draw()]
            for method in ["fork", "spawn"]:
                with multiprocessing.get_context(method).Pool(2) as pool:
                    results += pool.map(ball.draw, range(2))
            for picture, version in results:
                assert version.startswith("1.5 Gouraud") and picture[24, 32, 0] > 100 + int(picture[24, 32, 1])
            gouraud.activate(gl="1.5")
    """, **platform)


@pytest.mark.parametrize(("is_headless", "before"), [(True, []), (False, ["xvfb-run", "-a"])])
def test_pyglet_draws_with_and_without_a_display(folder, is_headless, before):
    said = folder.python(f"""
        import gouraud
        gouraud.activate()
        import pyglet
        pyglet.options["headless"] = {is_headless}
        window = pyglet.window.Window(32, 32)
        print(pyglet.gl.gl_info.get_version())
    """, *before)
    assert "2.1 Gouraud" in said


@pytest.mark.parametrize(("first", "options", "said"), [
    ("ctypes.CDLL('libOSMesa.so.8')", "", "another OpenGL is loaded already, /"),
    ("import mujoco", "", "import it after gouraud.activate()"),
    ("", "samples=3", "accepted: 1, 2, 4"),
    ("", "cpu=True", "pip install gouraud[cpu]"),
    ("", "fixed_clock=True", "gouraud run --fixed-clock"),
])
def test_a_refusal_says_why_and_changes_nothing(folder, first, options, said):
    assert said in folder.python(f"""
        import ctypes, os, gouraud
        {first}
        before = dict(os.environ)
        try:
            gouraud.activate({options})
        except gouraud.Error as error:
            print(error)
        assert dict(os.environ) == before
    """)


def test_gouraud_test_sees_what_mujoco_reads_back(folder):
    folder.write("ball.py", BALL)
    script = "import ball, PIL.Image; PIL.Image.fromarray(ball.draw()[0]).save('read.png')"
    test = [os.environ["GOURAUD_LAUNCHER"], "test", "--reference", "ball.png"]
    assert "warning" not in folder.python(script, *test, "--update", "--")
    saved, read = (Image.open(folder.path / name).convert("RGB").tobytes() for name in ["ball.png", "read.png"])
    assert saved == read
    assert "pixels differ" in folder.python(script, *test, "--", status=1, RGB="0 0 1")
