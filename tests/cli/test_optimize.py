"""gifsnug optimize."""

import os
from pathlib import Path

from pictures import distances, durations, header, shown, wasteful_gif
from tool import ToolTest

ORIGINAL = wasteful_gif(comment=b"hello")


class Optimize(ToolTest):
    def setUp(self):
        super().setUp()
        Path("a.gif").write_bytes(ORIGINAL)

    def test_lossless_by_default(self):
        line = self.run_tool("optimize", "a.gif", "-o", "b.gif").out
        self.assertIn(f"{len(ORIGINAL):,} -> {os.path.getsize('b.gif'):,} bytes", line)
        self.assertLess(os.path.getsize("b.gif"), len(ORIGINAL))
        self.assertEqual(shown("b.gif"), shown("a.gif"))
        self.assertEqual(durations("b.gif"), [70] * 3)
        self.assertEqual((header("b.gif")["loop"], header("b.gif")["comment"]), (2, b"hello"))

    def test_strip(self):
        self.assertNotIn(b"hello", self.run_tool("optimize", "a.gif", "-o", "-", "--strip").stdout)

    def test_metadata_that_keeps_a_file_from_fitting_is_named(self):
        Path("a.gif").write_bytes(wasteful_gif(comment=b"x" * 250))
        command = ["optimize", "a.gif", "-o", "b.gif", "--max-size", 250]
        self.assert_refused(command, 1, "metadata", "--strip")
        self.assertEqual(self.entry(*command, "--strip")["notes"], [])

    def test_lossy_through_pipes(self):
        gif = self.run_tool("optimize", "-", "-o", "-", "--lossy", 12, input=ORIGINAL).stdout
        worst = max(distances(shown(gif)[0], shown(ORIGINAL)[0]))
        self.assertTrue(0 < worst <= 12, worst)

    def test_a_rate_that_leaves_one_frame_keeps_the_duration(self):
        for command in ("optimize", "encode"):
            self.assertEqual(self.entry(command, "a.gif", "-o", "b.gif", "--fps", 1)["duration_ms"], 210)
            self.assertEqual(durations("b.gif"), [210])
            self.assertEqual(self.entry("info", "b.gif")["duration_ms"], 210)

    def test_resize(self):
        self.run_tool("optimize", "a.gif", "-o", "b.gif", "--width", 8)
        self.assertEqual(header("b.gif")["size"], (8, 8))

    def test_says_when_the_output_is_the_input(self):
        self.run_tool("optimize", "a.gif", "--in-place", "--effort", 9)
        self.assertIn("the output is the input",
                      self.run_tool("optimize", "a.gif", "-o", "b.gif", "--effort", 1).out)
        self.assertEqual(Path("b.gif").read_bytes(), Path("a.gif").read_bytes())
        inode = os.stat("a.gif").st_ino
        self.assertTrue(self.entry("optimize", "a.gif", "--in-place", "--effort", 1)["unchanged"])
        self.assertEqual(os.stat("a.gif").st_ino, inode)

    def test_many_in_place_but_never_a_damaged_one(self):
        names = [f"{number}.gif" for number in range(1, 9)]
        for frames, name in enumerate(names, 1):
            Path(name).write_bytes(wasteful_gif(frames))
        damaged = ORIGINAL[:-100]
        Path("3.gif").write_bytes(damaged)
        result = self.run_tool("optimize", *names, "--in-place", "--threads", 4, status=1)
        self.assertRegex(result.err, r"3\.gif: damaged.*-o")
        self.assertEqual(Path("3.gif").read_bytes(), damaged)
        names.remove("3.gif")
        self.assertEqual([line.split(":")[0] for line in result.out.splitlines()], names)
        for name in names:
            before = wasteful_gif(int(name[0]))
            self.assertLess(os.path.getsize(name), len(before))
            self.assertEqual(shown(name), shown(before))

    def test_damaged_file_can_go_elsewhere(self):
        Path("a.gif").write_bytes(ORIGINAL[:-1])
        self.assertTrue(self.entry("optimize", "a.gif", "--out-dir", "out")["damaged"])
        self.assertEqual(shown("out/a.gif"), shown(ORIGINAL))

    def test_max_size_that_nothing_fits(self):
        self.assert_refused(["optimize", "a.gif", "--in-place", "--max-size", 20], 1,
                            "a.gif", "the smallest is", "--fps")
