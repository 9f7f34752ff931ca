"""gifsnug decode, beside Pillow."""

import os
from pathlib import Path

from pictures import durations, shown, wasteful_gif
from tool import ToolTest


class Decode(ToolTest):
    def setUp(self):
        super().setUp()
        Path("a.gif").write_bytes(wasteful_gif(frames=2))

    def test_pillow_reads_each_mode_as_we_do(self):
        for name in self.make_each_mode():
            with self.subTest(name):
                frames, times = self.decode(name)
                self.assertTrue(frames == shown(name))
                if len(frames) > 1:
                    self.assertEqual(times, durations(name))

    def test_patterns(self):
        for pattern, name in {"new/%03d.png": "new/00{}.png", "%d.png": "{}.png",
                              "50%%d-%02d": "50%d-0{}", "%s%n%20d%-%d": "%s%n%20d%-{}",
                              "f%d/x.png": "f{}/x.png"}.items():
            with self.subTest(pattern):
                self.run_tool("decode", "a.gif", "-o", pattern)
                self.assertEqual(shown(name.format(1)) + shown(name.format(2)), shown("a.gif"))
        self.assertEqual(sorted(os.listdir("new")), ["001.png", "002.png"])
        self.assert_refused(["decode", "a.gif", "-o", "%d-%d.png"], 2, "two places")

    def test_plain_name_gets_the_first_frame_and_a_note(self):
        result = self.run_tool("decode", "a.gif", "-o", "100%.png")
        self.assertEqual(shown("100%.png"), shown("a.gif")[:1])
        self.assertRegex(result.err, "first of 2 frames.*%03d")

    def test_pipes(self):
        png = self.run_tool("decode", "-", "-o", "-", input=wasteful_gif()).stdout
        self.assertEqual(shown(png), shown("a.gif")[:1])

    def test_late_fault_writes_no_frame(self):
        Path("a.gif").write_bytes(wasteful_gif()[:-50])
        self.assert_refused(["decode", "a.gif", "-o", "%d.png", "--strict"], 1, "a.gif")
