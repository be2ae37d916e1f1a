#!/usr/bin/python3
"""Runs piglit's tests of GL 1.0 to 2.1, GLSL 1.10 and 1.20 and Gouraud's extensions, from Debian's package.

A failure that known-failures.txt does not list is an error, and so is a listed test that does not fail.
So is a test in passes.txt that no longer passes. A skipped test needs a version or an extension that Gouraud lacks."""
import argparse
import ast
import gzip
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

KNOWN_FAILURES = Path(__file__).with_name("known-failures.txt")
PASSES = Path(__file__).with_name("passes.txt")


def output(command: list[str], **variables: str) -> str:
    """What the command printed, and "exit status" if that was not 0."""
    limited, environment = ["timeout", "-k", "2", "120", *command], os.environ | variables
    done = subprocess.run(limited, stdin=subprocess.DEVNULL, capture_output=True, check=False, env=environment)
    return (done.stdout + done.stderr).decode(errors="replace") + ("exit status" if done.returncode else "")


def listed(root: Path, profile: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """The name and the options of each test in one of piglit's lists."""
    for test in ElementTree.fromstring(gzip.decompress((root / f"tests/{profile}.xml.gz").read_bytes())):
        options = {option.get("name", ""): option.get("value", "") for option in test.iter("option")}
        wanted = ("command", "api", "api_version", "shader_version", "extensions")
        yield test.get("name", ""), {name: ast.literal_eval(options[name]) for name in wanted if name in options}


def commands(root: Path, extensions: set[str]) -> list[list[str]]:
    found: list[list[str]] = []
    for name, options in listed(root, "opengl"):
        family, group, *_ = [*name.split("@"), ""]
        is_ours = group in extensions or re.fullmatch(r"!opengl [12]\.\d|glsl-1\.[12]0", group)
        if "command" in options and (family == "shaders" or family == "spec" and is_ours):
            found.append(options["command"])
    for _, options in [*listed(root, "shader"), *listed(root, "glslparser")]:
        needs = {name.removeprefix("GL_").lower() for name in options.get("extensions", ())}
        is_old_enough = options.get("shader_version", 0) <= 1.2 and options.get("api_version", 0) <= 2.1
        if "gles" not in options.get("command", ["gles"])[0] and is_old_enough and needs <= extensions:
            found.append(options["command"])
    return sorted(map(list, set(map(tuple, found))))


def run(launch: list[str], root: Path, command: list[str]) -> str:
    program, *arguments = command
    arguments = [re.sub("^(?=(generated_)?tests/)", f"{root}/", re.sub("^spec/", "tests/spec/", it)) for it in arguments]
    if program == "glslparsertest":
        return result(output([*launch, str(root / "bin" / program), *arguments], GOURAUD_GLSL="strict"))
    # Tests of what must not link need the strict mode too.
    mode = "strict" if program == "shader_runner" else ""
    offscreen = ["-fbo"] if program == "shader_runner" else []
    return result(output([*launch, str(root / "bin" / program), *arguments, "-auto", *offscreen], GOURAUD_GLSL=mode))


def run_all(launch: list[str], root: Path, chosen: list[list[str]]) -> Iterator[tuple[list[str], str]]:
    """Each command with its result. Those with a window run alone: an overlap spoils reads of the front buffer."""
    offscreen = [command for command in chosen if command[0] in ("shader_runner", "glslparsertest")]
    yield from ((command, run(launch, root, command)) for command in chosen if command not in offscreen)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        yield from zip(offscreen, pool.map(lambda command: run(launch, root, command), offscreen), strict=True)


def name_of(command: list[str]) -> str:
    return " ".join(command).strip()


def result(said: str) -> str:
    found = re.findall(r'PIGLIT: \{"result": "(\w+)"', said)
    return "crash" if not found or found[-1] == "pass" and "exit status" in said else found[-1]


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("launcher", help="the gouraud executable")
    parser.add_argument("pattern", nargs="?", default="", help="run only the commands that match this expression")
    parser.add_argument("--verbose", action="store_true", help="print every result")
    parser.add_argument("--record", action="store_true", help="add the tests that pass to passes.txt")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="run only every Nth command, as a sample")
    args = parser.parse_args()
    launch = [args.launcher, "run", "--gl", "2.1", "--"]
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
    matching = [command for command in commands(root, extensions) if re.search(args.pattern, name_of(command))]
    chosen: list[list[str]] = []
    for command in matching[:: args.every]:
        if f"not run: {name_of(command)}" in known or not (root / "bin" / command[0]).exists():
            counts["not run"] += 1
        else:
            chosen.append(command)
    for command, outcome in run_all(launch, root, chosen):
        name = name_of(command)
        if outcome == "pass":
            passed.add(name)
        as_expected = (outcome not in ("pass", "skip")) == (name in known)
        counts[("known failure" if name in known else outcome) if as_expected else "unexpected"] += 1
        if args.verbose or not as_expected:
            print(f"{'' if as_expected else 'unexpected '}{outcome}: {name}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    left_out = set(map(name_of, matching)) - set(map(name_of, matching[:: args.every]))
    lost = sorted(name for name in recorded - passed - left_out if re.search(args.pattern, name))
    for name in lost:
        print(f"no longer passes: {name}")
    if args.record:
        PASSES.write_text("".join(f"{name}\n" for name in sorted(recorded | passed)))
    elif passed - recorded:
        print(f"{len(passed - recorded)} passes are not in {PASSES.name}; `make piglit RECORD=1` adds them")
    return bool(counts) and not counts["unexpected"] and not lost


if __name__ == "__main__":
    options = ["-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp", "-noreset"]
    server = subprocess.Popen(["Xvfb", *options], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        assert server.stdout
        os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
        os.environ.setdefault("XDG_RUNTIME_DIR", tempfile.gettempdir())
        sys.exit(not main())
    finally:
        server.terminate()
