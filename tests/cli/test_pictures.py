"""Pictures as ffmpeg and Pillow write them: streams, JPEG, WebP and colour tags."""

import io
import struct
import subprocess
from pathlib import Path

import pictures
from PIL import Image
from tool import LEFT_OUT, ToolTest


def ffmpeg(arguments, source="testsrc=s=32x24:r=10"):
    command = ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, *arguments.split(), "-"]
    return subprocess.run(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL,
                          check=True).stdout


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def linear_profile():
    """An ICC profile of sRGB's primaries without its curve."""
    def xyz(*values):
        return b"XYZ \0\0\0\0" + struct.pack(">3i", *(round(v * 65536) for v in values))
    tags = {b"rXYZ": xyz(0.4361, 0.2225, 0.0139), b"gXYZ": xyz(0.3851, 0.7169, 0.0971),
            b"bXYZ": xyz(0.1431, 0.0606, 0.7141)}
    tags |= {name: b"curv".ljust(20, b"\0") for name in (b"rTRC", b"gTRC", b"bTRC")}
    start = 132 + 12 * len(tags)
    header = struct.pack(">I4xI12s12x4s", start + 20 * len(tags), 2 << 24, b"mntrRGB XYZ ", b"acsp")
    table = b"".join(name + struct.pack(">2I", start + 20 * i, 20) for i, name in enumerate(tags))
    return header.ljust(128, b"\0") + struct.pack(">I", len(tags)) + table + b"".join(tags.values())


class Pictures(ToolTest):
    def encoded(self, data, *flags):
        """The report for `data` from a pipe. A file must give the same GIF, also when strict."""
        Path("input").write_bytes(data)
        self.run_tool("encode", "input", "-o", "file.gif", "--strict", *flags)
        entry = self.entry("encode", "-", "-o", "out.gif", "--strict", *flags, input=data)
        self.assertEqual(Path("out.gif").read_bytes(), Path("file.gif").read_bytes())
        return entry

    def first_pixel(self, data, *flags):
        self.encoded(data, *flags)
        with Image.open("out.gif") as gif:
            return gif.convert("RGB").getpixel((0, 0))

    def assert_read_as(self, data, expected):
        Path("input").write_bytes(data)
        expected.save("expected.png")
        self.run_tool("diff", "input", "expected.png", "--strict")

    def test_what_ffmpeg_pipes_is_an_animation(self):
        streams = [f"-c:v {codec} -f image2pipe"
                   for codec in ("png", "mjpeg", "bmp", "targa", "ppm", "pbm", "gif", "libwebp")]
        for output in (*streams, "-f apng", "-f webp", "-c:v libwebp -f webp"):
            with self.subTest(output):
                if "stb" in LEFT_OUT and output.split()[1] in ("bmp", "targa"):
                    self.skipTest("built without stb_image")
                if "webp" in output and b"libwebp" not in ffmpeg("-encoders"):
                    self.skipTest("this ffmpeg was built without libwebp")
                entry = self.encoded(ffmpeg(f"-frames 4 {output}", "life=s=32x24:r=10:seed=1"),
                                     "--fps", 10)
                self.assertEqual((entry["frames"], entry["duration_ms"]), (4, 400))

    def test_a_rate_does_not_animate_a_still(self):
        for kind in ("PNG", "JPEG", "WEBP", "GIF", "TGA"):
            with self.subTest(kind):
                if "stb" in LEFT_OUT and kind == "TGA":
                    self.skipTest("built without stb_image")
                entry = self.encoded(saved(pictures.drawing(), kind), "--fps", 5)
                self.assertEqual((entry["frames"], entry["duration_ms"]), (1, 0))

    def test_joined_gifs(self):
        data = b"".join(saved(frame, "GIF") for frame in pictures.moving_square(3))
        self.assertEqual(self.encoded(data, "--fps", 5)["duration_ms"], 600)
        for command in ("info input", "optimize input -o b.gif", "decode input -o b.png"):
            self.assertIn("another GIF follows", self.run_tool(*command.split()).err)

    def test_jpeg_is_read_as_pillow_reads_it(self):
        for options in ({}, {"progressive": True}, {"subsampling": 0}):
            data = saved(pictures.photo(61, 43), "JPEG", **options)
            self.assert_read_as(data, Image.open(io.BytesIO(data)))

    def test_second_view_of_a_stereo_photo_is_not_a_frame(self):
        data = saved(pictures.photo(), "MPO", save_all=True, append_images=[pictures.photo(seed=2)])
        self.assertEqual(self.encoded(data)["frames"], 1)

    def test_jpegs_of_other_sizes_after_a_photo_are_frames(self):
        exif = Image.Exif()
        exif[0x0112] = 1
        photo = saved(pictures.photo(), "JPEG", exif=exif.tobytes())
        small, large = (saved(pictures.photo(side, side, side), "JPEG") for side in (32, 80))
        size = ("--width", 64, "--height", 48)
        for rest in ([small, large], [large, small], [small, small], [large]):
            entry = self.encoded(photo + b"".join(rest), *size)
            self.assertEqual(entry["frames_read"], 1 + len(rest))
        note = self.run_tool("encode", "-", "-o", "out.gif", *size, input=photo + small).err
        self.assertIn("name the pictures as separate files", note)
        Path("a.jpg").write_bytes(photo)
        Path("b.jpg").write_bytes(small)
        self.assertEqual(self.entry("encode", "a.jpg", "b.jpg", "-o", "c.gif", *size)["frames"], 2)

    def test_webp_stills(self):
        cutout = pictures.moving_square(1, (0, 0, 0, 0))[0]
        for image in (pictures.photo(61, 43), cutout):
            for lossless in (False, True):
                data = saved(image, "WEBP", lossless=lossless)
                self.assert_read_as(data, Image.open(io.BytesIO(data)))

    def test_webp_orientation(self):
        exif = Image.Exif()
        exif[0x0112] = 6
        data = saved(pictures.photo(), "WEBP", lossless=True, exif=exif.tobytes())
        self.assert_read_as(data, pictures.photo().rotate(-90, expand=True))

    def test_webp_animation(self):
        for background in ((0, 0, 0, 0), (255, 255, 255, 255)):
            first, *rest = frames = pictures.moving_square(4, background)
            data = saved(first, "WEBP", save_all=True, append_images=rest, lossless=True, loop=3,
                         duration=[50, 10, 20, 200], minimize_size=True)
            self.encoded(data)
            self.assertEqual(self.decode("out.gif"),
                             ([pictures.pixels(frame) for frame in frames], [50, 100, 20, 200]))
            self.assertEqual(self.entry("info", "out.gif")["plays"], 3)

    def test_webp_damage_and_limits(self):
        data = saved(pictures.photo(), "WEBP")
        encode = ["encode", "-", "-o", "out.gif"]
        self.assert_refused(encode, 1, "truncated", input=data[:-9])
        self.assert_refused([*encode, "--max-pixels", 100], 1, "64 x 48", input=data[:60])
        first, *rest = pictures.moving_square()
        data = saved(first, "WEBP", save_all=True, append_images=rest, duration=50, lossless=True)
        last = data.rindex(b"ANMF")
        self.assert_refused(encode, 1, "truncated", input=data[:last])
        self.assert_refused([*encode, "--max-frames", 3], 1, "--max-frames", input=data)
        for at, words in ((8, "outside the canvas"), (32, "pixel data is damaged")):
            self.assert_refused(encode, 1, words,
                                input=data[:last + at] + b"\x7f" + data[last + at + 1:])
        short = data[:4] + struct.pack("<I", last - 8) + data[8:]
        self.assertEqual(self.entry(*encode, input=short)["frames"], 4)

    def test_profiles_are_applied_unless_ignored(self):
        grey = Image.new("RGB", (8, 8), (55, 55, 55))
        for kind in ("PNG", "JPEG", "WEBP"):
            with self.subTest(kind):
                data = saved(grey, kind, icc_profile=linear_profile(), lossless=True, quality=100)
                self.assertEqual(self.first_pixel(data), (128, 128, 128))
                self.assertEqual(self.first_pixel(data, "--color-tags", "ignore"), (55, 55, 55))

    def test_frames_exported_from_video_keep_their_values(self):
        for tag in ("bt709", "smpte170m", "bt470bg"):
            with self.subTest(tag):
                data = ffmpeg(f"-vf setparams=color_trc={tag}:color_primaries={tag} -frames 1 "
                              "-c:v png -f image2pipe", "color=0x40C020:s=8x8,format=rgb24")
                self.assertEqual(self.first_pixel(data), (0x40, 0xC0, 0x20))
