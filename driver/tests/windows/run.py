"""Tests opengl32.dll under Wine. `make test-windows` runs this.

Usage: run.py FOLDER [PATTERN], where FOLDER has x86_64/opengl32.dll and i686/opengl32.dll.
"""

import os
import re
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import partial, reduce
from pathlib import Path

from PIL import Image, ImageChops

HERE = Path(__file__).parent
# For each program, the libraries that it links with.
PROGRAMS = {"windows": "opengl32", "contexts": "opengl32", "libraries": "opengl32 glu32", "processes": ""}
# Those of Windows' own opengl32.dll that no header declares.
UNDECLARED = """GlmfBeginGlsBlock GlmfCloseMetaFile GlmfEndGlsBlock GlmfEndPlayback GlmfInitPlayback GlmfPlayGlsRecord
    glDebugEntry wglChoosePixelFormat wglDescribePixelFormat wglGetDefaultProcAddress wglGetPixelFormat
    wglSetPixelFormat wglSwapBuffers""".split()
SYSTEM_DLLS = re.compile(r"(api-ms-win-.*|advapi32|bcryptprimitives|combase|dxgi|gdi32|kernel32|msvcrt|ntdll|ole32|"
                         r"oleaut32|rpcrt4|setupapi|user32|userenv|ws2_32)\.dll", re.IGNORECASE)
PANDA = "panda3d==1.10.16"


def output_of(*command: str | Path, **options: object) -> str:
    """Both streams of a command that must succeed."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=300, **options)
    said = done.stdout.decode(errors="replace")
    assert done.returncode == 0 and "panicked" not in said, f"status {done.returncode}:\n{said}"
    return said


def wine(program: Path, *arguments: str, **variables: str) -> str:
    # Wine prefers its own opengl32.dll to one beside the program. Windows does not.
    overrides = os.environ["WINEDLLOVERRIDES"] + ";opengl32=" + variables.pop("order", "n")
    environment = os.environ | variables | {"WINEDLLOVERRIDES": overrides}
    return output_of("wine", program, *arguments, env=environment, cwd=program.parent)


def check_case(program: Path, case: str, sayings: list[str], **variables: str) -> None:
    said = wine(program, case, **variables)
    for words in sayings:
        assert words in said, f"did not say {words!r}:\n{said}"


def check_exports_and_imports(width: str, dll: Path) -> None:
    listing = output_of(f"{width}-w64-mingw32-objdump", "-p", dll)
    exports = set(re.findall(r"^\t\[ *\d+\] (\S+)$", listing, re.MULTILINE))
    library = output_of(f"{width}-w64-mingw32-gcc", "-print-file-name=libopengl32.a").strip()
    wanted = set(re.findall(r" T _?(\w+)", output_of(f"{width}-w64-mingw32-nm", library))) | set(UNDECLARED)
    assert len(wanted) >= 368 and not wanted - exports, f"missing: {sorted(wanted - exports)}"
    foreign = [name for name in re.findall(r"DLL Name: (\S+)", listing) if not SYSTEM_DLLS.fullmatch(name)]
    assert not foreign, f"needs {foreign}"


def check_stack_is_balanced(folder: Path) -> None:
    """On 32 bits a function removes its own arguments. The import library says how many bytes each must."""
    library = output_of("i686-w64-mingw32-gcc", "-print-file-name=libopengl32.a").strip()
    functions = re.findall(r" T _(\w+)@(\d+)", output_of("i686-w64-mingw32-nm", library))
    assert len(functions) >= 360
    wine(build("i686", "stack", "", folder), *(word for function in functions for word in function))


def check_variables(folder: Path) -> None:
    program, picture, log = folder / "processes.exe", folder / "frame.png", folder / "gouraud.log"
    assert "gouraud:" not in wine(program, "_three_frames_and_an_error")
    assert "glLineWidth" in wine(program, "_three_frames_and_an_error", GOURAUD_DEBUG="1")
    assert not log.exists()
    wine(program, "_an_error_with_no_console", GOURAUD_DEBUG="1")
    assert "glLineWidth" in log.read_text()
    wine(program, "_three_frames_and_an_error", GOURAUD_SCREENSHOT=picture.name, GOURAUD_FRAME="3")
    assert [Image.open(picture).getpixel(at) for at in [(0, 29), (0, 0)]] == [(255, 2, 0, 255), (0, 0, 255, 255)]


def fetch_panda(root: Path) -> Path:
    folder = root / "tests" / "panda"
    if not folder.exists():
        platform = "--platform win_amd64 --python-version 3.11 --only-binary :all: --no-deps".split()
        output_of(sys.executable, "-m", "pip", "download", *platform, "--dest", folder.parent, PANDA)
        with zipfile.ZipFile(next(folder.parent.glob("panda3d-*.whl"))) as wheel:
            wheel.extractall(folder)
        shutil.copytree(folder / "panda3d_tools", folder / "panda3d", dirs_exist_ok=True)
    return folder / "panda3d"


def check_pview(root: Path, model: str) -> None:
    """Panda3D's viewer draws the same picture as on Wine's own GL."""
    home = fetch_panda(root)
    shutil.copy(root / "x86_64" / "opengl32.dll", home)
    pictures = []
    for order, renderer in [("n", "Gouraud"), ("b", "llvmpipe")]:
        file = home / f"{model}-{renderer}.png"
        file.unlink(missing_ok=True)
        (home / "etc" / "test.prc").write_text("notify-level-glgsg debug\naux-display pandagl\n")
        said = wine(home / "pview.exe", "-c", "-L", "-s", file.name, f"models/{model}.egg.pz", order=order)
        assert re.search(f"GL_RENDERER = {renderer}", said), said[:3000]
        pictures.append(Image.open(file).convert("RGB"))
    assert pictures[0].size == pictures[1].size and len(pictures[0].getcolors(1 << 24)) > 50, "next to nothing was drawn"
    apart = reduce(ImageChops.lighter, ImageChops.difference(*pictures).split()).tobytes()
    mean, far = sum(apart) / len(apart), sum(distance > 16 for distance in apart) / len(apart)
    print(f"     mean difference {mean:.3f}/255; {far:.3%} of pixels are more than 16/255 apart")
    assert mean < 1 and far < 0.005


def build(width: str, name: str, libraries: str, folder: Path) -> Path:
    program = folder / f"{name}.exe"
    options = ["-Wall", "-Werror", "-static", "-pthread", "-lgdi32", *(f"-l{it}" for it in libraries.split())]
    output_of(f"{width}-w64-mingw32-gcc", HERE / f"{name}.c", "-o", program, *options)
    return program


def tests(root: Path, widths: list[str]) -> Iterator[tuple[str, Callable[[], None]]]:
    for width in widths:
        folder = root / "tests" / width
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        dll = Path(shutil.copy(root / width / "opengl32.dll", folder))
        yield f"{width} exports_and_imports", partial(check_exports_and_imports, width, dll)
        for name, libraries in PROGRAMS.items():
            program = build(width, name, libraries, folder)
            for sayings, case in re.findall(r"(?:/\* Says: (.*) \*/\n)?CASE\(([a-z]\w+)", (HERE / f"{name}.c").read_text()):
                check = partial(check_case, program, case, sayings.split("; "))
                yield f"{width} {case}", check
                if "window" in case or "swap" in case:
                    yield f"{width} {case} through a swap chain", partial(check, GOURAUD_TUNING="hardware")
        yield f"{width} variables_and_messages", partial(check_variables, folder)
    if "i686" in widths:
        yield "i686 stack_is_balanced", partial(check_stack_is_balanced, root / "tests" / "i686")
    for model in ["panda", "teapot", "environment"]:
        yield f"x86_64 pview {model}", partial(check_pview, root, model)


def failure_of(test: Callable[[], None]) -> str | None:
    try:
        test()
    except (AssertionError, OSError, subprocess.TimeoutExpired) as error:
        return f"{type(error).__name__}: {error}"
    return None


def main(root: str, chosen: str = "") -> int:
    outcomes = []
    for name, test in tests(Path(root).resolve(), ["x86_64", "i686"]):
        if re.search(chosen, name):
            start, failure = time.monotonic(), failure_of(test)
            print(f"FAIL {name}: {failure}" if failure else f"ok   {name} ({time.monotonic() - start:.1f} s)", flush=True)
            outcomes.append(failure is None)
    print(f"{sum(outcomes)} of {len(outcomes)} passed")
    return 0 if outcomes and all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
