"""Turns a Pillow image of any mode into RGB or RGBA, where its own convert() goes wrong too."""

from __future__ import annotations

from functools import cache
from importlib import import_module
from typing import Any

from ._library import Error

# Pillow may open their 16-bit grey in mode "I", which elsewhere can hold any range.
SIXTEEN_BIT_FORMATS = ("PNG", "PPM")
SIXTEEN_BIT_LEVELS = 1 << 16
# Their conversion to RGBA is wasted work, and from LAB it can leave every alpha at 0.
OPAQUE_MODES = ("1", "L", "RGB", "RGBX", "CMYK", "YCbCr", "HSV", "LAB")
# The brightest level of a grey PNG, by Pillow's name for its layout in the file.
SHALLOW_GREYS = {"1": 1, "L;2": 3, "L;4": 15}


def load(image: Any) -> None:
    """Loads the pixels, and puts a PNG's transparent colour on the same scale as they are.

    Pillow scales most pixels to 8 bits, but not that colour. Loading forgets the file's depth, so
    the colour is corrected in the image's own `info`, where a later call finds it again.
    """
    is_unread_png = image.format == "PNG" and image.tile
    layout = image.tile[0][3] if is_unread_png else None
    image.load()
    key = image.info.get("transparency")
    # Scaled colours are left alone, since all frames of an APNG share one.
    if isinstance(key, int) and layout in SHALLOW_GREYS and key <= SHALLOW_GREYS[layout]:
        image.info["transparency"] = key * 255 // SHALLOW_GREYS[layout]
    elif isinstance(key, tuple) and image.format == "PNG" and max(key) > 255:
        image.info["transparency"] = tuple(level >> 8 for level in key)


@cache
def eight_bit_levels() -> list[int]:
    return [round(level * 255 / (SIXTEEN_BIT_LEVELS - 1)) for level in range(SIXTEEN_BIT_LEVELS)]


def from_sixteen_bits(image: Any) -> Any:
    """Gives L or LA. convert() would clip the levels, and compare the transparent one in 8 bits."""
    if image.mode == "I;16N":
        # Its conversion even to "I" clips.
        pillow = import_module("PIL.Image")
        deep = pillow.frombytes("I", image.size, image.tobytes(), "raw", "I;16N")
    else:
        deep = image.convert("I")
    grey = deep.point(eight_bit_levels(), "L")
    key = image.info.get("transparency")
    if key is not None:
        alphas = [0 if level == key else 255 for level in range(SIXTEEN_BIT_LEVELS)]
        grey.putalpha(deep.point(alphas, "L"))
        grey.info.pop("transparency", None)
    return grey


def as_rgb_or_rgba(image: Any) -> Any:
    """Takes an image that load() has loaded, and may give that same image back."""
    if image.mode == "F":
        raise Error("an image of floats has no range; convert it to 8 bits", "unsupported")
    if image.mode == "I" and image.format not in SIXTEEN_BIT_FORMATS:
        raise Error(
            'an image of mode "I" has no range; convert it to "L" for 8 bits or "I;16" for 16',
            "unsupported",
        )
    try:
        if image.mode.startswith("I"):
            image = from_sixteen_bits(image)
        elif image.mode == "La":
            # That is the only conversion that Pillow has for it.
            image = image.convert("LA")
        is_opaque = image.mode in OPAQUE_MODES and image.info.get("transparency") is None
        mode = "RGB" if is_opaque else "RGBA"
        return image if image.mode == mode else image.convert(mode)
    except (TypeError, ValueError) as error:
        message = f'Pillow cannot convert this image of mode "{image.mode}": {error}'
        raise Error(message, "unsupported") from error
