"""How the benchmarks run a program on each GL, compare its pictures and print their tables."""
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
SIDE = 512
# Two pictures agree if at most this share of their drawn pixels is off.
MOST_OFF = 0.03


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
    python: str

    def build(self, source: str, *flags: str) -> str:
        out = Path(self.folder, source).with_suffix("")
        if not out.exists():
            subprocess.run(["cc", "-O2", HERE / source, "-o", out, *flags, "-lm", "-ldl", "-lX11"], check=True)
        return str(out)

    def sample(self, gl: Gl, *arguments: str) -> Sample:
        said = gl.given(f"PICTURE={self.folder}/{gl.name}").run([self.build("workloads.c"), *arguments])
        return Sample(*map(float, said.split()[-5:]))

    def check_pictures(self, workload: str) -> None:
        """Those of the last samples."""
        ours, mesa = (np.fromfile(f"{self.folder}/{gl.name}", np.uint8).reshape(SIDE, SIDE, 4)[..., :3]
                      for gl in [self.ours, self.mesa])
        if (off := share_off(ours, mesa)) > MOST_OFF:
            sys.exit(f"{workload}: {off:.0%} of the drawn pixels differ from Mesa's")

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


def share_off(ours: np.ndarray, mesa: np.ndarray) -> float:
    """A pixel is off if the other picture has none within one step and 8/255. It is drawn if it is unlike the corner."""

    def unmatched(picture: np.ndarray, other: np.ndarray) -> np.ndarray:
        height, width, _ = other.shape
        padded = np.pad(other.astype(int), ((1, 1), (1, 1), (0, 0)), "edge")
        return np.min([abs(picture - padded[y:y + height, x:x + width]).max(2) for y in range(3) for x in range(3)], 0) > 8

    drawn = (mesa != mesa[0, 0]).any(2).sum()
    return (unmatched(ours, mesa) | unmatched(mesa, ours)).sum() / max(drawn, 1)
