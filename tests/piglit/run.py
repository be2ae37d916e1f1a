#!/usr/bin/python3
"""Runs piglit's tests of GL 1.0 to 1.5 and of Gouraud's extensions, from Debian's package.

A failure that known-failures.txt does not list is an error, and so is a listed test that does not fail.
A skipped test needs something that Gouraud lacks. Those in passes.txt must pass: it is an error if one skips, or is
no longer run because its extension has gone."""
import argparse
import ast
import gzip
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

KNOWN_FAILURES = Path(__file__).with_name("known-failures.txt")
PASSES = Path(__file__).with_name("passes.txt")


def output(command: list[str]) -> str:
    """What the command printed, and "exit status" if that was not 0."""
    done = subprocess.run(["timeout", "-k", "2", "120", *command], stdin=subprocess.DEVNULL, capture_output=True)
    return (done.stdout + done.stderr).decode(errors="replace") + ("exit status" if done.returncode else "")


def commands(root: Path, extensions: set[str]) -> list[list[str]]:
    found: list[list[str]] = []
    for test in ElementTree.parse(gzip.open(root / "tests/opengl.xml.gz")).getroot():
        family, group, *_ = [*test.get("name", "").split("@"), ""]
        option = test.find("option[@name='command']")
        if family == "spec" and (group.startswith("!opengl 1.") or group in extensions) and option is not None:
            found.append(ast.literal_eval(option.get("value", "")))
    return sorted(map(list, set(map(tuple, found))))


def result(said: str) -> str:
    found = re.findall(r'PIGLIT: \{"result": "(\w+)"', said)
    return "crash" if not found or found[-1] == "pass" and "exit status" in said else found[-1]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher", help="the gouraud executable")
    parser.add_argument("pattern", nargs="?", default="", help="run only the commands that match this expression")
    parser.add_argument("--verbose", action="store_true", help="print every result")
    parser.add_argument("--record", action="store_true", help="add the tests that pass to passes.txt")
    args = parser.parse_args()
    launch = [args.launcher, "run", "--"]
    files = subprocess.check_output(["dpkg", "-L", "piglit"], text=True).splitlines()
    root = next(Path(path).parent for path in files if path.endswith("/piglit/tests"))
    os.environ.update(PIGLIT_PLATFORM="glx", PIGLIT_SOURCE_DIR=str(root))
    known = {line for line in KNOWN_FAILURES.read_text().splitlines() if line and not line.startswith("#")}

    recorded, passed = set(PASSES.read_text().splitlines()), set[str]()

    about = output([*launch, "glxinfo"])
    if "renderer string: Gouraud" not in about:
        sys.exit(f"glxinfo does not report Gouraud:\n{about}")
    extensions = {name.lower() for name in re.findall(r"\bGL_(\w+)", about)}
    counts: Counter[str] = Counter()
    # One at a time: overlapping windows spoil reads of the front buffer.
    for program, *arguments in commands(root, extensions):
        name = " ".join([program, *arguments]).strip()
        if not re.search(args.pattern, name):
            continue
        if f"not run: {name}" in known or not (root / "bin" / program).exists():
            counts["not run"] += 1
            continue
        outcome = result(output([*launch, str(root / "bin" / program), *arguments, "-auto"]))
        if outcome == "pass":
            passed.add(name)
        as_expected = (outcome not in ("pass", "skip")) == (name in known)
        counts[("known failure" if name in known else outcome) if as_expected else "unexpected"] += 1
        if args.verbose or not as_expected:
            print(f"{'' if as_expected else 'unexpected '}{outcome}: {name}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    lost = sorted(name for name in recorded - passed if re.search(args.pattern, name))
    for name in lost:
        print(f"no longer passes: {name}")
    if args.record:
        PASSES.write_text("".join(f"{name}\n" for name in sorted(recorded | passed)))
    elif passed - recorded:
        print(f"{len(passed - recorded)} passes are not in {PASSES.name}; `make piglit RECORD=1` adds them")
    return bool(counts) and not counts["unexpected"] and not lost


if __name__ == "__main__":
    options = "-displayfd 1 -screen 0 1280x1024x24 -nolisten tcp -noreset".split()
    server = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        assert server.stdout
        os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
        os.environ.setdefault("XDG_RUNTIME_DIR", tempfile.gettempdir())
        sys.exit(not main())
    finally:
        server.terminate()
