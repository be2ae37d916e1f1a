"""Tests Gouraud on DX12, under Wine 10. `make test-dx12` runs this.

It runs the library's tests with each tuning, and then the 64-bit WGL tests. A failure that dx12-known-failures.txt does
not list is an error, and so is a listed test that passes.
"""

import argparse
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import run as wgl

KNOWN_FAILURES = Path(__file__).with_name("dx12-known-failures.txt")
REPOSITORY = Path(__file__).resolve().parents[3]

# A test's name, and why it failed if it did.
Outcome = tuple[str, str | None]


def prepare(folder: Path) -> None:
    """Does all that needs the network. One unoptimised build gives both the DLL and the library's tests."""
    command = "scripts/cargo-for x86_64-pc-windows-gnu build -p gouraud -p gouraud-driver --lib --test library"
    messages = subprocess.check_output([*command.split(), "--message-format=json-render-diagnostics"], text=True)
    lines = [line for line in messages.splitlines() if line.startswith("{")]
    files = [file for line in lines for file in json.loads(line).get("filenames", [])]
    (folder / "x86_64").mkdir(parents=True, exist_ok=True)
    for pattern, name in [(r"gouraud_driver\.dll$", "x86_64/opengl32.dll"), (r"library-\w+\.exe$", "library.exe")]:
        built = next(file for file in files if re.search(pattern, file))
        subprocess.check_call(["x86_64-w64-mingw32-strip", built, "-o", folder / name])
    wgl.fetch_panda(folder)


def library_outcomes(folder: Path, pattern: str, tuning: str) -> Iterator[Outcome]:
    program = ["wine", str(folder / "library.exe")]
    names = re.findall(r"^(\S+): test", wgl.output_of(*program, "--list"), re.MULTILINE)
    chosen = [name for name in names if re.search(pattern, name)]
    if not chosen:
        return
    environment = os.environ | {"GOURAUD_TUNING": tuning, "RUST_BACKTRACE": "0"}
    done = subprocess.run(
        [*program, "--exact", *chosen], env=environment, cwd=REPOSITORY, capture_output=True, timeout=3600, check=False
    )
    said = done.stdout.decode(errors="replace")
    results = dict(re.findall(r"^test (\S+)(?: - should panic)? \.\.\. (\w+)", said, re.MULTILINE))
    reports = dict(re.findall(r"^---- (\S+) stdout ----$(.*?)(?=^---- |^failures:)", said, re.MULTILINE | re.DOTALL))
    for name in chosen:
        if results.get(name) != "ignored":
            report = reports.get(name, f"it did not finish: {done.stderr.decode(errors='replace')[-500:]}")
            yield name, None if results.get(name) == "ok" else report.strip()


def wgl_outcomes(folder: Path, pattern: str) -> Iterator[Outcome]:
    for name, test in wgl.tests(folder, ["x86_64"]):
        if re.search(pattern, name):
            yield name, wgl.failure_of(test)


def run(folder: Path, pattern: str) -> bool:
    known = {line for line in KNOWN_FAILURES.read_text().splitlines() if line and not line.startswith("#")}
    suites = {f"library, {tuning}": library_outcomes(folder, pattern, tuning) for tuning in ["software", "hardware"]}
    tried = surprises = 0
    for suite, outcomes in (suites | {"WGL": wgl_outcomes(folder, pattern)}).items():
        passed = expected = 0
        for name, failure in outcomes:
            tried += 1
            if (failure is not None) != (name in known):
                surprises += 1
                print(f"FAIL {name} ({suite}): {failure or 'it is listed as a failure, but passed'}", flush=True)
            elif failure is None:
                passed += 1
            else:
                expected += 1
        print(f"{suite}: {passed} passed, and {expected} failed as listed", flush=True)
    return tried > 0 and surprises == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["prepare", "run"], help="run needs scripts/with-wine-10 around it")
    parser.add_argument("folder", type=Path, help="where the built files go")
    parser.add_argument("pattern", nargs="?", default="", help="run only the tests whose names match this expression")
    arguments = parser.parse_args()
    if arguments.action == "prepare":
        prepare(arguments.folder.resolve())
    elif not run(arguments.folder.resolve(), arguments.pattern):
        sys.exit(1)


if __name__ == "__main__":
    main()
