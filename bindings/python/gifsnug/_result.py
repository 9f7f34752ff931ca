"""What encoding gives."""

from __future__ import annotations

import builtins
import os
import secrets
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

from ._library import MICROSECONDS_PER_MS, Error, require_binary
from ._notes import Note
from ._options import NUMBERS, TUPLES, WORDS

CHOSEN_EDITS = "width", "height", "fps", "speed", "every"
# These are always reported, and at this value do nothing.
IDLE_EDITS = ("speed", 1), ("every", 1)


class Writable(Protocol):
    def write(self, data: bytes, /) -> object:
        ...


@dataclass(frozen=True)
class Report:
    """As EncodeReport and OptimizedGif in C++."""

    bytes: int
    width: int
    height: int
    frames_read: int
    frames_written: int
    frames_dropped: int
    duration: float
    colors: int
    worst_distance: float
    psnr: float
    uncovered_pixels: int
    quality: float | None
    unchanged: bool
    damaged: bool
    edits: dict[str, Any]
    """With `shrink`, the size and rate that were chosen, as options. Otherwise empty."""


def chosen_edits(value: Callable[[int], float]) -> dict[str, Any]:
    amounts = {name: value(NUMBERS[name]) for name in CHOSEN_EDITS}
    edits: dict[str, Any] = {
        name: int(amount) if amount.is_integer() else amount
        for name, amount in amounts.items()
        if amount >= 0 and (name, amount) not in IDLE_EDITS
    }
    key, words = WORDS["resample"]
    if value(key) >= 0:
        edits["resample"] = words[int(value(key))]
    for box in ("fit", "pad"):
        key, _ = TUPLES[box]
        if value(key) >= 0:
            edits[box] = int(value(key)), int(value(key + 1))
    return edits


def report_of(value: Callable[[int], float], shrinks: bool) -> Report:
    """`value` gives the C API's report by key, or -1 for what is not known."""
    return Report(
        bytes=int(value(400)),
        frames_written=int(value(401)),
        frames_dropped=int(value(402)),
        colors=int(value(403)),
        worst_distance=value(404),
        psnr=value(405),
        uncovered_pixels=int(value(406)),
        width=int(value(407)),
        height=int(value(408)),
        frames_read=int(value(409)),
        duration=value(410) / MICROSECONDS_PER_MS,
        quality=value(411) if value(411) >= 0 else None,
        unchanged=value(412) == 1,
        damaged=value(413) == 1,
        edits=chosen_edits(value) if shrinks else {},
    )


@dataclass(frozen=True)
class Result:
    bytes: builtins.bytes = field(repr=False)
    report: Report
    notes: list[Note] = field(default_factory=list, compare=False)

    def save(self, file: str | os.PathLike[str] | Writable) -> None:
        """Writes to a path, whole or not at all, or to a binary file, which stays open."""
        require_binary(file)
        if isinstance(file, str | os.PathLike):
            write_whole(file, self.bytes)
        elif hasattr(file, "write"):
            file.write(self.bytes)
        else:
            raise Error(f"expected a path or a binary file, not {type(file).__name__}")


def write_whole(path: str | os.PathLike[str], gif: bytes) -> None:
    """A file that exists keeps its permissions."""
    if os.path.exists(path) and not os.path.isfile(path):
        Path(path).write_bytes(gif)
        return
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".gifsnug-{secrets.token_hex(8)}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(gif)
            if target.exists():
                shutil.copymode(target, temporary)
                file.flush()
                os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        temporary.unlink(missing_ok=True)
