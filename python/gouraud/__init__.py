"""OpenGL 1.5 and 2.1 on Vulkan, with or without a GPU or display.

Call `activate()` before importing MuJoCo, PyOpenGL or pyglet. Under pytest, the fixture `assert_picture` tests what they draw.
"""

from ._activate import activate
from ._launcher import Error
from ._pictures import AssertPicture

__all__ = ["AssertPicture", "Error", "activate"]
