"""`make test-python` names the launcher in GOURAUD_LAUNCHER."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest


class Folder:
    """A user's project, with no display."""

    def __init__(self, path):
        self.path = path
        unset = ("DISPLAY", "WAYLAND_DISPLAY", "MUJOCO_GL", "PYOPENGL_PLATFORM", "LD_LIBRARY_PATH")
        self.variables = {name: value for name, value in os.environ.items() if name not in unset}
        self.variables.update(PYTHONPATH=str(Path(__file__).parents[1]), PYTHONDONTWRITEBYTECODE="1", COLUMNS="500")
        self.variables.update(XDG_CACHE_HOME=str(path.parent), XDG_RUNTIME_DIR=str(path))

    def write(self, name, text):
        (self.path / name).write_text(textwrap.dedent(text))

    def run(self, *command, status=0, **variables):
        done = subprocess.run(command, cwd=self.path, env=self.variables | variables, timeout=200, check=False,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert done.returncode == status, done.stdout
        return done.stdout

    def python(self, text, *before, **options):
        self.write("main.py", text)
        return self.run(*before, sys.executable, "main.py", **options)

    def pytest(self, *arguments, **options):
        return self.run(sys.executable, "-m", "pytest", "-p", "gouraud.pytest_plugin", *arguments, **options)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
