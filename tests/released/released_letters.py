"""Animations written as letters, for the tests of the tool and of the Python package.

"rg/bw:40" is a frame of two rows that shows for 40 ms. The letters are red, green, blue, white,
_ for a transparent pixel, and x for any other colour. Pillow reads and writes the GIFs.
"""

import io

from PIL import Image, ImageSequence

COLORS = {"r": (255, 0, 0), "g": (0, 255, 0), "b": (0, 0, 255), "w": (255, 255, 255)}
LETTERS = {color: letter for letter, color in COLORS.items()}
CLIP = "rg/bw:40 gg/rr:80 bb/wr:200"

# Flags, the same as Python's options, and a regular expression for what becomes of CLIP.
EDITED = [
    ("--start 0.04", {"start": 40}, "gg/rr:80 bb/wr:200"),
    ("--end 0:00.1", {"end": 100}, "rg/bw:40 gg/rr:60"),
    ("--delay 30,60", {"delays": [30, 60]}, "rg/bw:30 gg/rr:60 bb/wr:60"),
    ("--speed 2", {"speed": 2}, "rg/bw:20 gg/rr:40 bb/wr:100"),
    ("--fps 5", {"fps": 5}, r"\S+ \S+"),
    ("--crop 1x2+1+0", {"crop": (1, 0, 1, 2)}, "g/w:40 g/r:80 b/r:200"),
    ("--rotate 90", {"rotate": 90}, "br/wg:40 .*"),
    ("--rotate 180", {"rotate": 180}, "wb/gr:40 .*"),
    ("--rotate 270", {"rotate": 270}, "gw/rb:40 .*"),
    ("--rotate 0", {"rotate": 0, "flip": "none", "width": None}, CLIP),
    ("--flip horizontal", {"flip": "horizontal"}, "gr/wb:40 .*"),
    ("--flip vertical", {"flip": "vertical"}, "bw/rg:40 .*"),
    ("--width 4 --height 2 --resample nearest", {"width": 4, "height": 2, "resample": "nearest"},
     "rrgg/bbww:40 .*"),
    ("--width 4 --resample smooth", {"width": 4, "resample": "smooth"},
     ".xx./..../..../....:40 .*"),
    ("--width 8 --height 4 --fit 4x9", {"width": 8, "height": 4, "fit": (4, 9)}, "..../....:40 .*"),
    ("--reverse", {"reverse": True}, "bb/wr:200 gg/rr:80 rg/bw:40"),
    ("--bounce", {"bounce": True}, f"{CLIP} gg/rr:80"),
]


def drawn(text):
    images = []
    for frame in text.split():
        letters, duration = frame.split(":")
        rows = letters.split("/")
        pixels = bytes(level for letter in "".join(rows) for level in COLORS[letter])
        images.append(Image.frombytes("RGB", (len(rows[0]), len(rows)), pixels))
        images[-1].info["duration"] = int(duration)
    return images


def spelt(gif):
    def letter(pixel):
        return LETTERS.get(pixel[:3], "x") if pixel[3] else "_"

    frames = []
    for frame in ImageSequence.Iterator(Image.open(io.BytesIO(gif))):
        rgba = frame.convert("RGBA")
        rows = ("".join(letter(rgba.getpixel((x, y))) for x in range(rgba.width))
                for y in range(rgba.height))
        frames.append(f"{'/'.join(rows)}:{frame.info.get('duration', 0)}")
    return " ".join(frames)


def saved(images, **options):
    file = io.BytesIO()
    images[0].save(file, "GIF", save_all=True, append_images=images[1:], **options)
    return file.getvalue()


def too_large():
    """GIFs, a budget that no encoder can meet without shrinking, what has to fall, and from what.

    LZW needs over 300 bytes for 256 x 256 pixels, and each frame needs over 20.
    """
    return [(saved([Image.radial_gradient("L")]), 300, "width", 256),
            (saved([Image.new("L", (1, 1), 6 * i) for i in range(40)], duration=20), 600,
             "frames_written", 40)]
