"""Renders two spot lights with MuJoCo. It needs `pip install mujoco pillow`.

    gouraud run [--per-pixel] -- python spots.py OUT.png
"""
import sys

import mujoco
from PIL import Image

model = mujoco.MjModel.from_xml_string("""<mujoco>
  <visual><headlight ambient=".15 .15 .18" diffuse=".1 .1 .1" specular="0 0 0"/><quality numslices="20" numstacks="10"/></visual>
  <asset><material name="gloss" specular="1" shininess="1" rgba=".8 .15 .1 1"/></asset>
  <worldbody>
    <camera name="view" pos="0 -2.5 1.8" xyaxes="1 0 0 0 .55 .83" fovy="35"/>
    <light pos=".6 -1.5 2" dir="-.5 .75 -1" cutoff="13" exponent="0" diffuse=".9 .8 .6" specular="1 1 1"/>
    <light pos=".9 0 2" dir="-.15 0 -1" cutoff="13" exponent="0" diffuse=".2 .4 .9"/>
    <geom type="plane" size="4 4 .25" rgba=".8 .8 .8 1"/>
    <geom type="sphere" pos="-.3 -.1 .3" size=".3" material="gloss"/>
  </worldbody>
</mujoco>""")
data = mujoco.MjData(model)
mujoco.mj_forward(model, data)
with mujoco.Renderer(model, 260, 400) as renderer:
    renderer.update_scene(data, "view")
    Image.fromarray(renderer.render()).save(sys.argv[1])
