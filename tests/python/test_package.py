"""The installed package, beside the tool that $GIFSNUG names."""

import io
import os
import pickle
import re
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import typing
import unittest
import zlib
from pathlib import Path
from types import SimpleNamespace

import gifsnug
import numpy as np
from PIL import Image, ImageSequence

ROOT = Path(__file__).resolve().parents[2]
PHOTO = Image.open(ROOT / "testdata/photo.png").convert("RGB")
CLIP = [PHOTO.crop((3 * i, i, 3 * i + 96, i + 64)) for i in range(6)]
# Only there to end a hang.
PATIENCE = 60


def tool(arguments):
    command = [os.environ["GIFSNUG"], *arguments.split(), "-q", "-o", "-"]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def durations(gif):
    return [frame.info["duration"] for frame in ImageSequence.Iterator(Image.open(io.BytesIO(gif)))]


def shown(picture, **options):
    (frame,) = gifsnug.decode(gifsnug.encode(picture, **options).bytes)
    return [tuple(pixel) if pixel[3] else None for pixel in np.asarray(frame)[0].tolist()]


def keyed_png(depth, pixels, key):
    """One row of grey or RGB with a transparent colour. Pillow writes few of the depths."""
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    bits = "".join(f"{level:0{depth}b}" for pixel in pixels for level in pixel)
    row = np.packbits([int(bit) for bit in bits]).tobytes()
    header = struct.pack(">IIBB3x", len(pixels), 1, depth, 0 if len(key) == 1 else 2)
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, [
        b"IHDR" + header, b"tRNS" + struct.pack(f">{len(key)}H", *key),
        b"IDAT" + zlib.compress(b"\0" + row), b"IEND"]))


class PackageTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        Image.fromarray(np.array(PHOTO)).save("photo.png")
        os.mkdir("clip")
        for number, frame in enumerate(CLIP):
            Image.fromarray(np.array(frame)).save(f"clip/{number}.png")
        Path("in.gif").write_bytes(tool("encode clip --delay 40"))

    def assert_fails(self, code, words, function, *arguments, **options):
        with self.assertRaises(gifsnug.Error) as caught:
            function(*arguments, **options)
        self.assertEqual(caught.exception.code, code)
        self.assertIn(words, str(caught.exception))
        return caught.exception

    def test_the_snippets_of_the_readmes(self):
        for page in ("README.md", "bindings/python/README.md"):
            (snippet,) = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text())
            subprocess.run([sys.executable, "-c", snippet], check=True, stdout=subprocess.DEVNULL)
            self.assertEqual(Image.open("photo.gif").size, PHOTO.size)
            os.remove("photo.gif")

    def test_the_keys_are_those_of_the_c_header(self):
        header = (ROOT / "include/gifsnug/gifsnug.h").read_text()
        declared = re.findall(r"GIFSNUG_(?:DECODE|ENCODE|EDIT)_(\w+?)(?:_US)? = (\d+)", header)
        samples = dict(delays=[1], matte="#000", crop=(1,) * 4, dither="none", flip="none",
                       resample="smooth", on_progress=print)
        options = gifsnug._options
        keys = {f"{name}_scale": next(options.numbered(name, "1%"))[0]
                for name in ("width", "height")}
        for name in gifsnug.Options.__annotations__:
            parts = options.TUPLES[name][1] if name in options.TUPLES else [None]
            for part, (key, _) in zip(parts, options.numbered(name, samples.get(name, 1)),
                                      strict=False):
                keys[f"{name}_{part}" if part else name] = key
        keys["next_delay"] = keys.pop("delays")
        self.assertEqual(keys, {name.lower(): int(key) for name, key in declared})

    def test_the_report_keys_and_note_kinds_are_those_of_the_c_header(self):
        header = (ROOT / "include/gifsnug/gifsnug.h").read_text()

        def declared(group):
            found = re.findall(rf"GIFSNUG_{group}_(\w+?)(?:_US)? = (\d+)", header)
            return {name.lower(): int(key) for name, key in found}

        keys, edits = declared("REPORT"), declared("EDIT")
        self.assertEqual((keys.pop("error_offset"), keys.pop("smallest_bytes")),
                         (gifsnug._encoding.ERROR_OFFSET, gifsnug._encoding.SMALLEST_BYTES))
        for name, key in keys.items():
            report = gifsnug._result.report_of(lambda asked, key=key: float(asked == key), False)
            self.assertEqual([field for field, value in vars(report).items() if value], [name])
        chosen = gifsnug._result.chosen_edits(lambda key: float(key != edits["resample"] and key))
        self.assertEqual(chosen, {
            **{name: edits[name] for name in ("width", "height", "fps", "speed", "every")},
            "fit": (edits["fit_width"], edits["fit_height"]),
            "pad": (edits["pad_width"], edits["pad_height"]), "resample": "smooth"})
        kinds = gifsnug._notes.KINDS
        self.assertEqual({kind: key for key, (kind, _) in kinds.items()}, declared("NOTE"))
        named = re.findall(r"\w+", " ".join(options for _, options in kinds.values()))
        self.assertLessEqual(set(named), gifsnug.Options.__optional_keys__)
        self.assertEqual(gifsnug._notes.note_of(99, "words"), gifsnug.Note("unknown", "words"))

    def test_each_kind_of_note(self):
        encode, optimize = gifsnug.encode, gifsnug.optimize
        gif = Path("in.gif").read_bytes()
        veil = Image.new("RGBA", (16, 16), (255, 0, 0, 64))
        # Each has 256 colours, and the second changes only the left half of the first.
        halves = np.zeros((2, 16, 32, 3), "u1")
        halves[..., 0] = np.tile(np.arange(256).reshape(16, 16), 2)
        halves[1, :, :16, 1] = 200
        chatty = encode(CLIP, comments=["x" * 5000]).bytes
        # Only the last rows have colours that are close enough to merge.
        noise = np.random.default_rng(1).integers(0, 4, (32, 32, 3), "u1") * 85
        noise[-3:] = noise[-3:, :, :1] // 85 + 40
        speckled = encode(noise).bytes
        for kind, ending, result in [
            ("damage", "", optimize(gif[:-1])),
            ("dropped_frames", "", encode(CLIP, 5)),
            ("lost_colors", "", optimize(encode(halves).bytes, reverse=True)),
            ("past_bound", "(lossy)", encode(CLIP, colors=2, lossy=1)),
            ("lost_translucency", "(matte, alpha_dither, alpha_threshold)", encode(veil)),
            ("large_metadata", "(strip)", optimize(chatty, max_bytes=12000)),
            ("loss_declined", "(quality, lossy, max_bytes)", optimize(speckled, lossy=8)),
        ]:
            with self.subTest(kind):
                self.assertEqual([note.kind for note in result.notes], [kind])
                self.assertTrue(result.notes[0].message.endswith(ending), result.notes)
                self.assertEqual(result, gifsnug.Result(result.bytes, result.report))
        self.assertEqual(optimize(gif).notes + encode(veil, matte="#fff").notes, [])

    def test_nearly_black_data_gets_a_note(self):
        counts = np.array([[0, 4095]], "u2")
        dark, bright = Image.fromarray(counts), Image.fromarray(counts * 15)
        Path("rgb.png").write_bytes(keyed_png(16, [[0, 4095, 9]], [1, 1, 1]))
        Path("drawing.png").write_bytes(keyed_png(16, [[0], [1]], [1]))
        for pictures in (dark, [dark, dark], Image.open("rgb.png")):
            (note,) = gifsnug.encode(pictures).notes
            self.assertEqual(note.kind, "nearly_black")
            self.assertRegex(note.message, "as 1[56] of 255.* by 1[56] ")
        for pictures in (bright, [bright, dark], Image.new("L", (2, 1)), Image.open("drawing.png")):
            self.assertEqual(gifsnug.encode(pictures).notes, [])
        error = self.assert_fails("over_limit", "", gifsnug.encode, dark, max_bytes=9)
        self.assertEqual([note.kind for note in error.notes], ["nearly_black"])

    def test_a_motion_photo_gets_a_note(self):
        CLIP[0].save("plain.jpg")
        still, video = Path("plain.jpg").read_bytes(), b"\0\0\0\x10ftypmp42\0\0\0\0"
        plain = gifsnug.encode(Image.open("plain.jpg"))
        self.assertEqual(plain.notes, [])
        for before in (still, still + b"MotionPhoto_AutoPlay" + video + b"MotionPhoto_Data"):
            Path("motion.jpg").write_bytes(before + video)
            for file in ("motion.jpg", io.BytesIO(before + video)):
                result = gifsnug.encode(Image.open(file))
                self.assertEqual(result.bytes, plain.bytes)
                self.assertEqual([note.kind for note in result.notes], ["motion_photo"])
                self.assertIn(f"offset {len(before)} ", result.notes[0].message)
        self.assertEqual(len(gifsnug.encode([Image.open("motion.jpg") for _ in "ab"]).notes), 1)

    def test_what_does_not_fit_gives_the_smallest_size_and_the_steps(self):
        gif = gifsnug.encode(CLIP, comments=["x" * 5000]).bytes
        for shrink in (False, True):
            error = self.assert_fails("over_limit", "(strip)", gifsnug.optimize, gif,
                                      max_bytes=4000, shrink=shrink)
            self.assertEqual(str(error).endswith("(shrink)"), not shrink)
            error = pickle.loads(pickle.dumps(error))
            self.assertEqual([note.kind for note in error.notes], ["large_metadata"])
            met = gifsnug.optimize(gif, max_bytes=error.smallest_bytes, shrink=shrink)
            self.assertLessEqual(len(met.bytes), error.smallest_bytes)
        error = self.assert_fails("over_limit", "", gifsnug.optimize, gif, max_frames=1)
        self.assertEqual((error.smallest_bytes, error.notes), (None, []))

    def test_the_reported_edits_repeat_a_result(self):
        tall = [frame.rotate(90, expand=True) for frame in CLIP]
        greys = [(Image.new("L", (1, 1), 3 * level), 20) for level in range(80)]
        for frames, options, limit, changed in [
            (CLIP, dict(pad=100), 1200, "pad"), (greys, dict(every=2), 350, "every"),
            (CLIP, dict(width="75%"), 900, "width"), (tall, dict(width="75%"), 900, "width"),
            (tall, dict(width=48), 900, "width"), (CLIP, dict(height="33%"), 10**6, "height"),
            (CLIP, dict(width="75%", pad=80), 900, "pad"),
            ([CLIP[0], tall[0]], dict(fit=96, pad=96), 700, "fit"),
        ]:
            with self.subTest(options, limit=limit):
                shrunk = gifsnug.encode(frames, **options, max_bytes=limit, shrink=True)
                edits, quality = shrunk.report.edits, shrunk.report.quality
                self.assertNotIn(edits[changed], (options[changed], (options[changed],) * 2))
                for again in (edits, options | edits):
                    repeated = gifsnug.encode(frames, **again, quality=quality)
                    self.assertEqual(repeated.bytes, shrunk.bytes)

    def test_a_wrong_unit_is_refused(self):
        for name, value in [("width", "2x"), ("width", "50"), ("fps", "1/0"), ("start", "5%"),
                            ("hold", "1"), ("speed", "2s"), ("pad", "50%")]:
            self.assert_fails("bad_option", f"{name} must be", gifsnug.encode, CLIP,
                              **{name: value})

    def test_mixed_sizes_are_refused_with_what_helps(self):
        mixed = [CLIP[0], CLIP[1].crop((0, 0, 20, 30))]
        for options in ({}, dict(reverse=True), dict(max_bytes=9999), dict(width=10)):
            self.assert_fails("bad_option", "fit and pad", gifsnug.encode, mixed, **options)
        self.assertEqual(gifsnug.encode(mixed, fit=32, pad=32).report.frames_written, 2)

    def test_the_same_bytes_as_the_tool(self):
        for flags, options in [
            ("", {}),
            ("--quality 70 --loop 2 --interlace", dict(quality=70, plays=2, interlace=True)),
            ("--lossy 20 --effort 2 --colors 99 --dither ordered",
             dict(lossy=20, effort=2, colors=99, dither="ordered")),
            ("--crop 60x40+3+5 --rotate 90 --flip vertical --fit 30x30 --bounce --speed 0.5",
             dict(crop=(3, 5, 60, 40), rotate=90, flip="vertical", fit=(30, 30), bounce=True,
                  speed=0.5)),
            ("--start 0.02 --end 0.2 --fps 12 --width 50 --height 20 --resample nearest --reverse",
             dict(start=20, end=200, fps=12, width=50, height=20, resample="nearest",
                  reverse=True)),
            ("--width 20% --pad 99 --every 2 --hold 0.5s,20",
             dict(width="20%", pad=99, every=2, hold=("0.5s", 20))),
            ("--end 1s --speed 2x --fps 25/3 --height 30% --fit 50 --pad 60x50 --hold 70",
             dict(end="1s", speed="2x", fps="25/3", height="30%", fit=50, pad=(60, 50), hold=70)),
            ("--max-size 2500 --shrink", dict(max_bytes=2500, shrink=True)),
        ]:
            with self.subTest(flags):
                self.assertEqual(gifsnug.encode(PHOTO, **options).bytes,
                                 tool(f"encode photo.png {flags}"))
                self.assertEqual(gifsnug.encode(CLIP, **options).bytes,
                                 tool(f"encode clip {flags}"))
                self.assertEqual(gifsnug.optimize("in.gif", **options).bytes,
                                 tool(f"optimize in.gif {flags}"))

    def test_every_kind_of_input(self):
        def drawn_over():
            canvas = np.zeros((64, 96, 3), "u1")
            for frame in CLIP:
                canvas[:] = frame
                yield canvas

        expected = Path("in.gif").read_bytes()
        block = np.stack(CLIP)
        foreign = [SimpleNamespace(__array_interface__=array.__array_interface__)
                   for array in (block, *block)]
        for frames in (block, np.asfortranarray(block), drawn_over(), foreign[0], foreign[1:],
                       (frame.convert("RGBA") for frame in CLIP)):
            self.assertEqual(gifsnug.encode(frames, 40).bytes, expected)
        self.assertEqual(gifsnug.encode([(frame, 40) for frame in CLIP]).bytes, expected)
        self.assertEqual(gifsnug.encode(CLIP, np.array(40)).bytes, expected)
        self.assertEqual(durations(gifsnug.encode(CLIP[:2], [30, 70]).bytes), [30, 70])
        for frames in (Image.open("in.gif"), gifsnug.decode(expected)):
            self.assertEqual(durations(gifsnug.encode(frames).bytes), [40] * 6)
        grey = np.array(CLIP[0].convert("L"))
        deep = Image.fromarray(grey.astype("u2") * 257)
        deep.save("deep.png")
        self.assert_fails("unsupported", '"I;16"', gifsnug.encode, CLIP[0].convert("I"))
        for picture in (grey, Image.fromarray(grey), deep, Image.open("deep.png"),
                        deep.convert("I").convert("I;16")):
            (frame,) = gifsnug.decode(gifsnug.encode(picture).bytes)
            self.assertTrue((np.asarray(frame)[..., 1] == grey).all())

    def test_every_mode_of_pillow(self):
        grey, red, blue = (100, 100, 100, 255), (255, 0, 0, 255), (0, 0, 255, 255)
        # On the blue matte, these are a fifth of white, and a fifth of red.
        pale, tinted = (51, 51, 255, 255), (51, 0, 204, 255)
        cases = {
            "1": (255, (255,) * 4), "L": (100, grey), "P": (1, red), "RGB": (red[:3], red),
            "RGBX": ((255, 0, 0, 0), red), "CMYK": ((0, 255, 255, 0), red),
            "YCbCr": ((100, 128, 128), grey), "HSV": ((0, 255, 255), red),
            "LAB": ((128, 128, 128), (119, 119, 119, 255)),
            "LA": ((255, 51), pale), "La": ((51, 51), pale), "PA": ((1, 51), tinted),
            "RGBA": ((255, 0, 0, 51), tinted), "RGBa": ((51, 0, 0, 51), tinted),
            # It rounds up to 100, and with its bytes swapped it would be 240.
            **{mode: (0x63F0, grey) for mode in ("I;16", "I;16L", "I;16B", "I;16N")},
            "I": (100, "no range"), "F": (0.5, "no range"),
        }
        self.assertLessEqual(set(Image.MODES), set(cases))
        if "I;16N" not in Image.MODES:
            # Older versions can make such an image, but cannot read it.
            cases["I;16N"] = 0, '"I;16N"'
        for mode, (colour, expected) in cases.items():
            with self.subTest(mode):
                image = Image.new(mode, (1, 1), colour)
                if mode in ("P", "PA"):
                    image.putpalette([0, 0, 0, 255, 0, 0])
                if isinstance(expected, str):
                    self.assert_fails("unsupported", expected, gifsnug.encode, image)
                else:
                    self.assertEqual(shown(image, matte=blue[:3]), [expected])
        # Pillow takes an alpha from this one's unused byte, which is 0.
        self.assertEqual(shown(Image.new("LAB", (1, 1)))[0][3], 255)

    def test_a_transparent_colour_at_every_depth(self):
        for depth, key, others in [
            (1, [1], [[0]]), (1, [0], [[1]]), (2, [1], [[0], [3]]), (4, [5], [[0], [15]]),
            (8, [5], [[0], [85]]), (16, [0x8000], [[0], [0x8001], [0x80], [0xFFFF]]),
            (16, [0], [[1]]), (16, [200], [[200 * 257]]), (8, [1, 2, 3], [[0, 0, 0]]),
            (16, [0x8000, 0x4000, 0], [[0, 0, 0], [0xFFFF] * 3]),
        ]:
            with self.subTest(depth=depth, key=key):
                Path("keyed.png").write_bytes(keyed_png(depth, [key, *others], key))
                expected = tool("encode keyed.png")
                with Image.open("keyed.png") as image:
                    self.assertEqual(gifsnug.encode(image).bytes, expected)
                    # Now it is loaded.
                    self.assertEqual([pixel is None for pixel in shown(image)],
                                     [True] + [False] * len(others))

    def test_a_list_of_pillows_iterator_is_refused(self):
        CLIP[0].save("in.png", save_all=True, append_images=CLIP[1:], duration=40)
        for name in "in.gif", "in.png":
            with self.subTest(name), Image.open(name) as image:
                # Holding a first frame is no mistake, and neither is a generator that seeks.
                self.assertEqual(gifsnug.encode([image] * 3).report.frames_read, 3)
                twice = (frame for frame in ImageSequence.Iterator(image) for _ in range(2))
                self.assertEqual(durations(gifsnug.encode(twice).bytes), [80] * 6)
                copies = [frame.copy() for frame in ImageSequence.Iterator(image)]
                self.assertEqual(durations(gifsnug.encode(copies).bytes), [40] * 6)
                stuck = list(ImageSequence.Iterator(image))
                for frames in (stuck, stuck[:2], reversed(stuck), [CLIP[0], *stuck, CLIP[1]],
                               zip(stuck, [40] * 6, strict=True)):
                    self.assert_fails("bad_option", "copy()", gifsnug.encode, frames)

    def test_an_animated_file_plays_as_with_the_tool(self):
        short = dict(duration=[0, 10, 40, 10, 20, 30])
        for name, count, saving in [
            ("once.gif", 6, short), ("thrice.gif", 6, dict(duration=40, loop=2)),
            ("forever.gif", 6, dict(loop=0)), ("still.gif", 1, {}),
            ("timed.gif", 1, dict(duration=10, loop=0)),
            ("twice.png", 6, dict(short, loop=2)), ("forever.png", 6, dict(duration=11)),
            ("default.png", 6, dict(duration=40, default_image=True, loop=1)),
            ("twice.webp", 6, dict(short, loop=2, lossless=True)),
            ("still.webp", 1, dict(lossless=True)),
        ]:
            first, *rest = [Image.fromarray(np.array(frame)[:16, :24]) for frame in CLIP[:count]]
            first.save(name, save_all=True, append_images=rest, **saving)
            readers = [Image.open, lambda file: ImageSequence.Iterator(Image.open(file))]
            # decode() gives a frame without a delay the 100 ms that it would play for.
            readers += [gifsnug.decode] if name.endswith(".gif") and saving else []
            for flags, options in ("", {}), ("--loop 5 --fps 25", dict(plays=5, fps=25)):
                expected = tool(f"encode {name} {flags}")
                for read in readers:
                    with self.subTest(name, flags=flags, read=read), open(name, "rb") as file:
                        self.assertEqual(gifsnug.encode(read(file), **options).bytes, expected)

    def test_durations_do_not_drift(self):
        self.assertEqual(durations(gifsnug.encode(CLIP, 1000 / 48).bytes), [20] * 5 + [30])

    def test_colours_metadata_and_the_report(self):
        picture = Image.new("RGBA", (4, 4), (250, 0, 0, 128))
        result = gifsnug.encode([picture], 70, matte="#00f", palette=[(120, 0, 130), "ffffff"],
                                comments=["é", b"two"], plays=3)
        frames = gifsnug.decode(result.bytes)
        (frame,) = frames
        self.assertEqual(frame.to_image().getpixel((0, 0)), (120, 0, 130, 255))
        self.assertEqual((frames.comments, frames.plays), (["é".encode(), b"two"], 3))
        report = result.report
        self.assertEqual((report.bytes, report.width, report.duration), (len(result.bytes), 4, 70))
        self.assertEqual(gifsnug.decode(gifsnug.optimize(result.bytes, strip=True).bytes).comments,
                         [])
        self.assertEqual(gifsnug.encode(CLIP, width=48).report.edits, {})
        shrunk = gifsnug.encode(CLIP, max_bytes=1500, shrink=True)
        again = gifsnug.encode(CLIP, quality=shrunk.report.quality, **shrunk.report.edits)
        self.assertEqual(again.bytes, shrunk.bytes)
        art = gifsnug.optimize(gifsnug.encode(CLIP[0]).bytes, width=384)
        halved = gifsnug.optimize(art.bytes, width=192, max_bytes=10**6, shrink=True)
        self.assertEqual(halved.report.worst_distance, 0)
        for edits in (halved.report.edits, dict(width=192, resample="nearest")):
            self.assertEqual(gifsnug.optimize(art.bytes, **edits, lossy=0).bytes, halved.bytes)
        sharp = gifsnug.encode(CLIP, width=48, resample="nearest", max_bytes=10**6, shrink=True)
        self.assertEqual(sharp.report.edits, {"width": 48, "resample": "nearest"})

    def test_saving(self):
        result = gifsnug.optimize(Path("in.gif"), quality=50)
        os.chmod("in.gif", 0o640)
        os.symlink("in.gif", "link.gif")
        result.save("link.gif")
        self.assertEqual(Path("in.gif").read_bytes(), result.bytes)
        self.assertEqual(os.stat("in.gif").st_mode & 0o777, 0o640)
        with self.assertRaisesRegex(FileNotFoundError, "gone/a.gif"):
            result.save("gone/a.gif")
        self.assertEqual(sorted(os.listdir()), ["clip", "in.gif", "link.gif", "photo.png"])

    def test_binary_files(self):
        file = io.BytesIO()
        with open("in.gif", "rb") as source:
            gifsnug.optimize(source).save(file)
        self.assertEqual(file.getvalue(), tool("optimize in.gif"))
        file.seek(0)
        self.assertEqual(len(list(gifsnug.decode(file))), len(CLIP))
        with open("in.gif") as text:
            self.assert_fails("bad_option", "binary mode", gifsnug.decode, text)
        self.assert_fails("bad_option", "binary mode", gifsnug.encode(CLIP[0]).save, io.StringIO())

    def test_the_hints_resolve_at_run_time(self):
        for item in (*(getattr(gifsnug, name) for name in gifsnug.__all__), gifsnug.Result.save):
            typing.get_type_hints(item)

    def test_bad_input_is_an_error_and_the_module_works_afterwards(self):
        gif = Path("in.gif").read_bytes()
        error = self.assert_fails("truncated", "", gifsnug.optimize, gif[:900], strict=True)
        copy = pickle.loads(pickle.dumps(error))
        self.assertEqual((copy.code, copy.offset), ("truncated", 900))
        self.assert_fails("over_limit", "frames", lambda: list(gifsnug.decode(gif, max_frames=2)))
        self.assert_fails("over_limit", "smallest", gifsnug.optimize, gif, max_bytes=9)
        self.assert_fails("unsupported", "uint8", gifsnug.encode, np.zeros((2, 2, 3)))
        self.assertRaises(gifsnug.Error, gifsnug.decode, b"not a GIF")
        for words, frames, options in [
            ("no frames", [], {}), ("not str", "photo.png", {}), ("frame 2", [PHOTO, CLIP[0]], {}),
            ("shape", np.zeros((2, 2, 5), "u1"), {}), ("frame 2", CLIP, dict(durations=[1])),
            ("4 bytes", gifsnug.Frame(9, 9, 0, b""), {}), ("time", CLIP, dict(durations=-1)),
            ("did you mean quality", CLIP, dict(qualty=1)), ("1 to 100", CLIP, dict(quality=0)),
            ("a number", CLIP, dict(quality="70")), ("width needs", CLIP, dict(width=1.5)),
            ("96 x 64", CLIP, dict(crop=(0, 0, 97, 1))), ("one of", CLIP, dict(flip="up")),
            ("mean durations", CLIP, dict(duration=40)), ("mean plays", CLIP, dict(loop=0)),
            ("a list", CLIP, dict(delays=np.array(40))), ("function", CLIP, dict(on_progress=3)),
            ("a number", CLIP, dict(durations=np.timedelta64(40, "ms"))),
        ]:
            with self.subTest(words):
                self.assert_fails("bad_option", words, gifsnug.encode, frames, **options)
        self.assert_fails("bad_option", "mean delays", gifsnug.optimize, gif, duration=40)
        self.assertLessEqual(len(gifsnug.optimize(gif).bytes), len(gif))

    def test_progress_can_stop_or_raise(self):
        seen = []
        gifsnug.encode(CLIP, on_progress=seen.append)
        self.assertEqual((seen[-1].frames, seen[-1].total_frames), (6, 6))
        for stop in (lambda _: False, lambda _: np.False_):
            self.assert_fails("cancelled", "", gifsnug.optimize, "in.gif", on_progress=stop)
        gifsnug.encode(CLIP, on_progress=lambda _: 0)
        with self.assertRaises(ZeroDivisionError):
            gifsnug.encode(CLIP, on_progress=lambda _: 1 / 0)

    def test_ctrl_c_stops_the_work(self):
        noise = np.random.default_rng(1).integers(0, 256, (12, 300, 300, 3), "u1")
        gif = gifsnug.encode(noise, effort=1).bytes
        seen = []

        def interrupt_once(progress):
            if not seen:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            seen.append(progress.frames)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with self.assertRaises(KeyboardInterrupt):
            gifsnug.optimize(gif, quality=50, effort=9, on_progress=interrupt_once)
        self.assertLess(seen[-1], len(noise))
        self.assertEqual(threading.active_count(), 1)

    def test_it_works_while_python_shuts_down(self):
        start = """if 1:
            import atexit, threading
            def work():
                import gifsnug
                print(len(gifsnug.optimize("in.gif", quality=50).bytes))
            def refuse(_):
                raise RuntimeError("can't create new thread at interpreter shutdown")
            def late():
                threading.main_thread().join()
                work()
            def forever():
                import gifsnug
                while True:
                    gifsnug.encode(gifsnug.decode("in.gif"), on_progress=lambda _: busy.set())
            busy = threading.Event()\n"""
        size = f"{len(tool('optimize in.gif --quality 50'))}\n"
        for ending, expected in [
            ("atexit.register(work)", size),
            ("threading.Thread(target=late).start()", size),
            ("atexit.register(work); threading.Thread.start = refuse", size),
            ("threading.Thread(target=forever, daemon=True).start(); busy.wait()", ""),
        ]:
            with self.subTest(ending):
                done = subprocess.run([sys.executable, "-c", start + ending], text=True,
                                      capture_output=True, timeout=PATIENCE)
                self.assertEqual((done.returncode, done.stdout), (0, expected), done.stderr)

    def test_other_threads_run_while_the_library_does(self):
        # Python then never takes the GIL from a thread, which must give it up by itself.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(PATIENCE)
        started, events = threading.Event(), []

        def note(_):
            events.append("progress")
            started.set()

        other = threading.Thread(target=lambda: started.wait(PATIENCE) and events.append("other"))
        other.start()
        gifsnug.optimize(gifsnug.encode([PHOTO, PHOTO.rotate(9)]).bytes, quality=70,
                         on_progress=note)
        other.join()
        self.assertEqual((events.count("other"), events[-1]), (1, "progress"))


if __name__ == "__main__":
    unittest.main()
