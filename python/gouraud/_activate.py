"""Leads a running interpreter, and the processes that it starts, to Gouraud."""

from __future__ import annotations

import ctypes
import os
import sys
from pathlib import Path

from ._launcher import Error, ask

#: Set by the pytest plug-in.
is_under_pytest = False


def activate(
    *,
    gl: str | float | None = None,
    debug: bool = False,
    per_pixel: bool = False,
    samples: int | None = None,
    anisotropy: int | None = None,
    cpu: bool = False,
    screenshot: str | os.PathLike[str] | None = None,
    frame: int | None = None,
    fixed_clock: bool = False,
    repeatable: bool | None = None,
) -> None:
    """Makes MuJoCo, PyOpenGL and pyglet draw on Gouraud, here and in child processes. Call it before importing them.

    The options are those of `gouraud run`. `repeatable` keeps to the one general shader, so that the same calls give the
    same bytes; it is on under pytest. `fixed_clock` works only where the process was started with it.

    Raises `gouraud.Error`, and changes nothing, if an option is wrong or another OpenGL is loaded already.
    """
    maps = Path("/proc/self/maps").read_bytes()
    if fixed_clock and b"/libgouraud_clock.so" not in maps:
        raise Error("a running process cannot change its clock; start it with `gouraud run --fixed-clock -- python ...`")
    switches = {"debug": debug, "per-pixel": per_pixel, "cpu": cpu}
    values = {"gl": gl, "samples": samples, "anisotropy": anisotropy, "screenshot": screenshot, "frame": frame}
    options = [f"--{name}" for name, is_on in switches.items() if is_on]
    options += [f"--{name}={value}" for name, value in values.items() if value is not None]
    answer = ask(["activate", *options], maps)

    variables = {name: None if value is None else os.fsdecode(bytes(value)) for name, value in answer["variables"].items()}
    if "MUJOCO_GL" in variables and "mujoco" in sys.modules:
        raise Error("mujoco has chosen to draw in a window, and there is no display; import it after gouraud.activate()")
    if not ctypes.CDLL(os.fsdecode(bytes(answer["driver"]))).gouraud_claim_library_names():
        raise Error("another copy of Gouraud's driver, or another OpenGL, is loaded already")
    if repeatable is not None or is_under_pytest:
        variables["GOURAUD_REPEATABLE"] = None if repeatable is False else "1"
    for name, value in variables.items():
        if value is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = value
