"""Chromium shows our GIFs as we decode them."""

import base64
from pathlib import Path

import pictures
from chromium import BrowserTest

PAGE = Path(__file__).resolve().with_name("playback.html")


class Playback(BrowserTest):
    def play(self, name):
        return self.browser.evaluate(f"play({list(Path(name).read_bytes())})")

    def test_each_mode(self):
        self.browser.open(PAGE)
        for name in self.make_each_mode():
            with self.subTest(name):
                played = self.play(name)
                frames, durations = self.decode(name)
                self.assertTrue(frames == [pictures.shown(base64.b64decode(url.split(",")[1]))[0]
                                           for url in played["frames"]])
                if len(frames) > 1:
                    self.assertEqual(played["durations"], durations)

    def test_plays(self):
        self.browser.open(PAGE)
        self.save_frames(pictures.moving_square())
        for plays, repeats in (("forever", "Infinity"), (1, "0"), (3, "2")):
            self.run_tool("encode", "frames", "-o", "a.gif", "--loop", plays)
            self.assertEqual(self.play("a.gif")["repeats"], repeats)
