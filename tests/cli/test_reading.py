"""What each command says of input that is damaged, too large or of another kind."""

from pathlib import Path

import pictures
from PIL import Image
from tool import ToolTest

COMMANDS = [line.split() for line in (
    "encode a.gif -o b.gif", "optimize a.gif -o b.gif", "decode a.gif -o b.png", "info a.gif",
    "compare a.gif --lossy 8", "diff a.gif a.gif")]


class Reading(ToolTest):
    def assert_all_refuse(self, flags, *words):
        for command in COMMANDS:
            with self.subTest(command=command[0], flags=flags):
                result = self.assert_refused(command + flags, 1, "gifsnug: a.gif: ", *words)
                self.assertNotIn("a.gif: a.gif", result.err)

    def test_missing_file(self):
        self.assert_all_refuse([], "No such file")

    def test_empty_file(self):
        Path("a.gif").touch()
        self.assert_all_refuse([], "empty")

    def test_other_kinds_are_named(self):
        Path("a.gif").write_text("<!DOCTYPE html><html><body>Not found</body></html>")
        self.assert_all_refuse([], "HTML")
        Path("a.gif").write_bytes(b"\0\0\0\x18ftypisom\0\0\2\0isommp41" + bytes(64))
        for command in COMMANDS:
            needs_gif = command[0] in ("optimize", "decode", "info")
            words = "not a GIF, but an MP4" if needs_gif else "ffmpeg cannot read the video"
            self.assert_refused(command, 1, f"gifsnug: a.gif: {words}")

    def test_picture_where_a_gif_is_needed(self):
        pictures.drawing().save("a.gif", "PNG")
        self.assert_refused(["optimize", "a.gif", "--in-place"], 1, "not a GIF", "gifsnug encode")

    def test_damage_is_one_warning_or_under_strict_an_error(self):
        gif = pictures.wasteful_gif()[:-1]
        Path("a.gif").write_bytes(gif)
        self.assert_all_refuse(["--strict"], f"at byte {len(gif)}", "without --strict")
        error = self.entry("info", "a.gif", "--strict", status=1)["error"]
        self.assertEqual((error["code"], error["offset"]), ("truncated", len(gif)))
        for command in COMMANDS:
            with self.subTest(command[0]):
                self.assertEqual(self.run_tool(*command).err.count("warning: a.gif: "), 1)

    def test_each_limit_names_its_flag(self):
        Path("a.gif").write_bytes(pictures.wasteful_gif(comment=b"hello", canvas=(100, 100)))
        for flags in ("--max-pixels 9999", "--max-total-pixels 29K", "--max-frames 2",
                      "--max-metadata 4", "--max-pixels-per-byte 1 --max-pixels 10K"):
            self.assert_all_refuse(flags.split(), f"raise {flags.split()[0]}\n")
        self.run_tool("info", "a.gif", "--max-pixels", "10K", "--max-frames", 3)

    def test_side_too_long_for_gif(self):
        Image.new("L", (70000, 2)).save("wide.png")
        self.assert_refused(["encode", "wide.png"], 1, "wide.png", "65535", "--width")
        self.assertEqual(self.entry("encode", "wide.png", "--width", 35000)["height"], 1)
