"""Asks the `gouraud` command, which has the rules, so that Python and the command line always agree."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

#: Names the launcher where the package is used from a checkout.
VARIABLE = "GOURAUD_LAUNCHER"


class Error(RuntimeError):
    """Gouraud cannot do what was asked. The message says why."""


def find() -> str:
    """The launcher that was installed with this package. PATH may have another, or none."""
    if os.environ.get(VARIABLE):
        return os.environ[VARIABLE]
    for prefix in Path(__file__).absolute().parents:
        if (prefix / "bin/gouraud").is_file() and (prefix / "lib/gouraud").is_dir():
            return str(prefix / "bin/gouraud")
    raise Error(f"the gouraud command is not installed beside this package; install the wheel again, or set {VARIABLE}")


def ask(arguments: Sequence[str], given: bytes) -> Any:
    command = [find(), "python", *arguments]
    done = subprocess.run(command, input=given, capture_output=True, check=False)
    if done.returncode:
        lines = done.stderr.decode(errors="replace").strip().splitlines() or [f"status {done.returncode}"]
        own = [line.split(": ", 1)[1] for line in lines if line.startswith(("gouraud: ", "error: "))]
        raise Error((own or lines)[-1])
    return json.loads(done.stdout)
