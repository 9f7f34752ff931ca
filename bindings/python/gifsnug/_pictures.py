"""Pillow images and NumPy arrays as plain pixels, without needing either package."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Protocol, TypeAlias

from ._animations import duration_of, frames_in, is_animated, is_default_image, plays_in
from ._decoding import Frame, Frames
from ._library import MICROSECONDS_PER_MS, Error
from ._modes import as_rgb_or_rgba, load
from ._notes import WHITE, Note, brightest_in, is_deep, motion_photo_notes
from ._options import is_collection, microseconds, number

RGBA, RGB = range(2)
# By the number of channels: which of them make RGB or RGBA.
CHANNELS = {1: [0, 0, 0], 2: [0, 0, 0, 1]}


class HasPixels(Protocol):
    """A Pillow image, a Frame, or what NumPy takes for an array."""

    @property
    def __array_interface__(self) -> dict[str, Any]:
        ...


Pictures: TypeAlias = HasPixels | Iterable[HasPixels | tuple[HasPixels, float]]


@dataclass(frozen=True)
class Pixels:
    """A copy, since a generator may draw its next frame over this one."""

    samples: bytes
    width: int
    height: int
    format: int
    own_duration: float
    # Measured only where the picture had 16 bits a sample.
    brightest: int = WHITE
    notes: list[Note] = field(default_factory=list)


def is_image(picture: Any) -> bool:
    return hasattr(picture, "getbands")


def is_image_sequence(pictures: Any) -> bool:
    return type(pictures).__module__ == "PIL.ImageSequence"


def is_array(picture: Any) -> bool:
    return hasattr(picture, "dtype") and hasattr(picture, "tobytes")


def as_known(picture: Any) -> Any:
    """Makes an array of what only has the interface of one."""
    is_known = isinstance(picture, Frame) or is_image(picture) or is_array(picture)
    if is_known or not hasattr(picture, "__array_interface__"):
        return picture
    try:
        return import_module("numpy").asarray(picture)
    except ImportError:
        raise Error(f"reading a {type(picture).__name__} needs NumPy", "unsupported") from None


def from_image(image: Any) -> Pixels:
    was_deep, notes = is_deep(image), motion_photo_notes(image)
    # Some formats tell a frame's duration only once it is loaded.
    load(image)
    duration = duration_of(image)
    plain = as_rgb_or_rgba(image)
    layout = RGB if plain.mode == "RGB" else RGBA
    brightest = brightest_in(plain) if was_deep and plain.width and plain.height else WHITE
    return Pixels(plain.tobytes(), plain.width, plain.height, layout, duration, brightest, notes)


def from_array(array: Any) -> Pixels:
    if array.dtype.name != "uint8":
        raise Error(f"an array must be uint8, from 0 to 255, not {array.dtype.name}", "unsupported")
    if array.ndim == 2:
        array = array[..., None]
    if array.ndim != 3 or not 1 <= array.shape[2] <= 4:
        raise Error(f"a frame's shape must be height, width and 1 to 4 channels, not {array.shape}")
    if array.shape[2] in CHANNELS:
        array = array[..., CHANNELS[array.shape[2]]]
    height, width, channels = array.shape
    return Pixels(array.tobytes(), width, height, RGB if channels == 3 else RGBA, 0)


def pixels_of(picture: Any) -> Pixels:
    if isinstance(picture, Frame):
        if min(picture.width, picture.height) < 0 or (
            len(picture.rgba) != picture.width * picture.height * 4
        ):
            raise Error("a Frame must have 4 bytes for each pixel")
        return Pixels(bytes(picture.rgba), picture.width, picture.height, RGBA, picture.duration)
    if is_image(picture):
        return from_image(picture)
    if is_array(picture):
        return from_array(picture)
    raise Error(f"a frame must be a Pillow image or a NumPy array, not {type(picture).__name__}")


def each_of(pictures: Any) -> Iterable[Any]:
    if is_image(pictures):
        return frames_in(pictures)
    if is_image_sequence(pictures):
        return itertools.filterfalse(is_default_image, pictures)
    if isinstance(pictures, Frame) or (is_array(pictures) and pictures.ndim < 4):
        return [pictures]
    if isinstance(pictures, str | bytes) or not isinstance(pictures, Iterable):
        raise Error(f"expected Pillow images or NumPy arrays, not {type(pictures).__name__}")
    return pictures


def with_own_durations(items: Iterable[Any]) -> Iterator[tuple[Any, Any]]:
    """Gives each picture with the duration that it was paired with, or None.

    Pillow's iterator gives one image over and over, moved on by a frame each time. A list of it
    holds only the frame where it stopped. That is refused, and not read from the file again, since
    the list may have been cut or reversed.
    """
    pairs = (item if isinstance(item, tuple) and len(item) == 2 else (item, None) for item in items)
    for _, repeats in itertools.groupby(pairs, key=lambda pair: id(pair[0])):
        positions: Counter[int] = Counter()
        for picture, duration in repeats:
            if is_image(picture):
                positions[picture.tell()] += 1
            yield picture, duration
        is_stuck = positions.total() > 1 and len(positions) == 1 and 0 not in positions
        if is_stuck and is_animated(picture):
            raise Error(
                f"one frame of an animated image was given {positions.total()} times, as "
                "list(ImageSequence.Iterator(image)) does; pass the image itself, or a copy() of "
                "each frame"
            )


def plays_of(pictures: Any) -> int | None:
    """Those of the file that they are the frames of. Ask after the first frame."""
    if isinstance(pictures, Frames):
        return pictures.plays
    image = pictures.im if is_image_sequence(pictures) else pictures
    return plays_in(image) if is_image(image) else None


def timed_pixels(pictures: Pictures, durations: Any) -> Iterator[tuple[Pixels, int]]:
    """With their durations in microseconds."""
    is_list = is_collection(durations)
    times: Iterator[object] = iter(durations) if is_list else itertools.repeat(durations)
    owed = 0.0
    for count, (picture, own) in enumerate(with_own_durations(each_of(pictures)), 1):
        pixels = pixels_of(as_known(picture))
        duration = next(times, None)
        if duration is None and is_list:
            raise Error(f"there is no duration for frame {count}")
        if duration is None:
            duration = pixels.own_duration if own is None else own
        whole = microseconds("a duration", duration)
        if whole:
            # Rounded on the running total, so that a rate such as 48 a second does not drift.
            owed += number("a duration", duration) * MICROSECONDS_PER_MS
            whole = max(1, round(owed))
            owed -= whole
        yield pixels, whole
