"""Pictures and GIFs for the tests, made without gifsnug."""

import io
import math
import random
import struct

from PIL import Image, ImageDraw, ImageSequence


def photo(width=64, height=48, seed=1):
    """Smooth colours with grain: far more than 256 of them."""
    rng = random.Random(seed)
    image = Image.new("RGB", (width, height))
    image.putdata([
        (30 + 190 * x // width + rng.randint(-9, 9), 40 + 150 * y // height + rng.randint(-9, 9),
         120 + int(60 * math.sin(seed + (x + y) / 9)))
        for y in range(height) for x in range(width)
    ])
    return image


def drawing(width=64, height=48, seed=1):
    """The same with 200 colours, so that a GIF can hold it exactly."""
    return photo(width, height, seed).quantize(200).convert("RGB")


def moving_square(count=4, background=(255, 255, 255, 255)):
    frames = [Image.new("RGBA", (40, 24), background) for _ in range(count)]
    for i, frame in enumerate(frames):
        ImageDraw.Draw(frame).rectangle((2 + 3 * i, 4, 9 + 3 * i, 14), (200, 20 * i, 30, 255))
    return frames


def y4m(count, fps=25, size=16):
    """A grey clip whose frames all differ."""
    frames = (b"FRAME\n" + bytes((20 + 7 * i + at) % 256 for at in range(size * size))
              for i in range(count))
    return b"YUV4MPEG2 W%d H%d F%d:1 Cmono\n" % (size, size, fps) + b"".join(frames)


def wasteful_gif(frames=3, comment=b"", canvas=(16, 16)):
    """A valid GIF of 16 × 16 frames, 70 ms each, with a clear code before every pixel."""
    gif = b"GIF89a" + struct.pack("<HHBBB", *canvas, 0x86, 0, 0)
    gif += b"".join(bytes((2 * i, 255 - 2 * i, 90)) for i in range(128))
    gif += b"\x21\xff\x0bNETSCAPE2.0\x03\x01\x02\x00\x00"
    if comment:
        gif += b"\x21\xfe" + bytes([len(comment)]) + comment + b"\x00"
    for frame in range(frames):
        gif += b"\x21\xf9\x04\x04\x07\x00\x00\x00"
        gif += b"\x2c" + struct.pack("<HHHHB", 0, 0, 16, 16, 0) + b"\x07"
        for y in range(16):
            gif += b"\x20" + b"".join(bytes((0x80, (x // 4 + 9 * y + frame) % 128))
                                      for x in range(16))
        gif += b"\x01\x81\x00"
    return gif + b"\x3b"


def pixels(image):
    """RGBA tuples, with every transparent pixel alike."""
    data = image.convert("RGBA").tobytes()
    return [tuple(data[at:at + 4]) if data[at + 3] else (0, 0, 0, 0)
            for at in range(0, len(data), 4)]


def shown(file):
    """The pixels of each frame of a path or of bytes, as Pillow reads them."""
    with Image.open(io.BytesIO(file) if isinstance(file, bytes) else file) as image:
        return [pixels(frame) for frame in ImageSequence.Iterator(image)]


def durations(path):
    with Image.open(path) as image:
        return [frame.info.get("duration", 0) for frame in ImageSequence.Iterator(image)]


def header(path):
    """Pillow's facts about the file, with its size."""
    with Image.open(path) as image:
        return {**image.info, "size": image.size}


def distances(a, b):
    return [math.dist(p[:3], q[:3]) if p[3] == q[3] else 442 for p, q in zip(a, b, strict=True)]
