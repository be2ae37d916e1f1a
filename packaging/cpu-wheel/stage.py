"""Usage: stage.py CONDA_FOLDER OUT

Copies the Vulkan loader, lavapipe and all that they need but glibc to OUT/cpu, and their licences to OUT/bundled.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

# GCC's libraries come only with their exception to it.
GPL = "/usr/share/common-licenses/GPL-3"
LOADER, DRIVER = "libvulkan.so.1", "libvulkan_lvp.so"


def patchelf(*arguments: str | Path) -> list[str]:
    return subprocess.check_output(["patchelf", *arguments], text=True).split()


def private_name(name: str) -> str:
    """A process has one library of each name, and the system's may be too old. The loader is to take the system's place."""
    return name if name == LOADER else name.replace(".so", "-gouraud.so", 1)


def copy_libraries(source: Path, out: Path) -> set[Path]:
    """Returns the files that it has copied."""
    waiting, copied = [LOADER, DRIVER], set[str]()
    while waiting:
        name = waiting.pop()
        if name in copied:
            continue
        copied.add(name)
        copy = Path(shutil.copyfile(source / name, out / private_name(name)))
        subprocess.run(["strip", "--strip-unneeded", copy], check=True)
        needed = [other for other in patchelf("--print-needed", copy) if (source / other).exists()]
        renames = [word for other in needed for word in ("--replace-needed", other, private_name(other))]
        patchelf("--set-soname", copy.name, *renames, copy)
        patchelf("--force-rpath", "--set-rpath", "$ORIGIN", copy)
        waiting += needed
    return {(source / name).resolve() for name in copied}


def copy_licenses(conda: Path, libraries: set[Path], out: Path) -> None:
    out.mkdir()
    lines = ["conda-forge's packages, with their versions, builds and licences. Its recipe for each names the source."]
    for record in sorted(conda.glob("conda-meta/*.json")):
        package = json.loads(record.read_text())
        if not any((conda / file).resolve() in libraries for file in package["files"]):
            continue
        lines.append(" ".join(package[field] for field in ("name", "version", "build", "license")))
        # GCC's libraries install their licence, where other packages keep it with their description.
        kept = Path(package["extracted_package_dir"], "info/licenses")
        texts = [*kept.rglob("*"), *(conda / file for file in package["files"] if "share/licenses/" in file)]
        if "GPL-3.0" in package["license"]:
            shutil.copyfile(GPL, out / "GPL-3.txt")
        if not texts:
            sys.exit(f"{package['name']} comes with no licence")
        for text in filter(Path.is_file, texts):
            (out / package["name"]).mkdir(parents=True, exist_ok=True)
            shutil.copyfile(text, out / package["name"] / "-".join(text.parts[text.parts.index("licenses") + 1 :]))
    (out / "PACKAGES.txt").write_text("\n".join(lines) + "\n")


def main() -> None:
    conda, out = map(Path, sys.argv[1:])
    (out / "cpu").mkdir()
    copy_licenses(conda, copy_libraries(conda / "lib", out / "cpu"), out / "bundled")
    # hatchling takes no data from a project without a package.
    (out / "gouraud_cpu").mkdir()
    (out / "gouraud_cpu/__init__.py").write_text('"""The files are in lib/gouraud/cpu, where Gouraud finds them."""\n')
    manifest = json.loads(next(conda.glob("share/vulkan/icd.d/lvp_icd*.json")).read_text())
    manifest["ICD"]["library_path"] = f"./{private_name(DRIVER)}"
    (out / "cpu/lvp_icd.json").write_text(json.dumps(manifest, indent=2))


if __name__ == "__main__":
    main()
