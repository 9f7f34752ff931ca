"""AVIF, HEIC and TIFF, which ffmpeg decodes. Each is read right, or refused with advice."""

import io
import os
import shutil
import struct
from pathlib import Path

import numpy as np
from marked import marked, swapping_profile
from PIL import Image
from test_video import VideoTest, ffmpeg, ffmpeg_version
from tool import REPOSITORY

HEIF = REPOSITORY / "testdata/heif"
ADVICE = "with ImageMagick: convert "


def swapped(picture):
    red, green, blue = picture.split()
    return Image.merge("RGB", (green, red, blue))


def noise():
    """Few enough pixels for a GIF to hold every colour."""
    return Image.fromarray(np.random.default_rng(1).integers(0, 256, (15, 17, 4), dtype="u1"))


def tiff_bytes(picture, **options):
    file = io.BytesIO()
    picture.save(file, "TIFF", **options)
    return file.getvalue()


class PictureTest(VideoTest):
    def assert_shows(self, pixels, picture, most_mean):
        expected = np.array(picture.convert("RGBA"), int)
        self.assertEqual(pixels.shape, expected.shape)
        opaque = expected[..., 3] >= 128
        np.testing.assert_array_equal(pixels[..., 3] > 0, opaque)
        self.assertLessEqual(np.abs(pixels - expected)[opaque][:, :3].mean(), most_mean)

    def assert_advised(self, name, *words, **options):
        self.assert_refused(["encode", name, "-o", "new.gif"], 1, ADVICE, *words, **options)


class Heif(PictureTest):
    def test_a_still_is_read_by_an_ffmpeg_that_sees_all_of_it(self):
        for name, first_version, expected in (
            ("plain.avif", (5, 1), marked()),
            ("profile.avif", (5, 1), swapped(marked())),
            ("turned.avif", (5, 1), marked().rotate(90, expand=True)),
            ("alpha.avif", (7, 0), marked(alpha=True)),
            ("premultiplied.avif", (7, 0), marked(alpha=True)),
            ("grid.avif", (7, 0), marked(alpha=True).rotate(90, expand=True)),
            ("odd.heic", (7, 0), marked((125, 187))),
            ("mirrored.avif", (8, 0), marked().transpose(Image.FLIP_LEFT_RIGHT)),
            ("cropped.avif", (8, 0), marked().crop((0, 0, 128, 64))),
            ("thumbnail.heic", (7, 0), marked(alpha=True)),
            ("alpha-first.avif", (8, 0), marked(alpha=True)),
        ):
            with self.subTest(name):
                if ffmpeg_version() >= first_version:
                    ((pixels, duration),) = self.frames(HEIF / name, "--strict")
                    self.assert_shows(pixels, expected, 2)
                    self.assertFalse(duration)
                else:
                    self.assert_advised(HEIF / name, "the installed ffmpeg")

    def test_an_animation_and_not_its_cover(self):
        first, second = self.frames("-", input=(HEIF / "animated.avif").read_bytes())
        self.assert_shows(first[0], marked(alpha=True), 2)
        self.assert_shows(second[0], marked(alpha=True).rotate(180), 2)
        self.assertEqual((first[1], second[1]), (200, 200))
        ((cut, _),) = self.frames(HEIF / "animated.avif", "--start", 0.25)
        self.assert_shows(cut, marked(alpha=True).rotate(180), 2)

    def test_no_picture_of_several_is_lost(self):
        self.assert_advised(HEIF / "several.heic")
        self.assert_advised("-", input=(HEIF / "plain.avif").read_bytes() * 2)


class Tiff(PictureTest):
    def test_pixels_are_exact(self):
        for mode in ("RGB", "RGBA", "L", "LA", "P", "1"):
            with self.subTest(mode):
                picture = noise().convert("RGBA" if "A" in mode else "RGB").convert(mode)
                picture.save("in.tif", compression="tiff_lzw")
                self.assert_shows(self.first("in.tif", "--strict"), picture, 0)

    def test_16_bits_are_rounded_as_in_png(self):
        samples = np.array(noise().convert("RGB"), "<u2") * 257
        Path("in.rgb").write_bytes(samples.tobytes())
        ffmpeg("-f rawvideo -s 17x15 -pix_fmt rgb48le -i in.rgb in.tif")
        self.assert_shows(self.first("in.tif"), noise().convert("RGB"), 0)

    def test_edits_give_what_they_do_for_png(self):
        for name in ("in.tif", "in.png"):
            noise().convert("RGB").save(name)
        np.testing.assert_array_equal(self.first("in.tif", "--width", 9),
                                      self.first("in.png", "--width", 9))

    def test_orientation_and_profile(self):
        picture = marked((32, 24))
        picture.save("in.tif", tiffinfo={274: 6}, icc_profile=swapping_profile())
        turned = picture.rotate(-90, expand=True)
        self.assert_shows(self.first("in.tif"), swapped(turned), 1)
        self.assert_shows(self.first("in.tif", "--color-tags", "ignore"), turned, 0)
        self.assert_refused(["encode", "in.tif", "--max-metadata", 99], 1, "metadata")

    def test_premultiplied_alpha(self):
        data = tiff_bytes(Image.new("RGBA", (8, 8), (0, 120, 0, 153)))
        straight, associated = (struct.pack("<HHII", 338, 3, 1, kind) for kind in (2, 1))
        self.assert_near(self.first("-", input=data.replace(straight, associated))[4, 4],
                         (0, 200, 0), 0)

    def test_what_ffmpeg_would_lose_is_refused(self):
        picture = marked((32, 24))
        rows_per_strip, tile_width = (struct.pack("<HHI", tag, 4, 1) for tag in (278, 322))
        for words, data in (
            ("several pages", tiff_bytes(picture, save_all=True, append_images=[picture])),
            ("several pages", tiff_bytes(picture) * 2),
            ("tiles", tiff_bytes(picture).replace(rows_per_strip, tile_width)),
            ("JPEG", tiff_bytes(picture, compression="jpeg")),
            ("preview", tiff_bytes(picture, tiffinfo={254: 1})),
            ("CMYK", tiff_bytes(picture.convert("CMYK"), icc_profile=swapping_profile())),
            ("signed", tiff_bytes(picture.convert("L"), tiffinfo={339: 2})),
            ("cannot read", tiff_bytes(picture.convert("F"))),
        ):
            with self.subTest(words):
                self.assert_advised("-", words, input=data)

    def test_a_folder_is_an_animation_and_one_file_a_still(self):
        os.mkdir("scans")
        for number in range(3):
            Image.new("L", (8, 8), 4 * number).save(f"scans/{number}.tif")
        self.assertEqual(self.counted("scans", "--fps", 2), [(0, 500), (1, 500), (2, 500)])
        self.assertEqual(self.entry("encode", "scans/1.tif", "--fps", 2)["duration_ms"], 0)
        self.assert_refused(["info", "scans/1.tif"], 1, "not a GIF", "gifsnug encode")
        Path("scans/3.tif").touch()
        self.assert_refused(["encode", "scans", "-o", "new.gif"], 1, "3.tif: the file is empty")

    def test_without_ffmpeg(self):
        marked().save("in.tif")
        shutil.copy(HEIF / "odd.heic", ".")
        for name in ("in.tif", "odd.heic"):
            self.assert_advised(name, "needs ffmpeg", env={"PATH": os.getcwd()})
