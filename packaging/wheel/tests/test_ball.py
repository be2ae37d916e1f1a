"""A user's render test, which `../test` runs from the installed wheels."""

import os

import gouraud
import pytest

gouraud.activate()
import mujoco

SCENE = f"""<mujoco><worldbody>
    <light pos="1 -1 3" dir="-1 1 -3"/> <camera pos="0 -3 2" xyaxes="1 0 0 0 2 3"/> <geom type="plane" size="2 2 .1"/>
    <geom size=".4" pos="{os.environ.get("X", "0")} 0 .4" rgba="{os.environ.get("RGB", "1 0 0")} 1"/>
</worldbody></mujoco>"""


@pytest.mark.parametrize("kind", ["colour", "depth", "segmentation"])
def test_ball(assert_picture, kind):
    model = mujoco.MjModel.from_xml_string(SCENE)
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    with mujoco.Renderer(model, 120, 160) as renderer:
        if kind != "colour":
            getattr(renderer, f"enable_{kind}_rendering")()
        renderer.update_scene(data, camera=0)
        assert_picture(renderer.render(), kind)
