#!/usr/bin/python3
"""Measures Gouraud beside Mesa and Zink in one run, and prints Markdown tables."""
import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
WORKLOADS = "immediate arrays buffers edits lights8 wire materials objects churn cold fill sprites lightmaps mirrors tiny"
CLIFFS = "band tinted_band copies probes rows flushes picking"
SIDE = 512
SAVERS = "/usr/libexec/xscreensaver"
IN_WINDOW = ["-window", "-geometry", "640x480", "-delay", "0"]
# None of these opens a socket or starts a helper.
PROGRAMS = {
    "glxgears": (["glxgears"], 3000),
    "klein": ([f"{SAVERS}/klein", *IN_WINDOW], 200),
    "geodesicgears": ([f"{SAVERS}/geodesicgears", *IN_WINDOW], 200),
}


@dataclass
class Gl:
    """A way to run a program, and a word of the GL_RENDERER that it must then report."""

    name: str
    prefix: list[str]
    renderer: str

    def given(self, *variables: str, renderer: str | None = None) -> "Gl":
        return Gl(self.name, ["env", *variables, *self.prefix], self.renderer if renderer is None else renderer)

    def run(self, command: list[str]) -> str:
        done = subprocess.run(["timeout", "-k", "2", "900", *self.prefix, *command], capture_output=True, text=True)
        if done.returncode or self.renderer not in done.stdout.lower():
            sys.exit(f"{command} failed on {self.name}: {(done.stdout + done.stderr)[-500:]}")
        return done.stdout


@dataclass(order=True)
class Sample:
    ms: float
    cpu_ms: float
    allocations: float
    early_kb: float
    late_kb: float


@dataclass
class Bench:
    ours: Gl
    mesa: Gl
    zink: Gl
    folder: str
    rounds: int

    def build(self, source: str, *flags: str) -> str:
        out = Path(self.folder, source).with_suffix("")
        if not out.exists():
            subprocess.run(["cc", "-O2", HERE / source, "-o", out, *flags, "-lm", "-ldl", "-lX11"], check=True)
        return str(out)

    def sample(self, gl: Gl, *arguments: str) -> Sample:
        said = gl.given(f"PICTURE={self.folder}/{gl.name}").run([self.build("workloads.c"), *arguments])
        return Sample(*map(float, said.split()[-5:]))

    def check_pictures(self, workload: str) -> None:
        """All but 3% of the last samples' drawn pixels must have a neighbour within 8/255 in the other picture."""
        ours, mesa = (np.fromfile(f"{self.folder}/{gl.name}", np.uint8).reshape(SIDE, SIDE, 4)[..., :3].astype(int)
                      for gl in [self.ours, self.mesa])

        def unmatched(picture: np.ndarray, other: np.ndarray) -> np.ndarray:
            shifted = [np.roll(other, (y, x), (0, 1)) for y in [-1, 0, 1] for x in [-1, 0, 1]]
            return np.min([abs(picture - each).max(2) for each in shifted], 0) > 8

        off, drawn = (unmatched(ours, mesa) | unmatched(mesa, ours)).sum(), (ours | mesa).any(2).sum()
        if off > 0.03 * drawn:
            sys.exit(f"{workload}: {off} of {drawn} drawn pixels differ from Mesa's")

    def paired(self, ours: Gl, peer: Gl, workload: str) -> tuple[Sample, Sample]:
        """The round with the median ratio. The two take turns, so that both meet the same noise."""
        rounds = 1 if workload == "cold" else self.rounds
        pairs = [(self.sample(ours, workload), self.sample(peer, workload)) for _ in range(rounds)]
        return sorted(pairs, key=lambda pair: pair[1].ms / pair[0].ms)[(rounds - 1) // 2]


def head(*columns: str) -> None:
    print()
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def workloads(bench: Bench) -> None:
    head("Workload", "Gouraud, ms", "Mesa, ms", "Mesa / Gouraud")
    for workload in WORKLOADS.split():
        ours, mesa = bench.paired(bench.ours, bench.mesa, workload)
        bench.check_pictures(workload)
        row(workload, f"{ours.ms:.1f}", f"{mesa.ms:.1f}", f"{mesa.ms / ours.ms:.2f}")


def front_end(bench: Bench) -> None:
    head("Front end alone", "Gouraud, ms", "Mesa, ms", "Gouraud's allocations a frame")
    noop = bench.ours.given("GLCTX=egl", "WGPU_BACKEND=noop", "WGPU_NOOP_BACKEND=1", renderer="noop")
    for workload in [name for name in WORKLOADS.split() if name not in ["cold", "fill", "mirrors"]]:
        ours, mesa = bench.paired(noop, bench.mesa.given("GLCTX=egl", "GALLIUM_NOOP=true", renderer="noop"), workload)
        row(workload, f"{ours.ms:.2f}", f"{mesa.ms:.2f}", f"{ours.allocations:.0f}")


def cliffs(bench: Bench) -> None:
    head("Habit", "Gouraud, CPU ms", "Mesa, CPU ms", "Gouraud / Mesa")
    for workload in CLIFFS.split():
        ours, mesa = bench.paired(bench.ours, bench.mesa, workload)
        bench.check_pictures(workload)
        row(workload, f"{ours.cpu_ms:.1f}", f"{mesa.cpu_ms:.1f}", f"{ours.cpu_ms / mesa.cpu_ms:.1f}")


def programs(bench: Bench) -> None:
    head("Program", "GL", "Frames a second", "First frame, ms", "Slowest later frame, ms")
    shim = bench.build("frame_times.c", "-shared", "-fPIC", "-lGL", "-lEGL")
    for name, (command, frames) in PROGRAMS.items():
        for gl in [bench.ours, bench.mesa, bench.zink]:
            said = [gl.run(["env", f"LD_PRELOAD={shim}", f"FRAMES={frames}", *command]) for _ in range(bench.rounds)]
            figures = [re.findall(r"^frames (\S+) (\S+) (\S+)", text, re.MULTILINE)[0] for text in said]
            first, rate, slowest = (f"{statistics.median(map(float, column)):.0f}" for column in zip(*figures))
            row(name, gl.name, rate, first, slowest)


def start_up(bench: Bench) -> None:
    def seconds(gl: Gl) -> float:
        start = time.monotonic()
        bench.sample(gl, "first")
        return time.monotonic() - start

    head("Process start to first lit pixel, and exit", "Seconds")
    bench.build("workloads.c")
    for gl in [bench.ours, bench.mesa, bench.zink.given("GLCTX=glx")]:
        row(gl.name, f"{statistics.median(seconds(gl) for _ in range(5)):.2f}")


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
    section.__name__: section for section in [workloads, front_end, cliffs, programs, start_up, scaling]
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher", help="the gouraud executable")
    parser.add_argument("sections", nargs="*", default=list(SECTIONS), help="of: " + ", ".join(SECTIONS))
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    if unknown := set(args.sections) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(unknown)}")

    options = "-displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -noreset".split()
    with tempfile.TemporaryDirectory() as folder:
        server = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        try:
            assert server.stdout
            os.environ.update(DISPLAY=":" + server.stdout.readline().strip(), MESA_SHADER_CACHE_DISABLE="true")
            os.environ.setdefault("XDG_RUNTIME_DIR", folder)
            mesa = Gl("Mesa", ["env", "LIBGL_ALWAYS_SOFTWARE=1"], "llvmpipe")
            zink = Gl("Zink", [*mesa.prefix, "GALLIUM_DRIVER=zink", "MESA_LOADER_DRIVER_OVERRIDE=zink"], "zink")
            bench = Bench(Gl("Gouraud", [args.launcher, "run", "--"], "gouraud"), mesa, zink, folder, args.rounds)
            for section in args.sections:
                SECTIONS[section](bench)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
