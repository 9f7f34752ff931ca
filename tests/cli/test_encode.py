"""gifsnug encode."""

import os
import re
from pathlib import Path

import pictures
from PIL import Image
from pictures import distances, durations, header, pixels, shown
from tool import ToolTest


class Stills(ToolTest):
    def setUp(self):
        super().setUp()
        pictures.drawing().save("a.png")

    def encode(self, *flags, source="a.png"):
        self.run_tool("encode", source, "-o", "out.gif", *flags)
        return shown("out.gif")[0]

    def test_few_colours_come_out_exactly_with_one_line(self):
        result = self.run_tool("encode", "a.png")
        self.assertEqual(shown("a.gif"), shown("a.png"))
        colors = len(set(shown("a.png")[0]))
        self.assertEqual(result.out, f"a.gif: {os.path.getsize('a.gif'):,} bytes, 64x48, "
                                     f"{colors} colours, worst pixel 0.0\n")
        self.assertEqual(result.err, "")

    def test_a_forgotten_output_name_does_not_cost_a_frame(self):
        pictures.drawing().save("b.png")
        self.assert_refused(["encode", "-o", "a.png", "b.png"], 2, "a.png", "--force")
        self.assertEqual(Image.open("a.png").format, "PNG")

    def test_infinite_psnr_is_null(self):
        self.assertIsNone(self.entry("encode", "a.png")["psnr"])

    def test_report_is_what_pillow_measures(self):
        entry = self.entry("encode", "a.png", "--lossy", 20)
        worst = max(distances(shown("a.png")[0], shown("a.gif")[0]))
        self.assertTrue(0 < worst <= 20, worst)
        self.assertAlmostEqual(entry["worst_distance"], worst, places=3)
        self.assertEqual(entry["bytes"], os.path.getsize("a.gif"))

    def test_uncovered_pixels_are_counted(self):
        line = self.run_tool("encode", "a.png", "--lossy", 10, "--colors", 4).out
        past = sum(d > 10 for d in distances(shown("a.png")[0], shown("a.gif")[0]))
        self.assertIn(f"({past:,} pixels past 10", line)
        self.assertLessEqual(len(set(shown("a.gif")[0])), 4)

    def test_palette_and_dither(self):
        Path("colors.txt").write_text("#000\nFFFFFF\n")
        results = [tuple(self.encode("--palette", "colors.txt", "--dither", kind))
                   for kind in ("none", "diffusion", "ordered")]
        self.assertEqual(len(set(results)), 3)
        for result in results:
            self.assertEqual(set(result), {(0, 0, 0, 255), (255, 255, 255, 255)})

    def test_matte_and_alpha_threshold(self):
        Image.new("RGBA", (1, 1), (255, 0, 0, 51)).save("soft.png")
        for flags, pixel in [("", (0, 0, 0, 0)), ("--alpha-threshold 51", (255, 0, 0, 255)),
                             ("--matte White", (255, 204, 204, 255)),
                             ("--matte black", (51, 0, 0, 255)),
                             ("--matte #00f", (51, 0, 204, 255)),
                             ("--matte white --alpha-threshold 52", (0, 0, 0, 0))]:
            self.assertEqual(self.encode(*flags.split(), source="soft.png"), [pixel], flags)

    def test_crop_and_resize(self):
        for crop in ("20x10+5+7", "5,7+20x10"):
            self.assertEqual(self.encode("--crop", crop),
                             pixels(pictures.drawing().crop((5, 7, 25, 17))))
        for flags, size in [("--width 32", (32, 24)), ("--height 12", (16, 12)),
                            ("--width 9 --height 70", (9, 70)), ("--crop 8x4 --width 4", (4, 2))]:
            self.encode(*flags.split())
            self.assertEqual(header("out.gif")["size"], size)
        self.assert_refused(["encode", "a.png", "--crop", "60x10+9+0"], 2, "a.png", "crop")

    def test_interlace(self):
        self.assertEqual(self.encode("--interlace"), shown("a.png")[0])
        self.assertTrue(self.entry("info", "out.gif")["interlaced"])

    def test_a_still_with_fps_stays_a_still(self):
        self.run_tool("encode", "a.png")
        self.encode("--fps", 25)
        self.assertEqual(Path("out.gif").read_bytes(), Path("a.gif").read_bytes())

    def test_pipes_keep_results_off_the_picture(self):
        for output in ([], ["-o", "-"], ["-o", "/dev/stdout"]):
            result = self.run_tool("encode", "-", *output, input=Path("a.png").read_bytes())
            self.assertEqual(shown(result.stdout), shown("a.png"))
            self.assertIn(f"{len(result.stdout):,} bytes", result.err)

    def test_a_note_names_the_flags_that_help(self):
        Image.new("RGBA", (20, 20), (200, 0, 0, 100)).save("veil.png")
        said = self.run_tool("encode", "veil.png", "-o", "veil.gif").err
        (note,) = self.entry("encode", "veil.png", "-o", "veil.gif")["notes"]
        self.assertEqual(note["kind"], "lost_translucency")
        self.assertIn(f"veil.png: {note['message']}", said)
        for flags in (["--matte", "fff"], ["--alpha-dither"], ["--alpha-threshold", 50]):
            self.assertIn(flags[0], said)
            self.assertEqual(self.run_tool("encode", "veil.png", "-o", "veil.gif", *flags).err, "")
            self.assertIsNotNone(Image.open("veil.gif").convert("RGBA").getchannel("A").getbbox())

    def test_the_readers_warnings_are_among_the_notes(self):
        Image.new("I;16", (20, 20), 900).save("dark.png")
        Path("p.hex").write_text("#000000 ; #ffffff ; #ff8800\n", encoding="ascii")
        notes = self.entry("encode", "dark.png", "--palette", "p.hex")["notes"]
        self.assertEqual([note["kind"] for note in notes], ["colors_in_comment", "nearly_black"])

    def test_max_size_fits(self):
        limit = self.entry("encode", "a.png")["bytes"] * 2 // 3
        entry = self.entry("encode", "-", "-o", "b.gif", "--max-size", limit,
                           input=Path("a.png").read_bytes())
        self.assertLessEqual(os.path.getsize("b.gif"), limit)
        self.assertIsNotNone(entry["quality"])

    def test_max_size_that_nothing_fits(self):
        command = ["encode", "a.png", "--max-size"]
        message = self.assert_refused([*command, 20], 1, "a.png", "--width (now 64)").err
        smallest = re.search(r"smallest is ([\d,]+) bytes", message)[1].replace(",", "")
        self.assertLessEqual(self.entry(*command, smallest)["bytes"], int(smallest))

    def test_units_of_size(self):
        for text, count in {"900": 900, "1K": 1000, "1.5kb": 1500, "1 KB": 1000, "1KiB": 1024,
                            ".001MB": 1000, "0.001mib": 1049, "700B": 700}.items():
            self.assert_refused(["encode", "a.png", "--lossy", 0, "--max-size", text], 1,
                                f"fits in {count:,} bytes", "raise --lossy")


class Animations(ToolTest):
    def setUp(self):
        super().setUp()
        self.frames = pictures.moving_square(11)
        self.save_frames(self.frames)

    def test_folder_plays_in_natural_order(self):
        for name, folder in (("frames", "."), ("frames/", "."), (".", "frames")):
            self.assertIn("11 frames in 1.10 s", self.run_tool("encode", name, cwd=folder).out)
            self.assertEqual(shown("frames.gif"), list(map(pixels, self.frames)))
            os.remove("frames.gif")

    def test_list_plays_in_the_order_given(self):
        self.run_tool("encode", "frames/3.png", "frames/1.png", "frames/2.png", "-o", "a.gif",
                      "--delay", "500,30")
        self.assertEqual(shown("a.gif"), [pixels(self.frames[i]) for i in (2, 0, 1)])
        self.assertEqual(durations("a.gif"), [500, 30, 30])

    def test_fps(self):
        self.run_tool("encode", "frames", "--fps", 25)
        self.assertEqual(durations("frames.gif"), [40] * 11)

    def test_loop(self):
        for plays, count in (("forever", 0), (1, None), (2, 1), (3, 2)):
            self.run_tool("encode", "frames", "-o", "a.gif", "--loop", plays)
            self.assertEqual(header("a.gif").get("loop"), count)

    def test_too_fast_a_clip_gets_a_note(self):
        result = self.run_tool("encode", "-", "-o", "a.gif", input=pictures.y4m(20, fps=100))
        self.assertRegex(result.err, r"note: standard input: dropped \d+ of 20 frames.*20 ms")
        self.assertEqual(sum(durations("a.gif")), 200)
        self.assertGreaterEqual(min(durations("a.gif")), 20)

    def test_frame_of_another_size_is_named(self):
        pictures.drawing().save("frames/12.png")
        self.assert_refused(["encode", "frames"], 1, "gifsnug: frames/12.png: ")

    def test_threads_do_not_change_the_bytes(self):
        self.save_frames([pictures.photo(seed=seed) for seed in range(3)], "clip")
        gifs = {self.run_tool("encode", "clip", "-o", "-", "--quality", 70, "--threads", n).stdout
                for n in (1, 2, 5)}
        self.assertEqual(len(gifs), 1)

    def test_each_input_of_a_batch_gets_its_gif(self):
        Path("bad.png").write_bytes(b"\x89PNG\r\n\x1a\nbroken")
        inputs = ["frames/1.png", "bad.png", "missing.png", "frames/2.png"]
        entries = self.run_json("encode", *inputs, "--out-dir", "new/gifs", status=1)["files"]
        self.assertEqual([entry["input"] for entry in entries], inputs)
        self.assertEqual(["error" in entry for entry in entries], [False, True, True, False])
        self.assertEqual(sorted(os.listdir("new/gifs")), ["1.gif", "2.gif"])
        self.assertEqual(shown("new/gifs/2.gif"), shown("frames/2.png"))
