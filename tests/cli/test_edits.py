"""The flags for shape and time, and --shrink."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pictures
from PIL import Image, ImageOps
from tool import ToolTest


class Edits(ToolTest):
    def setUp(self):
        super().setUp()
        self.frames = pictures.moving_square(6)
        self.save_frames(self.frames)
        self.run_tool("encode", "frames", "-o", "in.gif")

    def test_all_together(self):
        flags = ("--start 0.1 --end 0:00.45 --speed 2.5 --crop 30x20+1+2 --rotate 90 "
                 "--flip horizontal --width 40 --reverse --bounce").split()
        expected = [
            ImageOps.mirror(self.frames[i].crop((1, 2, 31, 22)).rotate(-90, expand=True))
            .resize((40, 60), Image.NEAREST) for i in (4, 3, 2, 1, 2, 3)]
        for command in (["optimize", "in.gif"], ["encode", "frames"]):
            self.run_tool(*command, "-o", "out.gif", *flags)
            self.assertEqual(pictures.shown("out.gif"), list(map(pictures.pixels, expected)))
            self.assertEqual(pictures.durations("out.gif"), [20, 40, 40, 40, 40, 40])
            self.run_tool("diff", command[1], "out.gif", *flags)

    def test_a_video_is_edited_as_its_frames_are(self):
        make = "ffmpeg -v error -r 10 -i frames/%d.png -pix_fmt rgb24 -c:v png in.mov"
        subprocess.run(make.split(), check=True)
        flags = "--start 0.2 --speed 2 --fps 10 --rotate 270 --fit 12x99 --reverse".split()
        self.run_tool("encode", "in.mov", "-o", "video.gif", *flags)
        self.run_tool("encode", "in.gif", "-o", "pictures.gif", *flags, "--resample", "smooth")
        self.assertEqual(pictures.durations("video.gif"), [100, 100])
        video, frames = (np.array(pictures.shown(f"{name}.gif")) for name in ("video", "pictures"))
        self.assertLess(np.abs(video - frames).mean(), 1)

    def test_messages_give_the_size_or_the_length(self):
        for flags, words in (("--start 0.6", "0.6 s long"), ("--start 0.3 --end 0.2", "0.6 s long"),
                             ("--end 0", "0.6 s long"), ("--crop 41x2", "40 x 24")):
            for command in ("encode", "optimize"):
                self.assert_refused([command, "in.gif", "-o", "out.gif", *flags.split()], 2, words)
        for flags in ("--start 1:60", "--start 1.5:00", "--end -1", "--speed 0", "--rotate 45",
                      "--fit 9x", "--fit 9x9+1+1", "--flip up", "--shrink"):
            self.assert_refused(["encode", "in.gif", "-o", "out.gif", *flags.split()], 2,
                                flags.split()[0])

    def test_frames_of_several_sizes(self):
        pictures.drawing(44, 20).save("frames/7.png")
        stream = b"".join(Path(f"frames/{i}.png").read_bytes() for i in range(1, 8))
        for source in ("frames", "-"):
            command = ["encode", source, "-o", "out.gif"]
            for flags in ([], ["--width", 20]):
                self.assert_refused(command + flags, 1, "--each", "--fit and --pad",
                                    input=stream)
            for flags in ("--width 40 --height 24 --reverse", "--crop 9x9+2+2 --rotate 90",
                          "--fit 32 --pad 32 --max-size 9K"):
                entry = self.entry(*command, *flags.split(), input=stream)
                self.assertEqual(entry["frames_read"], 7)

    def gif(self, line):
        return self.run_tool(*line.split(), "-o", "-").stdout

    def test_values_as_people_type_them(self):
        for plain, *typed in (
                ("--width 20", "--width 50%", "--width 20px", "--height 50%", "--fit 20"),
                ("--width 10 --height 48", "--width 25% --height 200%", "--width 10 --height 200%"),
                ("--pad 50x50", "--pad 50", "--pad 50X50px"),
                ("--start 0.2", "--start 0.2s", "--start 200ms", "--start 0:00.2"),
                ("--end 0.3", "--end 0.005min", "--end 300MS"),
                ("--delay 2000,50", "--delay 2s,50ms", "--delay 2sec,5cs"),
                ("--hold 500,2000", "--hold 0.5s,2s"), ("--hold 70,70", "--hold 70"),
                ("--speed 0.5", "--speed 0.5x", "--speed 50%", "--speed 1/2"),
                ("--fps 5", "--fps 10/2", "--fps 5fps", "--fps 5Hz"),
                ("--crop 20x10+4+2", "--crop 20:10:4:2"),
                ("--rotate 270", "--rotate 270deg", "--rotate 270°", "--rotate -90"),
                ("--quality 30", "--quality 30%"), ("--loop 3", "--loop 3x"),
                ("--pad 50 --alpha-threshold 255", "--pad 50 --alpha-threshold 100%")):
            expected = self.gif(f"encode frames {plain}")
            for flags in typed:
                self.assertEqual(self.gif(f"encode frames {flags}"), expected, flags)

    def test_padding_thinning_and_holding_in_each_kind_of_source(self):
        make = "ffmpeg -v error -r 10 -i frames/%d.png -pix_fmt rgb24 -c:v png in.mov"
        subprocess.run(make.split(), check=True)
        for matte, color in (([], (0, 0, 0, 0)), (["--matte", "0000ff"], (0, 0, 255, 255))):
            expected = [Image.new("RGBA", (45, 30), color) for _ in range(2)]
            for canvas, frame in zip(expected, self.frames[::4], strict=True):
                canvas.paste(frame, (2, 3))
            flags = ["--pad", "45x30", "--every", 4, "--hold", "50,1s", *matte]
            for command in ("optimize in.gif", "encode frames", "encode in.mov"):
                self.run_tool(*command.split(), "-o", "out.gif", *flags)
                self.assertEqual(pictures.shown("out.gif"), list(map(pictures.pixels, expected)))
                self.assertEqual(pictures.durations("out.gif"), [450, 1200], command)
        flags = "-o out.gif --fps 5 --every 2 --width 50% --pad 21".split()
        for command in (["encode", "in.mov"], ["optimize", "in.gif"]):
            entry = self.entry(*command, *flags)
            self.assertEqual((entry["width"], entry["frames"], entry["duration_ms"]), (21, 2, 600))

    def test_padding_crops_nothing_and_keeps_the_limits(self):
        for command in ("encode", "optimize"):
            line = [command, "in.gif", "-o", "out.gif", "--pad"]
            self.assert_refused([*line, "39x99"], 2, "40 x 24", "--fit")
            self.assert_refused([*line, "99", "--max-pixels", "9K"], 1, "99 x 99", "--max-pixels")

    def test_a_hold_changes_only_delays(self):
        self.run_tool("optimize", "in.gif", "--in-place", "--effort", 9)
        before = Path("in.gif").read_bytes()
        after = self.gif("optimize in.gif --hold 0,1s --effort 1")
        self.assertEqual(sum(a != b for a, b in zip(before, after, strict=True)), 1)
        # One frame can show for at most 655.35 s.
        entry = self.entry("optimize", "in.gif", "-o", "out.gif", "--hold", "0,20min")
        self.assertEqual((entry["duration_ms"], sum(pictures.durations("out.gif"))), (1200600,) * 2)

    def test_a_still_stays_a_still(self):
        self.run_tool("encode", "frames/1.png", "-o", "still.gif")
        for command in ("encode frames/1.png", "encode still.gif", "optimize still.gif"):
            self.assertEqual(self.gif(f"{command} --hold 1s --every 2"), self.gif(command), command)

    def test_the_limit_on_held_frames(self):
        command = ["encode", "frames", "-o", "out.gif", "--bounce", "--max-held"]
        self.assert_refused([*command, "1K"], 1, "raise --max-held")
        self.run_tool(*command, "1MB")

    def test_a_loss_that_gif_forces_is_told(self):
        whole = pictures.drawing()
        for seed in (2, 3):
            whole.save(f"frames/{seed + 4}.png")
            whole.paste(pictures.drawing(32, 48, seed))
        self.run_tool("encode", "frames/6.png", "frames/7.png", "-o", "in.gif", "--lossy", 4)
        self.assertIn("more than 256 new colours",
                      self.run_tool("optimize", "in.gif", "-o", "out.gif", "--reverse").err)


class Each(ToolTest):
    def setUp(self):
        super().setUp()
        os.mkdir("in")
        pictures.drawing(30, 20).save("in/a.png")
        pictures.drawing(9, 40).save("in/b.png")

    def outputs(self, *flags, status=0):
        files = self.run_json("encode", "in", "--each", *flags, status=status)["files"]
        return [entry.get("output") for entry in files]

    def test_each_picture_becomes_a_gif_and_a_bad_one_stops_no_other(self):
        Path("in/aa.png").write_bytes(b"broken")
        self.assertEqual(self.outputs("--out-dir", "out", status=1),
                         ["out/a.gif", None, "out/b.gif"])
        self.assertEqual(self.outputs(status=1), ["in/a.gif", None, "in/b.gif"])
        for name in ("in/a", "in/b"):
            self.assertEqual(pictures.shown(f"{name}.gif"), pictures.shown(f"{name}.png"))

    def test_earlier_results_and_other_gifs_are_safe(self):
        self.outputs()
        Path("in/c.gif").write_bytes(pictures.wasteful_gif())
        self.assert_refused(["encode", "in", "--each"], 1, "left out 3 GIFs", "--force")
        for place in ([], ["--out-dir", "in/."]):
            self.assertEqual(len(self.outputs("--force", *place)), 2)
        self.assertEqual(Path("in/c.gif").read_bytes(), pictures.wasteful_gif())
        self.assertEqual(self.outputs("--out-dir", "out"), ["out/a.gif", "out/b.gif", "out/c.gif"])
        self.assert_refused(["encode", "out", "--each", "--force"], 2, "all GIFs")
        self.assert_refused(["encode", "in/c.gif", "--each", "--force"], 2, "also an input")

    def test_one_name_for_two_pictures_is_refused(self):
        self.assert_refused(["encode", "in", "--each", "-o", "out.gif"], 2, "--out-dir")
        pictures.drawing().convert("RGB").save("in/a.ppm")
        self.assert_refused(["encode", "in", "--each"], 2, "in/a.png and in/a.ppm")


class Fitting(ToolTest):
    def setUp(self):
        super().setUp()
        self.save_frames([pictures.photo(seed=1 + i / 9) for i in range(8)])
        self.run_tool("encode", "frames", "-o", "in.gif", "--fps", 25)

    def test_the_flags_that_shrinking_prints_make_the_same_file(self):
        for command in (["encode", "frames", "--fps", 25, "--fit", "60x60", "--loop", 2],
                        ["encode", "frames", "--width", "110%", "--pad", 110],
                        ["optimize", "in.gif", "--reverse", "--strip"]):
            self.assert_refused([*command, "-o", "a.gif", "--max-size", 900], 1, "add --shrink")
            shrink = [*command, "-o", "a.gif", "--max-size", 900, "--shrink"]
            entry = self.entry(*shrink)
            self.assertTrue(810 <= entry["bytes"] <= 900, entry)
            self.assertIn(" ".join(entry["flags"]), self.run_tool(*shrink).out)
            self.run_tool(*command[:2], "-o", "b.gif", *entry["flags"])
            self.assertEqual(Path("a.gif").read_bytes(), Path("b.gif").read_bytes())

    def test_shrinking_keeps_the_duration_of_a_title_and_a_clip(self):
        self.run_tool("optimize", "in.gif", "-o", "small.gif", "--fit", 20)
        self.run_tool("decode", "small.gif", "-o", "title.png")
        command = ["encode", "title.png", *["small.gif"] * 3]
        entry = self.entry(*command, "-o", "a.gif", "--max-size", 900, "--shrink")
        self.assertEqual(entry["duration_ms"], 100 + 3 * 320)
        self.assertIn("--every", entry["flags"])
        self.run_tool(*command, "-o", "b.gif", *entry["flags"])
        self.assertEqual(Path("a.gif").read_bytes(), Path("b.gif").read_bytes())

    def test_the_flags_keep_a_limit_that_forces_a_small_loss(self):
        exact = self.entry("optimize", "in.gif", "-o", "a.gif")["bytes"]
        entry = self.entry("optimize", "in.gif", "-o", "a.gif", "--max-size", exact - 1, "--shrink")
        self.assertEqual([note["kind"] for note in entry["notes"]], ["nearly_exact"])
        self.run_tool("optimize", "in.gif", "-o", "b.gif", *entry["flags"])
        self.assertEqual(Path("a.gif").read_bytes(), Path("b.gif").read_bytes())

    def test_shrinking_padded_pictures_of_several_sizes(self):
        self.save_frames([pictures.photo().resize((side, side)) for side in (20, 90)], "mixed")
        entry = self.entry("encode", "mixed", "--pad", 90, "--max-size", 300, "--shrink")
        box = f"{entry['width']}x{entry['width']}"
        self.assertEqual(entry["flags"][:4], ["--fit", box, "--pad", box])

    def test_a_file_that_does_not_fit_never_reaches_a_pipe(self):
        self.assert_refused(["encode", "frames", "-o", "-", "--max-size", 50, "--shrink"], 1,
                            "--shrink stops at 22x")

    def test_the_flags_say_how_it_was_resampled(self):
        self.run_tool("optimize", "in.gif", "-o", "few.gif", "--width", 16, "--colors", 4)
        self.run_tool("optimize", "few.gif", "-o", "art.gif", "--width", 160)
        half = Path("art.gif").stat().st_size // 2
        for asked, chosen in ((["--max-size", half], "--resample nearest"),
                              (["--max-size", "1MB", "--width", 5], "--lossy 0")):
            entry = self.entry("optimize", "art.gif", "-o", "a.gif", "--shrink", *asked)
            self.assertIn(chosen, " ".join(entry["flags"]))
            self.run_tool("optimize", "art.gif", "-o", "b.gif", *entry["flags"])
            self.assertEqual(Path("a.gif").read_bytes(), Path("b.gif").read_bytes())

    def test_the_quality_that_is_printed_makes_the_same_file(self):
        size = Path("in.gif").stat().st_size
        for command, limit in ((["optimize", "in.gif"], size * 0.9),
                               (["encode", "frames", "--lossy", 40], size * 0.4)):
            line = self.run_tool(*command, "-o", "a.gif", "--max-size", int(limit)).out
            quality = line.split("quality ")[1].split(",")[0]
            self.run_tool(*command, "-o", "b.gif", "--quality", quality)
            self.assertEqual(Path("a.gif").read_bytes(), Path("b.gif").read_bytes())
