"""Every name, argument, option, field and error code of the Python package."""

import dataclasses
import io
import math
import tempfile
import unittest
from pathlib import Path

import gifsnug
import numpy
from gifsnug import Error, Frame, Frames, Progress, Report, Result, decode, encode, optimize
from PIL import Image
from released_letters import CLIP, EDITED, drawn, saved, spelt, too_large

GIF = saved(drawn(CLIP), duration=[40, 80, 200], loop=2, comment="hello")
PHOTO = Image.frombytes("RGB", (32, 24), bytes(
    level for i in range(32 * 24) for level in (i % 32 * 4, i // 32 * 5, 80 + i * i % 17)))
PINK = Image.new("RGB", (16, 16), (255, 110, 110))
FAINT = Image.new("RGBA", (16, 16), (255, 0, 0, 64))


class Package(unittest.TestCase):
    def fails(self, code, function, *arguments, **options):
        with self.assertRaises(Error, msg=options) as caught:
            function(*arguments, **options)
        self.assertEqual(caught.exception.code, code, options)
        return caught.exception

    def test_names_and_the_order_of_fields(self):
        self.assertRegex(gifsnug.__version__, r"^\d+\.\d+\.\d+")
        exported = "Error Frame Frames Options Progress Report Result decode encode optimize"
        self.assertLessEqual(set(exported.split()), set(gifsnug.__all__))
        self.assertEqual(spelt(optimize(GIF, **gifsnug.Options(reverse=True)).bytes)[:5], "bb/wr")
        for kind, names in (
                (Frame, "width height duration rgba"), (Progress, "frames total_frames bytes"),
                (Result, "bytes report"),
                (Report, "bytes width height frames_read frames_written frames_dropped duration "
                 "colors worst_distance psnr uncovered_pixels quality unchanged damaged edits")):
            found = [field.name for field in dataclasses.fields(kind)]
            self.assertEqual(found[:len(names.split())], names.split())

    def test_decode(self):
        frames = decode(data=GIF)
        self.assertIsInstance(frames, Frames)
        first = next(frames)
        self.assertEqual(first, Frame(2, 2, 40, drawn(CLIP)[0].convert("RGBA").tobytes()))
        self.assertEqual([frame.duration for frame in frames], [80, 200])
        self.assertEqual((frames.width, frames.height, frames.plays), (2, 2, 3))
        self.assertEqual((frames.damaged, frames.comments), (False, [b"hello"]))
        self.assertEqual(numpy.asarray(first)[0, 1].tolist(), [0, 255, 0, 255])
        image = first.to_image()
        self.assertEqual((image.tobytes(), image.info["duration"]), (first.rgba, 40))
        damaged = decode(GIF[:-1])
        self.assertEqual((len(list(damaged)), damaged.damaged), (3, True))

    def test_files_and_bytes(self):
        result = optimize(data=GIF)
        stream = io.BytesIO()
        result.save(file=stream)
        self.assertEqual(stream.getvalue(), result.bytes)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "a.gif")
            self.assertRaises(OSError, decode, path)
            result.save(path)
            for data in (path, str(path), bytearray(GIF), memoryview(GIF)):
                self.assertEqual(spelt(optimize(data).bytes), CLIP)
        self.assertEqual(len(list(decode(io.BytesIO(GIF)))), 3)

    def test_kinds_of_frames(self):
        images = drawn(CLIP)
        arrays = [numpy.asarray(image) for image in images]
        times = [40, 80, 200]
        for frames, durations in ((images, None), (iter(arrays), times), (decode(GIF), None),
                                  (zip(arrays, times, strict=True), None),
                                  (numpy.stack(arrays), times),
                                  (Image.open(io.BytesIO(GIF)), None)):
            self.assertEqual(spelt(encode(frames=frames, durations=durations).bytes), CLIP)
        self.assertEqual(encode(arrays).report.duration, 300)
        self.assertEqual(encode(arrays, 50).report.duration, 150)
        self.assertEqual(encode(arrays, fps=25).report.duration, 120)
        for pixel, letter in ((255, "w"), ([255], "w"), ([9, 0], "_"), ([0, 0, 255, 255], "b")):
            self.assertEqual(spelt(encode(numpy.array([[pixel]], "uint8")).bytes)[0], letter)
        for mode in ("1", "L", "LA", "P", "RGBA", "CMYK"):
            self.assertEqual(spelt(encode(drawn("w:0")[0].convert(mode)).bytes)[0], "w")
        self.assertEqual(spelt(encode(Image.new("I;16", (1, 1), 65535)).bytes)[0], "w")

    def test_edits(self):
        for _, options, expected in EDITED:
            for result in (encode(drawn(CLIP), **options), optimize(GIF, **options)):
                self.assertRegex(spelt(result.bytes), f"^{expected}$", options)

    def test_colours_and_alpha(self):
        two = ["#f00", (255, 255, 255)]
        for image, options, letters in (
                (PINK, {"palette": two, "dither": "none"}, "r"),
                (PINK, {"palette": two, "dither": "diffusion"}, "rw"),
                (PINK, {"palette": two, "dither": "ordered"}, "rw"),
                (FAINT, {}, "_"), (FAINT, {"alpha_threshold": 64}, "r"),
                (FAINT, {"matte": "#ff0000"}, "r"), (FAINT, {"alpha_dither": True}, "r_")):
            picture = spelt(encode(image, **options).bytes).split(":")[0]
            self.assertEqual(set(picture), {"/", *letters}, options)
        self.assertLessEqual(encode(PHOTO, colors=4).report.colors, 4)

    def test_coding(self):
        (frame,) = decode(encode(PHOTO, lossy=24).bytes)
        errors = numpy.asarray(frame)[..., :3] - numpy.asarray(PHOTO, float)
        self.assertTrue(8 < numpy.linalg.norm(errors, axis=2).max() <= 24)
        self.assertEqual(encode(PHOTO, quality=70).report.quality, 70)
        budget = len(encode(PHOTO).bytes) * 3 // 4
        self.assertLessEqual(len(encode(PHOTO, max_bytes=budget).bytes), budget)
        gif = encode(PHOTO, interlace=True).bytes
        descriptor = b",\0\0\0\0\x20\0\x18\0"
        self.assertTrue(gif[gif.index(descriptor) + len(descriptor)] & 0x40)
        self.assertEqual(Image.open(io.BytesIO(optimize(GIF, plays=5).bytes)).info["loop"], 4)
        # These change only bytes and time.
        for name, good, bad in (("effort", 9, 10), ("threads", 2, -1),
                                ("deferred_clear", True, -1)):
            self.assertEqual(spelt(optimize(GIF, **{name: good}).bytes), CLIP)
            self.fails("bad_option", optimize, GIF, **{name: bad})

    def test_metadata(self):
        gif = encode(PINK, comments=["é", b"two"], icc_profile=b"profile", xmp="<x/>").bytes
        frames = decode(gif)
        list(frames)
        self.assertEqual(frames.comments, ["é".encode(), b"two"])
        self.assertIn(b"ICCRGBG1012\7profile", gif)
        self.assertIn(b"XMP DataXMP<x/>", gif)
        self.assertIn(b"hello", optimize(GIF).bytes)
        self.assertNotIn(b"hello", optimize(GIF, strip=True).bytes)

    def test_report(self):
        result = optimize(GIF[:-1], strip=True)
        expected = {"bytes": len(result.bytes), "width": 2, "height": 2, "frames_read": 3,
                    "frames_written": 3, "frames_dropped": 0, "duration": 320, "worst_distance": 0,
                    "psnr": math.inf, "uncovered_pixels": 0, "quality": None, "unchanged": False,
                    "damaged": True, "edits": {}}
        self.assertEqual({name: getattr(result.report, name) for name in expected}, expected)
        again = optimize(result.bytes)
        self.assertEqual(again.report.unchanged, again.bytes == result.bytes)
        self.assertGreater(encode(drawn(CLIP), 10).report.frames_dropped, 0)
        report = encode(drawn("rbb:0"), palette=[(250, 0, 0), "#00f"], lossy=2).report
        self.assertEqual((report.width, report.height, report.colors), (3, 1, 2))
        self.assertEqual((report.worst_distance, report.uncovered_pixels), (5, 1))

    def test_shrink_gives_the_edits_that_make_the_same_file(self):
        for gif, budget, field, before in too_large():
            result = optimize(gif, max_bytes=budget, shrink=True)
            self.assertLessEqual(len(result.bytes), budget)
            self.assertLess(getattr(result.report, field), before)
            quality = result.report.quality
            coding = {"quality": quality} if quality else {"lossy": 0}
            again = optimize(gif, **result.report.edits, **coding)
            self.assertEqual(again.bytes, result.bytes)

    def test_progress(self):
        seen = []
        result = encode(drawn(CLIP), on_progress=seen.append)
        self.assertIsInstance(seen[-1], Progress)
        self.assertEqual((seen[-1].frames, seen[-1].total_frames), (3, 3))
        self.assertLessEqual(seen[-1].bytes, len(result.bytes))
        self.fails("cancelled", optimize, GIF, on_progress=lambda _: False)
        self.assertRaises(ZeroDivisionError, optimize, GIF, on_progress=lambda _: 1 / 0)

    def test_errors(self):
        wide = GIF[:6] + b"\x64\0\x64\0" + GIF[10:]
        for read in (optimize, lambda gif, **options: list(decode(gif, **options))):
            for limits in ({"max_frame_pixels": 9999}, {"max_total_pixels": 29999},
                           {"max_frames": 2}, {"max_metadata_bytes": 2},
                           {"max_frame_pixels": 10000, "max_pixels_per_byte": 1}):
                self.fails("over_limit", read, wide, **limits)
            error = self.fails("truncated", read, GIF[:-1], strict=True)
            self.assertEqual(error.offset, len(GIF) - 1)
            self.fails("malformed", read, GIF[:-1] + b"?;", strict=True)
            self.assertIsNone(self.fails("bad_option", read, GIF, no_such_option=1).offset)
        self.fails("over_limit", optimize, GIF, reverse=True, max_held_bytes=1)
        self.fails("over_limit", encode, PHOTO, max_bytes=10)
        self.fails("unsupported", encode, numpy.zeros((1, 1)))
        error = Error("words", code="io", offset=7)
        self.assertEqual((str(error), error.code, error.offset), ("words", "io", 7))


if __name__ == "__main__":
    unittest.main()
