#!/usr/bin/python3
"""Measures Gouraud beside Mesa and Zink in one run, and prints Markdown tables.

A ratio between two GLs is Mesa's time over the other's, so more than 1 is faster than Mesa."""
import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import HERE, Bench, Gl, head, row
from real_programs import likeness, mujoco, programs

WORKLOADS = """immediate arrays buffers edits lights8 wire materials objects churn cold fill sprites lightmaps mirrors tiny
    level streamed states video"""
CLIFFS = "band tinted_band copies probes rows flushes picking resolves depth_blits depth_reads queries"
OPTIONS = {"--per-pixel": "GOURAUD_PER_PIXEL=1", "--samples 4": "GOURAUD_SAMPLES=4", "--anisotropy 16": "GOURAUD_ANISOTROPY=16"}


def workloads(bench: Bench) -> None:
    head("Workload", "Gouraud, ms", "Mesa, ms", "Mesa / Gouraud")
    for workload in WORKLOADS.split():
        ours, mesa = bench.paired(bench.ours, bench.mesa, workload)
        bench.check_pictures(workload)
        row(workload, f"{ours.ms:.1f}", f"{mesa.ms:.1f}", f"{mesa.ms / ours.ms:.2f}")


def front_end(bench: Bench) -> None:
    head("Front end alone", "Gouraud, ms", "Mesa, ms", "Mesa / Gouraud", "Gouraud's allocations a frame")
    noop = bench.ours.given("GLCTX=egl", "WGPU_BACKEND=noop", "WGPU_NOOP_BACKEND=1", renderer="noop")
    # Mesa's noop driver dies on `edits`. The others measure the rasteriser or its compiler.
    for workload in [name for name in WORKLOADS.split() if name not in ["edits", "cold", "fill", "mirrors"]]:
        ours, mesa = bench.paired(noop, bench.mesa.given("GLCTX=egl", "GALLIUM_NOOP=true", renderer="noop"), workload)
        row(workload, f"{ours.ms:.2f}", f"{mesa.ms:.2f}", f"{mesa.ms / ours.ms:.2f}", f"{ours.allocations:.0f}")


def cliffs(bench: Bench) -> None:
    head("Habit", "Gouraud, CPU ms", "Mesa, CPU ms", "Mesa / Gouraud")
    for workload in CLIFFS.split():
        ours, mesa = bench.paired(bench.ours, bench.mesa, workload)
        bench.check_pictures(workload)
        row(workload, f"{ours.cpu_ms:.1f}", f"{mesa.cpu_ms:.1f}", f"{mesa.cpu_ms / ours.cpu_ms:.2f}")


def options(bench: Bench) -> None:
    head("Frame time grows by", *[f"`{option}`" for option in OPTIONS])
    in_window = bench.ours.given("GLCTX=glx")
    for workload in ["immediate", "lights8", "fill", "ground"]:
        pairs = [bench.paired(in_window, in_window.given(variable), workload) for variable in OPTIONS.values()]
        row(workload, *[f"{on.ms / off.ms:.1f}" for off, on in pairs])


def start_up(bench: Bench) -> None:
    def seconds(gl: Gl) -> float:
        start = time.monotonic()
        bench.sample(gl, "first")
        return time.monotonic() - start

    head("Process start to first lit pixel, and exit", "Seconds", "Mesa / this GL")
    bench.build("workloads.c")
    gls = [bench.ours, bench.mesa, bench.zink.given("GLCTX=glx")]
    medians = [statistics.median(seconds(gl) for _ in range(5)) for gl in gls]
    for gl, median in zip(gls, medians):
        row(gl.name, f"{median:.2f}", f"{medians[1] / median:.2f}")


def scaling(bench: Bench) -> None:
    head("Ten times the", "Gouraud's time grows by", "Mesa's")
    for what, workload in [("vertices", "immediate"), ("objects", "objects"), ("lines", "wire"), ("sprites", "sprites")]:
        times = [[bench.sample(gl, workload, repeats, "9").ms for repeats in ["1", "10"]] for gl in [bench.ours, bench.mesa]]
        row(what, *[f"{large / small:.1f}" for small, large in times])
    head("Resident memory, MB", "At frame 1,000", "At frame 10,000")
    for gl in [bench.ours, bench.mesa]:
        sample = bench.sample(gl, "turnover", "1", "10000")
        row(gl.name, f"{sample.early_kb / 1024:.1f}", f"{sample.late_kb / 1024:.1f}")


SECTIONS: dict[str, Callable[[Bench], None]] = {
    section.__name__: section
    for section in [workloads, front_end, cliffs, options, programs, mujoco, likeness, start_up, scaling]
}

# That build of Mesa has no Zink, and no OpenGL ES, without which xscreensaver does not start.
ON_CURRENT_MESA = ["workloads", "cliffs", "mujoco", "scaling"]


def current_mesa() -> dict[str, str]:
    """The variables that put both sides on Mesa 26: its lavapipe under Gouraud, and its llvmpipe as the peer."""
    driver = subprocess.check_output([HERE.parent / "scripts/with-current-mesa", "printenv", "VK_ICD_FILENAMES"], text=True)
    prefix = Path(driver.strip()).parents[3]
    # It has no OSMesa.
    return {"VK_ICD_FILENAMES": driver.strip(), "LD_LIBRARY_PATH": f"{prefix}/lib", "GLCTX": "egl"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher", help="the gouraud executable")
    parser.add_argument("sections", nargs="*", help="of: " + ", ".join(SECTIONS))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--python", default=sys.executable, help="one that has MuJoCo")
    parser.add_argument("--current-mesa", action="store_true", help="run both sides on Mesa 26, not the system's")
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")

    variables = current_mesa() if args.current_mesa else {}
    options = "-displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -noreset".split()
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        try:
            assert server.stdout
            os.environ.update(DISPLAY=":" + server.stdout.readline().strip(), MESA_SHADER_CACHE_DISABLE="true")
            os.environ.update(variables, HOME=folder, XDG_CACHE_HOME=folder)
            os.environ.setdefault("XDG_RUNTIME_DIR", folder)
            mesa = Gl("Mesa", ["env", "LIBGL_ALWAYS_SOFTWARE=1"], "llvmpipe")
            zink = Gl("Zink", [*mesa.prefix, "GALLIUM_DRIVER=zink", "MESA_LOADER_DRIVER_OVERRIDE=zink"], "zink")
            ours = Gl("Gouraud", [args.launcher, "run", "--"], "gouraud")
            bench = Bench(ours, mesa, zink, folder, args.rounds, args.python)
            for section in args.sections or (ON_CURRENT_MESA if args.current_mesa else SECTIONS):
                SECTIONS[section](bench)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
