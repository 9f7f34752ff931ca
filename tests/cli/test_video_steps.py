"""The commands that the readers' notes suggest give the picture that was wanted."""

import os
import re
import struct
from pathlib import Path

import numpy as np
import pictures
from PIL import Image
from shell import ShellTest
from test_video import ffmpeg, ffmpeg_version
from tool import REPOSITORY

# The brightest count of each frame, in 10 bits.
PEAKS = (1000, 500, 250)


class StepTest(ShellTest):
    def follow_note(self, line, pattern):
        """Runs the line, and then the command that ends its only message."""
        (note,) = self.run_line(f"gifsnug encode {line} -o first.gif --strict").splitlines()
        self.run_line(re.search(pattern, note)[1])


class NearlyBlack(StepTest):
    def setUp(self):
        super().setUp()
        os.mkdir("my counts")
        for number, peak in enumerate(PEAKS):
            counts = np.linspace(0, peak, 16 * 16).reshape(16, 16).astype("<u2")
            Image.fromarray(counts).save(f"my counts/{number}.png")

    def assert_brightened(self, name, peaks):
        self.assertEqual(self.run_tool("encode", name, "-o", "bright.gif").err, "")
        with Image.open("bright.gif") as gif:
            self.assertEqual(gif.n_frames, len(peaks))
            for number, peak in enumerate(peaks):
                gif.seek(number)
                # One factor for all, so the frames keep their proportions.
                self.assertAlmostEqual(np.array(gif.convert("RGB")).max(), peak * 56 / 257, delta=4)

    def test_a_folder(self):
        self.follow_note("'my counts' --max-size 600", "ImageMagick: (.*)")
        self.assert_brightened("bright", PEAKS)

    def test_a_still(self):
        for name in ("a.png", "a.pgm", "a.tif"):
            with self.subTest(name):
                self.enter_new_folder()
                os.symlink("../my counts", "counts")
                ffmpeg(f"-i counts/0.png {name}")
                self.follow_note(name, "ImageMagick: (.*)")
                self.assert_brightened("bright/a.png", PEAKS[:1])

    def test_an_animation(self):
        for name, options in (("a.apng", ""), ("a.y4m", "-strict -1 -pix_fmt gray16le"),
                              ("a.mkv", "-c:v ffv1"),
                              ("a.nut", "-c:v ffv1 -pix_fmt yuv444p16le")):
            with self.subTest(name):
                self.enter_new_folder()
                os.symlink("../my counts", "counts")
                ffmpeg(f"-r 10 -i counts/%d.png {options} {name}")
                self.follow_note(name, "with ffmpeg: (.*)")
                self.assert_brightened("bright.mkv", PEAKS)


class MotionPhoto(StepTest):
    def test_the_video_can_be_saved_and_read(self):
        ffmpeg("-f lavfi -i testsrc=size=32x32:rate=5:duration=1 -c:v mpeg4 v.mp4")
        video = Path("v.mp4").read_bytes()
        pictures.photo().save("a.jpg")
        jpeg = Path("a.jpg").read_bytes()
        samsung = b"\0\0\x30\x0a\x10\0\0\0MotionPhoto_Data" + video + b"SEFH" + struct.pack(
            "<IIHHIII", 107, 1, 0, 0xA30, len(video) + 24, len(video) + 24, 24) + b"SEFT"
        photos = {"google photo.jpg": jpeg + video, "samsung.jpg": jpeg + samsung}
        if ffmpeg_version() >= (5, 1):
            avif = (REPOSITORY / "testdata/heif/plain.avif").read_bytes()
            photos["a.avif"] = avif + struct.pack(">I", len(video) + 8) + b"mpvd" + video
        expected = self.run_tool("encode", "v.mp4", "-o", "-").stdout
        for name, content in photos.items():
            with self.subTest(name):
                self.enter_new_folder()
                Path(name).write_bytes(content)
                self.follow_note(f"'{name}'", "of its own: (.*)")
                result = self.run_tool("encode", "motion.mp4", "-o", "-", "--strict", "--quiet")
                self.assertEqual(result.stdout, expected)
