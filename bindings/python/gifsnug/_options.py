"""Keyword arguments, and the C API's numbers for them."""

from __future__ import annotations

import difflib
import re
import typing
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

from ._library import COMMENT, ICC_PROFILE, MICROSECONDS_PER_MS, XMP, Error

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    # typing.get_type_hints() needs one at run time, and Python 3.10 has none.
    Unpack = getattr(typing, "Unpack", None) or defaultdict(lambda: Any)

Color: TypeAlias = str | Sequence[int]
# A number, or text such as "2s", "50%", "2x" or "30000/1001".
Amount: TypeAlias = float | str


@dataclass(frozen=True)
class Progress:
    """Of the pass in hand: a search for a size makes several."""

    frames: float
    total_frames: int | None
    bytes: int


class ReadingOptions(TypedDict, total=False):
    strict: bool | None
    max_frame_pixels: int | None
    max_total_pixels: int | None
    max_frames: int | None
    max_metadata_bytes: int | None
    max_pixels_per_byte: int | None


class Options(ReadingOptions, total=False):
    """As in the C++ headers. None is the same as leaving one out."""

    lossy: float | None
    quality: float | None
    effort: int | None
    deferred_clear: bool | None
    colors: int | None
    palette: Sequence[Color] | None
    dither: Literal["none", "diffusion", "ordered"] | None
    alpha_threshold: int | None
    matte: Color | None
    alpha_dither: bool | None
    interlace: bool | None
    plays: int | None
    threads: int | None
    comments: Sequence[str | bytes] | None
    icc_profile: bytes | None
    xmp: str | None
    max_bytes: int | None
    shrink: bool | None
    strip: bool | None
    max_held_bytes: int | None
    start: Amount | None
    end: Amount | None
    delays: Sequence[Amount] | None
    speed: Amount | None
    fps: Amount | None
    every: int | None
    crop: tuple[int, int, int, int] | None
    rotate: Literal[0, 90, 180, 270] | None
    flip: Literal["none", "horizontal", "vertical"] | None
    width: int | str | None
    height: int | str | None
    fit: int | tuple[int, int] | None
    resample: Literal["smooth", "nearest"] | None
    pad: int | tuple[int, int] | None
    reverse: bool | None
    bounce: bool | None
    hold: Amount | tuple[Amount, Amount] | None
    on_progress: Callable[[Progress], object] | None


NUMBERS = {
    "strict": 100,
    "max_frame_pixels": 101,
    "max_total_pixels": 102,
    "max_frames": 103,
    "max_metadata_bytes": 104,
    "max_pixels_per_byte": 105,
    "max_held_bytes": 106,
    "lossy": 300,
    "quality": 301,
    "effort": 302,
    "deferred_clear": 303,
    "colors": 304,
    "alpha_threshold": 306,
    "interlace": 308,
    "plays": 309,
    "threads": 310,
    "alpha_dither": 311,
    "max_bytes": 312,
    "shrink": 313,
    "strip": 314,
    "speed": 503,
    "fps": 504,
    "rotate": 509,
    "width": 511,
    "height": 512,
    "reverse": 516,
    "bounce": 517,
    "every": 520,
}
MATTE, NEXT_DELAY = 307, 502
TIMES = {"start": 500, "end": 501}
# The key of the first number, and what the numbers are.
TUPLES = {
    "crop": (505, ("x", "y", "width", "height")),
    "fit": (513, ("width", "height")),
    "pad": (518, ("width", "height")),
    "hold": (521, ("first", "last")),
}
# The keys for a side that is given in per cent.
SCALES = {"width": 523, "height": 524}
# The units that text may end in, and what each multiplies by.
TIME_UNITS = {"ms": 1, "s": 1000}
SIDE_UNITS = {"px": 1, "%": 1}
UNITS = {"speed": {"x": 1}, "width": SIDE_UNITS, "height": SIDE_UNITS}
WORDS = {
    "dither": (305, ("none", "diffusion", "ordered")),
    "flip": (510, ("none", "horizontal", "vertical")),
    "resample": (515, ("smooth", "nearest")),
}
# Pillow's names and the like, with what to suggest: the first that the function takes.
OTHER_NAMES = {
    "duration": ("durations", "delays"),
    "durations": ("delays",),
    "loop": ("plays",),
}


def given(options: Mapping[str, Any], known: frozenset[str]) -> dict[str, Any]:
    for name in options.keys() - known:
        meant = [other for other in OTHER_NAMES.get(name, ()) if other in known]
        meant += difflib.get_close_matches(name, known, 1)
        raise Error(f"there is no option {name}" + (f"; did you mean {meant[0]}?" if meant else ""))
    return {name: value for name, value in options.items() if value is not None}


def is_collection(value: Any) -> bool:
    """An array without dimensions claims to be iterable, but is one number."""
    is_single = isinstance(value, str | bytes) or getattr(value, "ndim", None) == 0
    return isinstance(value, Iterable) and not is_single


def number(name: str, value: Any) -> float:
    if hasattr(value, "__float__") and not is_collection(value):
        with suppress(TypeError, ValueError, OverflowError):
            return float(value)
    raise Error(f"{name} must be a number, not {value!r}")


def with_unit(name: str, value: Any, units: Mapping[str, int]) -> float:
    if not isinstance(value, str):
        return number(name, value)
    if (match := re.fullmatch(r"(\d*\.?\d+) ?(.+)", value)) and match[2] in units:
        return float(match[1]) * units[match[2]]
    raise Error(f"{name} must be a number, or text in {' or '.join(units)}, not {value!r}")


def fraction(name: str, text: str) -> float:
    if match := re.fullmatch(r"(\d+)/([1-9]\d*)", text):
        return float(match[1]) / float(match[2])
    raise Error(f'{name} must be a number, or a fraction such as "30000/1001", not {text!r}')


def microseconds(name: str, milliseconds: Any) -> int:
    value = with_unit(name, milliseconds, TIME_UNITS) * MICROSECONDS_PER_MS
    if not 0 <= value < 2**63:
        raise Error(f"{name} must be a time from 0 milliseconds up, not {milliseconds!r}")
    return round(value)


def items_of(name: str, value: Any) -> list[Any]:
    if not is_collection(value):
        raise Error(f"{name} must be a list, not {value!r}")
    return list(value)


def rgb(name: str, color: Any) -> bytes:
    if isinstance(color, str):
        if re.fullmatch(r"#?([0-9a-fA-F]{3}){1,2}", color):
            digits = color.lstrip("#")
            return bytes.fromhex(digits if len(digits) == 6 else re.sub(".", r"\g<0>\g<0>", digits))
    elif len(levels := items_of(name, color)) == 3 and all(level in range(256) for level in levels):
        return bytes(int(level) for level in levels)
    raise Error(f'a colour of {name} must be "#rrggbb" or three numbers to 255, not {color!r}')


def numbered(name: str, value: Any) -> Iterator[tuple[int, float]]:
    """The keys and values that set an option; none for one that has its own function."""
    if name in SCALES and isinstance(value, str) and value.endswith("%"):
        yield SCALES[name], with_unit(name, value, SIDE_UNITS) / 100
    elif name in UNITS:
        yield NUMBERS[name], with_unit(name, value, UNITS[name])
    elif name == "fps" and isinstance(value, str):
        yield NUMBERS[name], fraction(name, value)
    elif name in NUMBERS:
        yield NUMBERS[name], number(name, value)
    elif name in TIMES:
        yield TIMES[name], microseconds(name, value)
    elif name == "delays":
        yield from ((NEXT_DELAY, microseconds(name, delay)) for delay in items_of(name, value))
    elif name == "matte":
        yield MATTE, int.from_bytes(rgb(name, value), "big")
    elif name in TUPLES:
        first, parts = TUPLES[name]
        if len(parts) == 2 and not is_collection(value):
            value = (value, value)
        if len(values := items_of(name, value)) != len(parts):
            raise Error(f"{name} must be ({', '.join(parts)})")
        read = microseconds if name == "hold" else number
        yield from enumerate((read(name, part) for part in values), first)
    elif name in WORDS:
        key, words = WORDS[name]
        if not isinstance(value, str) or value not in words:
            raise Error(f"{name} must be one of {', '.join(words)}, not {value!r}")
        yield key, words.index(value)
    elif name == "on_progress" and not callable(value):
        raise Error(f"{name} must be a function, not {value!r}")


def set_all(options: Mapping[str, Any], setter: Callable[[int, float], None]) -> None:
    for name, value in options.items():
        for key, amount in numbered(name, value):
            try:
                setter(key, amount)
            except Error as error:
                raise Error(str(error).replace(f"option {key}", name), error.code) from None


def metadata(options: Mapping[str, Any]) -> Iterator[tuple[int, bytes]]:
    items = [(COMMENT, comment) for comment in items_of("comments", options.get("comments", ()))]
    kinds = {"icc_profile": ICC_PROFILE, "xmp": XMP}
    items += [(kind, options[name]) for name, kind in kinds.items() if name in options]
    for kind, item in items:
        if not isinstance(item, str | bytes):
            raise Error(f"metadata must be text or bytes, not {item!r}")
        yield kind, item.encode() if isinstance(item, str) else item
