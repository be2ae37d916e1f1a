"""The sections that run programs which know nothing of Gouraud."""
import re
import statistics
import sys

import numpy as np
from PIL import Image

from harness import HERE, MOST_OFF, Bench, Gl, head, row, share_off

SAVERS = (HERE / "savers.txt").read_text().partition("\n")[2].split()


def saver(name: str, size: str) -> list[str]:
    return [f"/usr/libexec/xscreensaver/{name}", "-window", "-geometry", size, "-delay", "0"]


def frames(bench: Bench, gl: Gl, command: list[str], count: int, *variables: str) -> list[float]:
    """The first frame's milliseconds, the frames a second, and the slowest later frame's milliseconds."""
    shim = bench.build("frame_times.c", "-shared", "-fPIC", "-lGL", "-lEGL")
    said = gl.run(["env", f"LD_PRELOAD={shim}", f"FRAMES={count}", *variables, *command])
    return list(map(float, re.findall(r"^frames (\S+) (\S+) (\S+)", said, re.MULTILINE)[0]))


def programs(bench: Bench) -> None:
    head("Program", "GL", "A frame, ms", "First frame, ms", "Slowest later frame, ms", "Mesa / this GL")
    cases = [("glxgears", ["glxgears"], 3000), *[(name, saver(name, "640x480"), 200) for name in ["klein", "geodesicgears"]]]
    for name, command, count in cases:
        gls = [bench.ours, bench.mesa, bench.zink]
        rounds = [[frames(bench, gl, command, count) for gl in gls] for _ in range(bench.rounds)]
        medians = [[statistics.median(column) for column in zip(*figures)] for figures in zip(*rounds)]
        for gl, (first, rate, slowest) in zip(gls, medians):
            row(name, gl.name, f"{1e3 / rate:.2f}", f"{first:.0f}", f"{slowest:.0f}", f"{rate / medians[1][1]:.2f}")


def mujoco(bench: Bench) -> None:
    def ms(gl: Gl, kind: str) -> float:
        said = gl.run([bench.python, str(HERE / "mujoco_frames.py"), kind, f"{bench.folder}/{gl.name}.npy"])
        return float(said.split()[-1])

    head("MuJoCo", "Gouraud, ms", "Mesa, ms", "Mesa / Gouraud")
    for kind in ["colour", "depth", "segments"]:
        pairs = [(ms(bench.ours, kind), ms(bench.mesa, kind)) for _ in range(bench.rounds)]
        if (off := share_off(*(np.load(f"{bench.folder}/{gl.name}.npy") for gl in [bench.ours, bench.mesa]))) > MOST_OFF:
            sys.exit(f"MuJoCo's {kind}: {off:.0%} of the drawn pixels differ from Mesa's")
        ours, mesa = sorted(pairs, key=lambda pair: pair[1] / pair[0])[(bench.rounds - 1) // 2]
        row(kind, f"{ours:.1f}", f"{mesa:.1f}", f"{mesa / ours:.2f}")


def likeness(bench: Bench) -> None:
    def pictures(command: list[str]) -> list[np.ndarray]:
        # Offered a later version, some programs would draw another picture.
        for gl in [bench.ours, bench.mesa.given("MESA_GL_VERSION_OVERRIDE=2.1", "MESA_GLSL_VERSION_OVERRIDE=120")]:
            frames(bench, gl, command, 20, f"PICTURE={bench.folder}/{gl.name}.ppm")
        return [np.array(Image.open(f"{bench.folder}/{gl.name}.ppm")) for gl in [bench.ours, bench.mesa]]

    head("The 20th frame of", "Beside Mesa's")
    row("glxgears", f"{np.not_equal(*pictures(['glxgears'])).sum()} bytes differ")
    shares = {name: share_off(*pictures(saver(name, "320x240"))) for name in SAVERS}
    unlike = {name: off for name, off in shares.items() if off > MOST_OFF}
    row(f"{len(shares)} xscreensaver programs", f"{len(shares) - len(unlike)} agree")
    for name, off in unlike.items():
        row(name, f"{off:.0%} off")
