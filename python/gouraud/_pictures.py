"""What the fixture `assert_picture` is, and how it hands an image to the launcher."""

from __future__ import annotations

import io
import struct
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

from ._launcher import ask

#: One comparison, as the launcher describes it.
Check = dict[str, Any]


def _as_npy(image: Any) -> bytes:
    """The image in NumPy's format. A PIL image of colours needs no NumPy for that."""
    if hasattr(image, "getbands") and image.mode[0] not in "FI":
        # Format 1.0: its length, then a Python literal.
        header = f"{{'descr': '|u1', 'fortran_order': False, 'shape': ({image.height}, {image.width}, 4), }}\n".encode()
        return b"\x93NUMPY\x01\x00" + struct.pack("<H", len(header)) + header + bytes(image.convert("RGBA").tobytes())
    import numpy

    array = numpy.asarray(image)
    if array.dtype.kind not in "biuf" or array.dtype.itemsize > 8:
        raise TypeError(f"cannot compare {type(image).__name__} of {array.dtype}; accepted: a PIL image or an array of numbers")
    # Neither change loses anything.
    stored = numpy.dtype("<f4") if array.dtype.char == "e" else array.dtype.newbyteorder("<")
    file = io.BytesIO()
    numpy.save(file, numpy.ascontiguousarray(array, stored))
    return file.getvalue()


class AssertPicture:
    """The fixture `assert_picture`."""

    def __init__(self, folder: Path, is_update: bool, checks: list[Check]) -> None:
        self._folder, self._is_update, self._checks = folder, is_update, checks

    def __call__(
        self,
        image: Any,
        name: str,
        *,
        tolerance: float | None = None,
        share: float = 0.0,
        masks: Iterable[Sequence[int]] = (),
    ) -> None:
        """Fails the test unless `image` matches the reference `name`, in the folder `pictures` beside the test's file.

        `image` is a PIL image, or an array of rows from the top. Bytes in three or four channels are colours, floats are
        depths, and other integers are labels.

        A pixel differs if a value is further from the reference's than `tolerance`. That is 2 for colours, 0 for labels,
        and for floats a hundred-thousandth of the reference's value. `share` is the fraction of pixels that may differ.
        Each of `masks` is an x, y, width and height to leave out.
        """
        __tracebackhide__ = True
        place = PurePosixPath(name)
        if not place.name or place.is_absolute() or ".." in place.parts:
            raise ValueError(f"the name is {name!r}; accepted: a file's name, perhaps in folders, such as 'arm/depth'")
        reference = self._folder / (place.with_suffix("") if place.suffix in (".png", ".npy") else place)
        options = [f"--share={share}", *(f"--mask={','.join(map(str, mask))}" for mask in masks)]
        options += [] if tolerance is None else [f"--tolerance={tolerance}"]
        options += ["--update"] if self._is_update else []
        check: Check = ask(["compare", *options, "--", str(reference)], _as_npy(image))
        self._checks.append(check)
        if check["warning"]:
            warnings.warn(check["warning"], stacklevel=2)
        if check["verdict"] != "Matches":
            raise AssertionError(check["message"])
