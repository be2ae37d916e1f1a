"""Renders falling bodies with MuJoCo. Usage: mujoco_frames.py colour|depth|segments FILE

Saves the last frame as colours, and prints the renderer and the milliseconds of a frame."""
import os
import sys
import time

os.environ["MUJOCO_GL"] = os.environ.get("GLCTX", "osmesa")
import mujoco
import numpy as np
from OpenGL import GL

WARM_UP, TIMED = 10, 60
SHAPES = ["sphere", "box", "capsule", "cylinder"]
BODIES = "".join(
    f'<body pos="{i % 4 * .4 - .6} {i // 4 * .4 - .4} {.3 + i * .03}" euler="{i * 20} 30 0"><freejoint/>'
    f'<geom type="{SHAPES[i % 4]}" size=".1 .1 .1" rgba="{i / 12} .5 {1 - i / 12} 1"/></body>'
    for i in range(12)
)
model = mujoco.MjModel.from_xml_string(f"""<mujoco>
  <asset>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".5 .5 .6" width="256" height="256"/>
    <material name="floor" texture="tiles" texrepeat="2 2" reflectance=".2"/>
  </asset>
  <worldbody><light pos="1 -1 3" dir="-.3 .3 -1"/><geom type="plane" size="1 1 .1" material="floor"/>{BODIES}</worldbody>
</mujoco>""")
data = mujoco.MjData(model)
kind, file = sys.argv[1:]
with mujoco.Renderer(model, 480, 640) as renderer:
    if kind == "depth":
        renderer.enable_depth_rendering()
    if kind == "segments":
        renderer.enable_segmentation_rendering()
    for frame in range(WARM_UP + TIMED):
        if frame == WARM_UP:
            start = time.monotonic()
        mujoco.mj_step(model, data)
        renderer.update_scene(data)
        picture = renderer.render()
    print(GL.glGetString(GL.GL_RENDERER), (time.monotonic() - start) / TIMED * 1e3)
if kind != "colour":
    # A shade for each two centimetres, or a tenth of all shades for each body.
    picture = np.minimum(picture, 5)[..., None] * 50 if kind == "depth" else picture[..., :1] * 25 % 256
np.save(file, picture.astype(np.uint8))
