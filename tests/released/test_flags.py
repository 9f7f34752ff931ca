"""The shared flags: the commands that take them, how values are spelt, and what they do."""

import os
from pathlib import Path

from PIL import Image, PngImagePlugin
from released_letters import CLIP, EDITED, drawn, spelt
from released_tool import BLACK, RED, WHITE, ToolTest, durations, frames, worst_distance

LINES = {
    "encode": "encode clip.gif -o a.gif",
    "optimize": "optimize clip.gif -o a.gif",
    "decode": "decode clip.gif -o a/%d.png",
    "compare": "compare clip.gif",
    "diff": "diff clip.gif clip.gif",
    "info": "info clip.gif",
    "analyze": "analyze clip.gif",
}
ENCODERS = ["encode", "optimize", "compare", "analyze"]

# No value changes a size or goes past a bound, so that diff succeeds too.
TAKEN_BY = [
    (["encode", "optimize", "analyze"], ["--max-size 1MB"]),
    (ENCODERS, ["--quality 1", "--quality 70.5", "--quality 100", "--effort 1", "--effort 9",
                "--deferred-clear", "--interlace", "--loop forever", "--loop 65536", "--colors 2",
                "--colors 256", "--palette colors.txt", "--dither none", "--dither diffusion",
                "--dither ordered"]),
    ([*ENCODERS, "diff"], ["--lossy 0", "--lossy 2.5", "--lossy=442", "--matte white",
                           "--alpha-threshold 0", "--alpha-threshold 255", "--crop 8x4+0+0",
                           "--width 8", "--height 4", "--fps 29.97", "--delay 50,100,200"]),
    (["encode", "optimize", "analyze"], ["--max-size 1MB --shrink"]),
    (ENCODERS, ["--start 0.01 --end 1:23.5 --speed 0.5 --rotate 90 --flip horizontal --fit 8x8",
                "--flip vertical --resample nearest --reverse --bounce --alpha-dither"]),
    (["diff"], ["--score --quality 70 --max-size 1MB --shrink --effort 1 --deferred-clear",
                "--interlace --loop 1 --colors 2 --palette colors.txt --dither none",
                "--start 0 --end 9 --speed 1 --rotate 0 --flip vertical --fit 8x8",
                "--resample smooth --alpha-dither", "--reverse --bounce --lossy 442"]),
    (list(LINES), ["--matrix bt601 --color-tags ignore --max-held 1MB"]),
    (list(LINES), ["--strict", "--max-pixels 96", "--max-total-pixels 1M", "--max-frames 3",
                   "--max-metadata 1KiB", "--max-pixels-per-byte 1K", "--threads 0",
                   "--threads 2"]),
]


class EveryCommand(ToolTest):
    def test_the_flags_that_it_takes(self):
        for commands, flags in TAKEN_BY:
            for command in commands:
                for flag in flags:
                    self.run_tool(f"{LINES[command]} {flag}")

    def test_quiet(self):
        for line in LINES.values():
            self.assertNotEqual(self.run_tool(line).stdout, b"")
            for flag in ("-q", "--quiet"):
                done = self.run_tool(line, flag)
                self.assertEqual(done.stdout + done.stderr, b"")
            self.assertNotEqual(self.document(f"{line} -q"), {})

    def test_limits_and_strict_refuse(self):
        gif = bytearray(Path("clip.gif").read_bytes())
        gif[6] = gif[8] = 100  # The sides of the canvas.
        Path("clip.gif").write_bytes(gif)
        for line in LINES.values():
            for flags in ("--max-pixels 9999", "--max-total-pixels 29999", "--max-frames 2",
                          "--max-metadata 2", "--max-pixels 10000 --max-pixels-per-byte 1"):
                done = self.run_tool(f"{line} {flags} --json", status=1)
                self.assertIn(b'"over_limit"', done.stdout)
            self.run_tool(line.replace("clip", "cut"), "--strict", status=1)


class Effects(ToolTest):
    def encode(self, source, flags):
        self.run_tool(f"encode {source} -o a.gif {flags}")
        with Image.open("a.gif") as image:
            return image.copy()

    def test_lossy(self):
        for flags in ("--lossy 24", "--lossy=24", "--lossy 24 --quality 20",
                      "--lossy 99 --lossy 24"):
            self.encode("photo.png", flags)
            self.assertLessEqual(worst_distance("photo.png", "a.gif"), 24)

    def test_max_size(self):
        self.encode("photo.png", "")
        budget = os.path.getsize("a.gif") * 3 // 4
        self.encode("photo.png", f"--max-size {budget}")
        self.assertLessEqual(os.path.getsize("a.gif"), budget)

    def test_amounts(self):
        Image.new("P", (1024, 1)).save("1024.gif")
        for amount in ("1024", "1024b", "1KiB", "1ki", "1.024K", "1.024kb", "1.024 KB", "0.001024M",
                       "1.5MB", "2MiB", "1G", "1GiB", "1T"):
            self.run_tool("info 1024.gif --max-pixels", amount)
        for amount in ("1023", "1K", "1kb", "0.001MB"):
            self.run_tool("info 1024.gif --max-pixels", amount, status=1)

    def test_interlace(self):
        self.encode("photo.png", "--interlace")
        self.assertIs(self.entry("info a.gif")["interlaced"], True)

    def test_loop_counts_plays(self):
        for flags, repeats in (("", 0), ("--loop forever", 0), ("--loop 1", None), ("--loop 3", 2)):
            self.assertEqual(self.encode("frames", flags).info.get("loop"), repeats)
        self.assertEqual(self.encode("clip.gif", "").info["loop"], 2)

    def test_colors_and_palette(self):
        self.encode("photo.png", "--colors 4")
        self.assertLessEqual(len(set(frames("a.gif")[0])), 4)
        Path("colors.gpl").write_text("GIMP Palette\n0 0 0 Black\n255 255 255 White\n")
        for file, colors in (("colors.txt", {BLACK, WHITE}), ("colors.gpl", {BLACK, WHITE}),
                             ("frames/1.png", {RED})):
            self.encode("photo.png", f"--palette {file}")
            self.assertEqual(set(frames("a.gif")[0]), colors)

    def test_dither(self):
        Image.new("L", (16, 16), 110).save("grey.png")
        for kind, colors in (("none", 1), ("diffusion", 2), ("ordered", 2)):
            self.encode("grey.png", f"--palette colors.txt --dither {kind}")
            self.assertEqual(len(set(frames("a.gif")[0])), colors, kind)

    def test_matte(self):
        orange = (255, 136, 0, 255)
        for name, color in (("white", WHITE), ("Black", BLACK), ("ff8800", orange),
                            ("#FF8800", orange), ("#f80", orange)):
            self.encode("soft.png", f"--matte {name}")
            self.assertEqual(frames("a.gif")[0][0], color)

    def test_alpha_threshold(self):
        for flags, alphas in (("", [0, 0, 255]), ("--alpha-threshold 127", [0, 255, 255])):
            self.encode("soft.png", flags)
            self.assertEqual([pixel[3] for pixel in frames("a.gif")[0]], alphas)

    def test_crop(self):
        source = frames("photo.png")[0]
        for rectangle, start in (("2x1+3+4", 4 * 32 + 3), ("3,4+2x1", 4 * 32 + 3), ("2X1", 0)):
            self.encode("photo.png", f"--crop {rectangle}")
            self.assertEqual(frames("a.gif"), [source[start:start + 2]])

    def test_resize(self):
        for flags, size in (("--width 16", (16, 12)), ("--height 6", (8, 6)),
                            ("--width 5 --height 7", (5, 7)), ("--crop 8x8 --width 4", (4, 4))):
            self.assertEqual(self.encode("photo.png", flags).size, size)

    def test_timing(self):
        for flags, expected in (("--fps 25", [40] * 3), ("--fps 12.5", [80] * 3),
                                ("--delay 30", [30] * 3), ("--delay 30,70.0", [30, 70, 70])):
            self.encode("frames", flags)
            self.assertEqual(durations("a.gif"), expected)

    def test_edits(self):
        first, *rest = drawn(CLIP)
        first.save("in.gif", save_all=True, append_images=rest, duration=[40, 80, 200])
        for command in ("encode", "optimize"):
            for flags, _, expected in EDITED:
                self.run_tool(f"{command} in.gif -o a.gif {flags}")
                self.assertRegex(spelt(Path("a.gif").read_bytes()), f"^{expected}$", flags)

    def test_alpha_dither(self):
        Image.new("RGBA", (16, 16), (255, 0, 0, 64)).save("faint.png")
        self.encode("faint.png", "--alpha-dither")
        self.assertAlmostEqual(frames("a.gif")[0].count(RED), 64, delta=16)

    def test_color_tags_and_matrix(self):
        linear = PngImagePlugin.PngInfo()
        linear.add(b"gAMA", (100_000).to_bytes(4, "big"))
        Image.new("RGB", (1, 1), (128, 128, 128)).save("linear.png", pnginfo=linear)
        Path("red.y4m").write_bytes(b"YUV4MPEG2 W1 H1 F10:1 C444\nFRAME\n\x51\x5a\xf0")
        for source, flags, green in (("linear.png", "--color-tags honor", 188),
                                     ("linear.png", "--color-tags ignore", 128),
                                     ("red.y4m", "--matrix bt601", 0),
                                     ("red.y4m", "--matrix bt709", 24)):
            self.encode(source, flags)
            self.assertAlmostEqual(frames("a.gif")[0][0][1], green, delta=3, msg=flags)

    def test_max_held(self):
        entry = self.entry("encode clip.gif -o a.gif --reverse --max-held 1", status=1)
        self.assertEqual(entry["error"]["code"], "over_limit")

    def test_webp_and_more_palettes(self):
        Image.new("RGB", (1, 1), (200, 0, 0)).save("a.webp", lossless=True)
        for text in ("JASC-PAL\n0100\n2\n255 0 0\n0 0 255\n", "; Paint.NET\nFFFF0000\nFF0000FF\n"):
            Path("palette").write_text(text)
            self.encode("a.webp", "--palette palette")
            self.assertEqual(frames("a.gif"), [[RED]])
