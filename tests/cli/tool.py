"""The base of the tests that run the tool named by $GIFSNUG, each in an empty folder."""

import json
import os
import pty
import subprocess
import tempfile
import unittest
from pathlib import Path

import pictures

GIFSNUG = os.path.abspath(os.environ["GIFSNUG"])
REPOSITORY = Path(__file__).resolve().parents[2]
# The optional libraries that the tool was built without.
LEFT_OUT = set(os.environ.get("GIFSNUG_WITHOUT", "").split(","))
# Only there to end a hang.
PATIENCE = 120


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def run_tool(self, *arguments, status=0, prefix=(), **options):
        """Checks the exit status. The result has the output as text in `out` and `err`."""
        options.setdefault("stdout", subprocess.PIPE)
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        result = subprocess.run([*prefix, GIFSNUG, *map(str, arguments)], stderr=subprocess.PIPE,
                                timeout=PATIENCE, check=False, **options)
        result.out = (result.stdout or b"").decode(errors="replace")
        result.err = result.stderr.decode()
        self.assertEqual(result.returncode, status, f"{arguments}: {result.err}")
        return result

    def run_json(self, *arguments, **options):
        output = self.run_tool(*arguments, "--json", **options).stdout
        return json.loads(output.decode("ascii"), parse_constant=refuse_constant)

    def entry(self, *arguments, **options):
        """The JSON entry of the only file."""
        (entry,) = self.run_json(*arguments, **options)["files"]
        return entry

    def assert_refused(self, arguments, status, *words, **options):
        """The command fails with a message that holds `words`, and changes no file."""
        before = self.files()
        result = self.run_tool(*arguments, status=status, **options)
        for word in words:
            self.assertIn(word, result.err)
        self.assertEqual(result.out, "")
        self.assertEqual(self.files(), before)
        return result

    def open_terminal(self):
        """The screen's end and the program's end."""
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends

    @staticmethod
    def files():
        return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}

    @staticmethod
    def save_frames(frames, folder="frames"):
        os.mkdir(folder)
        for number, frame in enumerate(frames, 1):
            frame.save(f"{folder}/{number}.png")
        return folder

    def decode(self, gif):
        """The pixels and the durations of the frames, as `gifsnug decode` gives them."""
        with tempfile.TemporaryDirectory() as folder:
            written = self.run_json("decode", gif, "-o", f"{folder}/%d.png")["written"]
            return ([pictures.shown(frame["output"])[0] for frame in written],
                    [frame["duration_ms"] for frame in written])

    def make_each_mode(self):
        """Writes stills and animations in each way that gifsnug can, and gives their names."""
        # Large enough to fill the dictionary.
        pictures.photo(128, 96).save("still.png")
        self.save_frames([pictures.photo(seed=seed) for seed in (1, 1.1, 4)], "clip")
        empty, *squares = [frame.copy() for frame in pictures.moving_square(4, (0, 0, 0, 0))]
        empty.paste((0, 0, 0, 0), (0, 0, *empty.size))
        self.save_frames([empty, *squares, empty], "sprite")
        squares[0].save("cutout.png")
        modes = {"exact": [], "lossy": ["--lossy", 24], "quality": ["--quality", 60],
                 "interlace": ["--interlace"], "deferred": ["--deferred-clear", "--effort", 7]}
        names = []
        for source in ("still.png", "cutout.png", "clip", "sprite"):
            timing = [] if source.endswith(".png") else ["--delay", "30,120,50"]
            for mode, flags in modes.items():
                names.append(f"{source}-{mode}.gif")
                self.run_tool("encode", source, "-o", names[-1], *flags, *timing)
        Path("wasteful.gif").write_bytes(pictures.wasteful_gif())
        for source, flags in (("wasteful.gif", []), ("clip-exact.gif", ["--lossy", 20])):
            names.append(f"optimized-{source}")
            self.assertFalse(self.entry("optimize", source, "-o", names[-1], *flags)["unchanged"])
        return names
