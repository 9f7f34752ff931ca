"""Runs the examples, and checks that the manual's code blocks are excerpts of them.

Usage: examples_test.py FOLDER_OF_BUILT_EXAMPLES PATH/TO/libgifsnug.so
"""
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageSequence

ROOT = Path(__file__).resolve().parents[2]
BUILT, LIBRARY = Path(sys.argv.pop(1)).resolve(), Path(sys.argv.pop(1)).resolve()


def without_layout(code):
    return "".join(f"\n{line.strip()}" for line in code.splitlines() if line.strip()) + "\n"


class ExamplesTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def output(self, *command):
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True).stdout

    def test_the_manual_shows_only_code_that_is_run(self):
        examples = [without_layout(path.read_text()) for path in (ROOT / "examples").glob("*.*")]
        blocks = [
            (page.name, code)
            for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
            for code in re.findall(r"(?ms)^```(?:cpp|c\+\+|c)\n(.*?)^```", page.read_text())
        ]
        self.assertGreaterEqual(len(blocks), 5)
        for page, code in blocks:
            found = any(without_layout(code) in example for example in examples)
            self.assertTrue(found, f"{page} has a block that is in no file of examples/:\n{code}")

    def test_png_to_gif_keeps_its_bound(self):
        shutil.copy(ROOT / "testdata/photo.png", self.folder)
        self.output(BUILT / "png_to_gif")
        with Image.open(self.folder / "photo.png") as png, Image.open(
            self.folder / "photo.gif"
        ) as gif:
            self.assertEqual((gif.format, gif.size), ("GIF", png.size))
            pixels = (image.convert("RGB").getdata() for image in (png, gif))
            self.assertLessEqual(max(map(math.dist, *pixels)), 20)

    def test_fit_upload_meets_its_limit(self):
        shutil.copy(ROOT / "testdata/photo.png", self.folder)
        self.output(BUILT / "fit_upload")
        self.assertTrue(9000 <= (self.folder / "upload.gif").stat().st_size <= 10_000)

    def test_what_c_writes_is_read_by_cpp_and_python(self):
        self.output(BUILT / "moving_square")
        with Image.open(self.folder / "square.gif") as gif:
            frames = ImageSequence.Iterator(gif)
            boxes = [frame.convert("RGBA").getchannel("A").getbbox() for frame in frames]
        self.assertEqual(boxes, [(x, 0, x + 16, 16) for x in (0, 16, 32, 48)])
        self.assertEqual(self.output(BUILT / "list_frames"), b"4096 bytes for 250000 us\n" * 4)
        play_time = sys.executable, ROOT / "examples/play_time.py", LIBRARY
        self.assertEqual(self.output(*play_time, "square.gif"), b"4 frames, 1.0 s\n")
        with self.assertRaises(subprocess.CalledProcessError) as failure:
            self.output(*play_time, ROOT / "LICENSE")
        self.assertIn(b"GIF", failure.exception.stderr)

    def test_fade(self):
        frames = ImageSequence.Iterator(Image.open(BytesIO(self.output(BUILT / "fade"))))
        colors = [frame.convert("RGB").getpixel((9, 9)) for frame in frames]
        self.assertEqual(len(colors), 6)
        for step, color in enumerate(colors):
            self.assertLessEqual(math.dist(color, (50 * step, 0, 0)), 8)

    @unittest.skipIf("divsufsort" in os.environ.get("GIFSNUG_WITHOUT", ""), "no gifsnug::lz")
    def test_lzw_tokens(self):
        self.assertEqual(
            self.output(BUILT / "lzw_tokens"), b"97 97 98 98 257 260 in 8 bytes, H0 0.991076\n"
        )


if __name__ == "__main__":
    unittest.main()
