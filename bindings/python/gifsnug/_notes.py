"""Notes on a result: the C API's, and those on the pictures that this package reads."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

# By the numbers of gifsnug.h: the kind, and the options for the step that the message names.
KINDS = {
    1: ("damage", ""),
    2: ("dropped_frames", ""),
    3: ("lost_colors", ""),
    4: ("past_bound", "lossy"),
    5: ("lost_translucency", "matte, alpha_dither, alpha_threshold"),
    6: ("large_metadata", "strip"),
    7: ("loss_declined", "quality, lossy, max_bytes"),
    8: ("nearly_exact", "max_bytes"),
}
# What the highest count of 12 bits becomes. A dark photograph has some highlight above it.
MOST_NEARLY_BLACK = 16
WHITE = OPAQUE = 255
# The type and the brand of an MP4 file's first box. Samsung may store a short preview before the
# video itself, straight after this name.
VIDEO_TYPE = re.compile(rb"(?s)ftyp(?<!MotionPhoto_AutoPlay.{8})(?:mp4|iso|qt |avc|3gp)")
BOX_SIZE_BYTES = 4


@dataclass(frozen=True)
class Note:
    """Something about a result that might surprise its user. Later versions may add kinds."""

    kind: str
    message: str


def note_of(number: int, message: str) -> Note:
    kind, options = KINDS.get(number, ("unknown", ""))
    return Note(kind, f"{message} ({options})" if options else message)


def is_deep(image: Any) -> bool:
    """Whether it has 16 bits a sample. Once Pillow has loaded colour, it forgets that."""
    layout = str(getattr(image, "tile", ""))
    return bool(image.mode.startswith("I") or re.search(";16[BLN]", layout))


def brightest_in(plain: Any) -> int:
    """Of RGB or RGBA. A black shape on transparency is a drawing, and counts as bright."""
    red, green, blue, *alpha = plain.getextrema()
    return WHITE if alpha and alpha[0][0] < OPAQUE else int(max(red[1], green[1], blue[1]))


def darkness_notes(brightest: int) -> list[Note]:
    if brightest > MOST_NEARLY_BLACK:
        return []
    # The brightest sample was rounded by up to half a level, and must not clip.
    factor = 2 * WHITE // (2 * brightest + 1)
    message = (
        f"the pictures have 16 bits a sample, and the brightest comes out as {brightest} of 255; "
        f"if the samples are a camera's counts, multiply them by {factor} first"
    )
    return [Note("nearly_black", message)]


def motion_photo_notes(image: Any) -> list[Note]:
    """Ask before the image is loaded, since Pillow then lets go of the file."""
    if image.format not in ("JPEG", "MPO") or not image.tile or not image.fp:
        return []
    # Loading seeks to the pixels by itself.
    image.fp.seek(0)
    if not (video := VIDEO_TYPE.search(image.fp.read())):
        return []
    message = (
        f"{image.filename or 'a picture'} is a motion photo, and its video is left out; to use the "
        f"video, save the bytes from offset {video.start() - BOX_SIZE_BYTES} on as an MP4 file"
    )
    return [Note("motion_photo", message)]
