"""gifsnug analyze."""

import math
import os
import random
import struct
import unittest
from collections import Counter
from pathlib import Path

from PIL import Image

import pictures
from tool import LEFT_OUT, ToolTest


def coders(report):
    return {coder["name"]: coder for coder in report["coders"]}


def gray_noise(seed, size=(160, 120), levels=256):
    generator = random.Random(seed)
    image = Image.new("P", size)
    image.putpalette([level for level in range(256) for _ in range(3)])
    image.putdata([generator.randrange(levels) for _ in range(size[0] * size[1])])
    return image


@unittest.skipIf("divsufsort" in LEFT_OUT, "built without libdivsufsort")
class Analyze(ToolTest):
    def analyze(self, *arguments, **options):
        report = self.entry("analyze", *arguments, **options)
        del report["input"]
        return report

    def test_a_gif_is_measured_as_stored(self):
        image = gray_noise(1, levels=200)
        image.save("a.gif", comment=b"twelve bytes", interlace=False, optimize=False)
        report = self.analyze("a.gif", "--strict")
        self.assertIsNone(report["encoded"])
        self.assertEqual(report["bytes"], os.path.getsize("a.gif"))
        self.assertEqual((report["palette_bytes"], report["metadata_bytes"]), (768, 12))
        # Header, comment block, descriptor, code size, sub-block lengths and their end, trailer.
        framing = 13 + 4 + 10 + 1 + math.ceil(report["lzw_bytes"] / 255) + 1 + 1
        self.assertEqual(report["other_bytes"], framing)
        # A dictionary holds 4096 - 258 new phrases, give or take the one that fills it.
        self.assertEqual(report["clears"], math.ceil(report["phrases"] / 3839))
        self.assertAlmostEqual(report["mean_phrase_length"] * report["phrases"], 160 * 120)

        n = report["pixels"]
        h0 = sum(count * math.log2(n / count) for count in Counter(image.getdata()).values()) / n
        self.assertAlmostEqual(report["entropy"][0]["bits_per_pixel"], h0)
        self.assertEqual([h["sparse"] for h in report["entropy"]], [False, True, True, True])
        self.assertEqual(len(coders(report)), 15)
        for coder in report["coders"]:
            self.assertAlmostEqual(coder["ratio_to_h0"], coder["bytes"] * 8 / n / h0)
            self.assertGreater(coder["ratio_to_h0"], 1, "nothing compresses noise")
        like_gif = coders(report)["lzw_reset"]
        self.assertAlmostEqual(like_gif["bytes"] / report["lzw_bytes"], 1, delta=0.02)

    def test_options_give_what_encode_writes(self):
        pictures.photo(128, 96).save("a.png")
        exact, lossy = self.analyze("a.png"), self.analyze("a.png", "--lossy", 30)
        self.assertGreater(lossy["mean_phrase_length"], exact["mean_phrase_length"])
        self.assertEqual(os.listdir(), ["a.png"])
        self.run_tool("encode", "a.png", "--lossy", 30)
        self.assertEqual(self.analyze("a.gif"), lossy | {"encoded": None})
        self.assertEqual(self.analyze("a.gif", "--width", 60)["encoded"]["width"], 60)

    def test_pipes_give_the_same_as_files(self):
        for path in Path("a.gif"), Path("a.png"):
            gray_noise(1, (30, 30)).save(path)
            expected = self.analyze(path)
            self.assertEqual(self.analyze("-", input=path.read_bytes()), expected)
            read_end, write_end = os.pipe()
            self.addCleanup(os.close, read_end)
            os.write(write_end, path.read_bytes())
            os.close(write_end)
            self.assertEqual(self.analyze(f"/dev/fd/{read_end}", pass_fds=[read_end]), expected)

    def test_frames_add_up_and_the_largest_are_listed(self):
        frames = [gray_noise(seed, (40, 30), 2 + 20 * seed) for seed in range(12)]
        frames[0].save("a.gif", save_all=True, append_images=frames[1:], duration=100)
        report = self.analyze("a.gif")
        self.assertEqual(len(report["frame_list"]), 12)
        for key in "lzw_bytes", "phrases", "clears":
            self.assertEqual(sum(frame[key] for frame in report["frame_list"]), report[key])
        text = self.run_tool("analyze", "a.gif").out
        self.assertIn("10 largest of 12 frames", text)
        self.assertRegex(text, r"(?m)^12 +40x30")
        self.assertNotRegex(text, r"(?m)^1 +40x30")
        self.assertIn("H3 (sparse)", text)
        self.assert_refused(["analyze", "a.gif", "--max-pixels", 2000], 1, "a.gif", "--max-pixels")

    def test_a_flat_picture_has_no_ratio_to_its_entropy(self):
        Image.new("P", (300, 200)).save("a.gif")
        report = self.analyze("a.gif")
        self.assertEqual({coder["ratio_to_h0"] for coder in report["coders"]}, {None})
        self.assertEqual(coders(report)["lz77_unbounded"]["phrases"], 2)
        self.assertNotRegex(self.run_tool("analyze", "a.gif").out, "nan|inf|parse")

    def test_damage_is_named(self):
        gray_noise(1).save("a.gif")
        os.truncate("a.gif", 5000)
        self.assertIn("warning: a.gif", self.run_tool("analyze", "a.gif").err)
        Path("a.png").write_text("not a picture")
        for arguments in ["a.gif", "--strict"], ["a.png"], ["absent.gif"]:
            self.assert_refused(["analyze", *arguments], 1, arguments[0])

    def test_a_huge_frame_without_its_pixels_is_refused(self):
        size = struct.pack("<HH", 15000, 15000)
        screen, palette = b"GIF89a" + size + b"\x80\0\0", bytes(6)
        one_pixel = b"," + bytes(4) + size + b"\0\x02\x02\x44\x01\0"
        Path("a.gif").write_bytes(screen + palette + one_pixel + b";")
        self.assert_refused(["analyze", "a.gif"], 1, "a.gif", "pixels are missing")


@unittest.skipUnless("divsufsort" in LEFT_OUT, "built with libdivsufsort")
class LeftOut(ToolTest):
    def test_the_missing_library_is_named(self):
        pictures.photo().save("a.png")
        self.assert_refused(["analyze", "a.png"], 1, "built without libdivsufsort")
