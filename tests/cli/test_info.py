"""gifsnug info, and text that is not ours."""

import os
from pathlib import Path

from pictures import wasteful_gif
from tool import ToolTest


class Info(ToolTest):
    def test_facts(self):
        Path("a.gif").write_bytes(wasteful_gif(canvas=(20, 16)))
        text = self.run_tool("info", "a.gif", "--frames").out
        for fact in ("a.gif: GIF89a, 20x16, 3 frames", "0.21 s, plays 3 times", "128 colours"):
            self.assertIn(fact, text)
        self.assertRegex(text, r"\n  3 +16x16 +0,0 +70 ms +keep +global 128 +- +513\n$")
        entry = self.entry("info", "a.gif", "--frames")
        self.assertEqual([entry[key] for key in ("width", "frames", "plays", "duration_ms")],
                         [20, 3, 3, 210])
        self.assertEqual([frame["delay_ms"] for frame in entry["frame_list"]], [70] * 3)

    def test_comments_stay_text(self):
        comment = b'\x1b[2J\n\x00"\\ \xff\xc0\x80\xed\xa0\x80 '
        comment += b'\xc2\x9b \xe2\x80\xae \xc3\xa9\xe2\x82'
        Path("a.gif").write_bytes(wasteful_gif(comment=comment))
        self.assertIn(r'comment: \x1b[2J\x0a\x00"\ \xff\xc0\x80\xed\xa0\x80 \xc2\x9b \xe2\x80\xae '
                      r"é\xe2\x82" "\n", self.run_tool("info", "a.gif").out)
        self.assertEqual(self.entry("info", "a.gif")["comments"],
                         [comment.decode(errors="replace")])

    def test_names_stay_text(self):
        name = os.fsdecode(b"a\x1b]0;x\x07\xff.gif")
        escaped = r"a\x1b]0;x\x07\xff.gif"
        self.assert_refused(["info", name], 1, f"gifsnug: {escaped}: ")
        Path(name).write_bytes(wasteful_gif())
        self.assertIn(escaped, self.run_tool("info", name).out)
        self.assertEqual(self.entry("info", name)["input"], "a\x1b]0;x\x07\ufffd.gif")
