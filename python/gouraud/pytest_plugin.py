"""The fixture `assert_picture`, the option `--update-pictures`, and the page of pictures.

A test's checks travel in its reports, so under xdist they reach the process that writes the page.
"""

from __future__ import annotations

import json
import os
from collections.abc import Generator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from . import _activate
from ._launcher import Error, ask
from ._pictures import AssertPicture, Check

if TYPE_CHECKING:
    from _pytest.terminal import TerminalReporter

#: Of a test's item and its reports.
CHECKS = "gouraud_checks"
PAGE = "pictures.report.html"

# Before any conftest.py is read.
_activate.is_under_pytest = True


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("gouraud", "render tests")
    group.addoption("--update-pictures", action="store_true", help="replace references that are missing or do not match")
    group.addoption("--pictures-report", metavar="FILE", help=f"where the page of pictures goes (default: {PAGE})")


def pytest_configure(config: pytest.Config) -> None:
    if not hasattr(config, "workerinput") and not config.getoption("collectonly"):
        config.pluginmanager.register(Page(config), "gouraud-page")


@pytest.fixture
def assert_picture(request: pytest.FixtureRequest) -> AssertPicture:
    """`assert_picture(image, name)` fails unless the image matches `pictures/NAME` beside the test's file."""
    checks: list[Check] = []
    setattr(request.node, CHECKS, checks)
    folder = Path(request.node.fspath).parent / "pictures"
    return AssertPicture(folder, request.config.getoption("update_pictures"), checks)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if "assert_picture" in getattr(item, "fixturenames", ()):
        checks = getattr(item, CHECKS, [])
        setattr(report, CHECKS, checks[:])
        checks.clear()


def _outcome(name: str) -> dict[str, Any]:
    return {"name": name, "command": "", "checks": [], "output": "", "seconds": 0.0}


def _broken(message: str) -> Check:
    return {"verdict": "Broken", "message": message}


class Page:
    """Gathers the checks of all tests."""

    def __init__(self, config: pytest.Config) -> None:
        chosen = config.getoption("pictures_report")
        self.file = config.invocation_params.dir / chosen if chosen else config.rootpath / PAGE
        self.is_update: bool = config.getoption("update_pictures")
        self.outcomes: dict[str, dict[str, Any]] = {}
        self.summary = ""

    def pytest_sessionstart(self) -> None:
        # If this run is killed, the last one's page would pass for its own.
        if self.file.is_file() and os.access(self.file.parent, os.W_OK):
            self.file.unlink(missing_ok=True)

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        checks: list[Check] | None = getattr(report, CHECKS, None)
        if checks is None or not (checks or report.failed):
            return
        if report.failed and all(check["verdict"] == "Matches" for check in checks):
            checks = [*checks, _broken(f"the test failed in its {report.when}: {report.longreprtext[-1000:]}")]
        outcome = self.outcomes.setdefault(report.nodeid, _outcome(report.nodeid))
        outcome["checks"] += checks
        outcome["output"] = (report.capstdout + report.capstderr)[-(1 << 16) :]

    def pytest_sessionfinish(self, exitstatus: int) -> None:
        if not self.outcomes:
            return
        outcomes = [outcome for _, outcome in sorted(self.outcomes.items())]
        has_failure = any(check["verdict"] != "Matches" for outcome in outcomes for check in outcome["checks"])
        if exitstatus not in (pytest.ExitCode.OK, pytest.ExitCode.TESTS_FAILED) or (exitstatus and not has_failure):
            why = "the run was interrupted, or a test crashed or failed outside these"
            outcomes.append({**_outcome("pytest"), "checks": [_broken(why)]})
        try:
            counts = ask(["report", "--", "pytest", str(self.file)], json.dumps(outcomes).encode())
            self.summary = f"{counts}. See {self.file}"
        except Error as error:
            self.summary = str(error)

    def pytest_terminal_summary(self, terminalreporter: TerminalReporter) -> None:
        if not self.summary:
            return
        if self.is_update:
            updated = {check.get("updated") for outcome in self.outcomes.values() for check in outcome["checks"]}
            terminalreporter.write_line(f"gouraud: references changed: {', '.join(sorted(filter(None, updated))) or 'none'}")
        terminalreporter.write_line(f"gouraud: {self.summary}")
