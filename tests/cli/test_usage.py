"""Help, wrong usage, and the flags that all commands have."""

import os
from pathlib import Path

import pictures
from tool import ToolTest


class Usage(ToolTest):
    def setUp(self):
        super().setUp()
        pictures.drawing().save("a.png")

    def test_version_and_help(self):
        self.assertRegex(self.run_tool("--version").out, r"^gifsnug \d+\.\d+\.\d+\n$")
        self.assertIn("Examples:\n  gifsnug ", self.run_tool("--help").out)
        for command in ("encode", "optimize", "decode", "compare", "diff", "info"):
            text = self.run_tool(command, "--help").out
            self.assertIn(f"Examples:\n  gifsnug {command} ", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, text)
            self.assertEqual(self.run_tool("help", command).out, text)

    def test_wrong_usage_says_what_is_expected(self):
        for line, *words in [
            ("", "Usage:"),
            ("encod a.png", "did you mean encode?"),
            ("a.png", "not a command", "encode"),
            ("encode", "no input", "gifsnug encode --help"),
            ("encode a.png --colours=4", "did you mean --colors?"),
            ("encode a.png -O3", "-O3 is not an option"),
            ("encode a.png --lossy", "--lossy needs a value"),
            ("encode a.png --interlace=no", "interlace"),
            ("encode a.png -o b.gif --out-dir c", "not both"),
            ("encode a.png --fps 5 --delay 20", "only one"),
            ("encode - - -o b.gif", "only once"),
            ("encode - --out-dir c", "-o"),
            ("optimize a.gif", "--in-place"),
            ("optimize a.gif -o b.gif --in-place", "one of"),
            ("optimize a.gif b.gif -o c.gif", "--out-dir"),
            ("optimize - --in-place", "-o"),
            ("decode a.gif", "%03d"),
            ("diff a.png", "two inputs"),
            ("compare a.png --each --html r.html", "--each"),
        ]:
            with self.subTest(line):
                self.assert_refused(line.split(), 2, *words)

    def test_bad_values_are_named_with_their_flag(self):
        for flag, values in {
            "--lossy": "-1 443 nan 8,16 x 8%", "--quality": "0 101 inf 9/9",
            "--effort": "0 10 1.5",
            "--colors": "1 257", "--dither": "yes", "--matte": "pink #12", "--loop": "0 65537",
            "--alpha-threshold": "256", "--width": "0 65536 0% -5% 2x 1.5 4cm 50%%",
            "--fps": "0 1/0 -1/-2 1/2/3 25s", "--speed": "2s 2xx", "--start": "5% 2x 1m 1:5s 1/2",
            "--hold": "-1 1,2,3 5px 2h 500/100", "--every": "0 1.5 2s", "--rotate": "45deg 1rad",
            "--pad": "0 4x0 4x65536 16:9 50% 4x 4x4+1+1",
            "--delay": "10,,20 -5", "--crop": "5 0x4 4x4+1 4x4+-1+0 4x99999999999",
            "--max-size": "0 K 5X 1.2.3K -5K 1e3 99999999999T", "--threads": "-1",
        }.items():
            for value in values.split():
                with self.subTest(flag=flag, value=value):
                    self.assert_refused(["encode", "a.png", flag, value], 2,
                                        f"{flag} {value}: expected")

    def test_a_range_is_given_with_its_unit(self):
        for flag, unit in {"--width": "pixels", "--delay": "milliseconds", "--hold": "milliseconds",
                           "--fps": "frames a second", "--speed": "times as fast",
                           "--every": "frames", "--colors": "colours", "--loop": "plays"}.items():
            result = self.assert_refused(["encode", "a.png", flag, "1e12"], 2)
            self.assertRegex(result.err, rf"from [\d.]+ to \d+ {unit}")

    def test_wrong_usage_is_json_too(self):
        self.assertEqual(self.run_json("encode", "--nope", status=2)["error"]["code"], "usage")

    def test_quiet_leaves_only_errors(self):
        result = self.run_tool("encode", "a.png", "--lossy=80", "-q")
        self.assertEqual(result.out + result.err, "")
        self.assertIn("b.png", self.run_tool("encode", "b.png", "--quiet", status=1).err)

    def test_large_bound_points_to_quality(self):
        self.assertEqual(self.run_tool("encode", "a.png", "-o", "b.gif", "--lossy=48").err, "")
        note = self.run_tool("encode", "a.png", "-o", "b.gif", "--lossy=80").err
        self.assertRegex(note, r"^gifsnug: note: --lossy 80 .*--quality.*\n$")

    def test_any_name_is_a_file(self):
        for name in ("[a,b]", "info", "-x.png", "a b%s%n é.PNG", "++"):
            with self.subTest(name):
                os.link("a.png", name)
                self.run_tool("encode", *(["--"] if name[0] == "-" else []), name)
                self.assertEqual(pictures.shown(Path(name).stem + ".gif"), pictures.shown("a.png"))
