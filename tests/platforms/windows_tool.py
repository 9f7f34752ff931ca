"""Runs the Windows tool under Wine, beside the Linux tool.

Usage: windows_tool.py LINUX_TOOL WINDOWS_BUILD_DIR [TEST...]
"""

import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path

from PIL import Image

LINUX_TOOL, BUILD = (Path(path).resolve() for path in sys.argv[1:3])
WINDOWS_TOOL = ["wine", BUILD / "gifsnug.exe"]
STAND_IN = BUILD / "tests/platforms/stand_in_ffmpeg.exe"
PHOTO = Path(__file__).resolve().parents[2] / "testdata/photo.png"
NAME = "é 写真 😀"
# Only there to end a hang.
PATIENCE = 120

# It runs the program twice: once into files, and once for the tool.
RECORDER = """#!/bin/sh
call=calls/$(ls calls | grep -c out)
printf '%s\\n' "$@" >$call.expected
{program} "$@" 2>$call.err >$call.out
exec {program} "$@"
"""


class WindowsTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.picture = Image.open(PHOTO).convert("RGB").resize((96, 64))
        self.picture.save(f"{NAME}.png")
        self.gif = self.linux("encode", f"{NAME}.png", "-o", "-")

    def run_tool(self, tool, arguments, status=0, **options):
        if "input" not in options:
            options.setdefault("stdin", subprocess.DEVNULL)
        result = subprocess.run([*tool, *arguments], capture_output=True, timeout=PATIENCE,
                                check=False, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr.decode() if status else result.stdout

    def linux(self, *arguments, **options):
        return self.run_tool([LINUX_TOOL], arguments, **options)

    def windows(self, *arguments, **options):
        """Standard output, or the messages if a failure is expected."""
        return self.run_tool(WINDOWS_TOOL, arguments, **options)

    def start(self, *arguments, **options):
        process = subprocess.Popen(
            [*WINDOWS_TOOL, *arguments], stdout=subprocess.DEVNULL, bufsize=0,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    @staticmethod
    def files():
        return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


class Paths(WindowsTest):
    def test_every_command_takes_unicode_names(self):
        Path(f"{NAME}.hex").write_text("#000 #fff #f00")
        os.mkdir(NAME)
        for number in (2, 10):
            self.picture.rotate(number).save(f"{NAME}/{NAME} {number}.png")
        lines = [
            ["encode", f"{NAME}.png", "--quality", "70"],
            ["encode", f"{NAME}.png", "--palette", f"{NAME}.hex", "--out-dir", f"{NAME} 2"],
            ["encode", NAME, "-o", f"{NAME} 3.gif", "--lossy", "20", "--reverse"],
            ["optimize", f"{NAME}.gif", "--in-place", "--lossy", "30"],
            ["optimize", f"{NAME}.gif", "--out-dir", f"{NAME} 4"],
            ["decode", f"{NAME} 3.gif", "-o", f"{NAME} %d.bin"],
            ["compare", f"{NAME}.png", "--lossy", "9", "--out-dir", f"{NAME} 5"],
            ["diff", f"{NAME}.png", f"{NAME}.gif", "--lossy", "441"],
            ["info", f"{NAME}.gif"],
            ["analyze", f"{NAME}.gif"],
        ]
        results = []
        start = Path.cwd()
        for run in (self.linux, self.windows):
            with tempfile.TemporaryDirectory() as folder:
                os.chdir(shutil.copytree(start, folder, dirs_exist_ok=True))
                texts = [run(*line) for line in lines]
                # The PNGs may come from another version of libdeflate.
                files = {name: Image.open(name).tobytes() if name.endswith(".bin") else data
                         for name, data in self.files().items()}
                results.append((files, texts[0], texts[-3:-1]))
        self.assertEqual(results[0], results[1])
        self.assertEqual(len(results[0][0]), 12)

    def test_messages_and_json_name_the_file(self):
        self.assertIn(f"{NAME}.gif: cannot open: No such file or directory; check the name",
                      self.windows("info", f"{NAME}.gif", status=1))
        self.assertIn(f'try: gifsnug encode "{NAME}.png"', self.windows(f"{NAME}.png", status=2))
        (entry,) = json.loads(self.windows("encode", f"{NAME}.png", "--json"))["files"]
        self.assertEqual(entry["output"], f"{NAME}.gif")

    def test_a_path_longer_than_max_path(self):
        folder = Path(*["long" * 30] * 3)
        folder.mkdir(parents=True)
        shutil.copy(f"{NAME}.png", folder / "a.png")
        self.windows("encode", str(folder / "a.png"))
        self.assertEqual((folder / "a.gif").read_bytes(), self.gif)
        self.assertIn("already exists", self.windows("encode", str(folder / "a.png"), status=1))

    def test_wildcards_are_expanded_in_natural_order(self):
        os.mkdir("frames")
        names = [f"frames/{NAME}{number}.png" for number in (1, 2, 10)]
        for angle, name in enumerate([*names, "frames/.hidden.png", "frames/a.pngx"]):
            self.picture.rotate(angle * 9).save(name, "PNG")
        expected = self.linux("encode", *names, "-o", "-")
        for pattern in ("frames\\*.png", "fr?mes/é*.PNG"):
            self.assertEqual(self.windows("encode", pattern, "-o", "-"), expected)
        self.assertIn("*.jpg: cannot open: No such file", self.windows("encode", "*.jpg", status=1))


class Pipes(WindowsTest):
    def test_bytes_pass_unchanged(self):
        png = Path(f"{NAME}.png").read_bytes()
        self.assertTrue(all(byte in png and byte in self.gif for byte in b"\r\n\x1a"))
        self.assertEqual(self.windows("encode", "-", input=png), self.gif)
        for line in (["encode", "-", "--max-size", "3000"], ["analyze", "-", "--json"]):
            expected = self.linux(*line, input=png)
            self.assertEqual(self.windows(*line, input=png), expected)
            with open(f"{NAME}.png", "rb") as file:
                self.assertEqual(self.windows(*line, stdin=file), expected)

    def test_the_null_device(self):
        before = self.files()
        self.windows("encode", f"{NAME}.png", "-o", "NUL")
        self.assertEqual(self.files(), before)


class Replacing(WindowsTest):
    def test_a_file_is_replaced_whole_or_not_at_all(self):
        Path("old.gif").write_bytes(b"old")
        Path("cut.png").write_bytes(Path(f"{NAME}.png").read_bytes()[:999])
        before = self.files()
        self.windows("encode", f"{NAME}.png", "cut.png", "-o", "old.gif", status=1)
        self.assertIn("also an input", self.windows("encode", "cut.png", "-o", "CUT.PNG", status=2))
        self.assertIn("make the folder",
                      self.windows("encode", f"{NAME}.png", "-o", "no\\a.gif", status=1))
        self.assertEqual(self.files(), before)
        self.windows("encode", f"{NAME}.png", "-o", "old.gif")
        self.assertEqual(self.files(), {**before, "old.gif": self.gif})

    def test_names_that_differ_only_in_case_clash_even_with_force(self):
        self.picture.save("é.png")
        self.picture.rotate(90).save("É.bmp")
        self.assertIn("are one file", self.windows("encode", "é.png", "É.bmp", "--out-dir", "out",
                                                   "--force", "--threads", "1", status=2))
        self.assertEqual([path.read_bytes() for path in Path("out").iterdir()], [self.gif])

    def test_ctrl_c_leaves_nothing(self):
        Path("old.gif").write_bytes(b"old")
        before = self.files()
        process = self.start("encode", "-", "-o", "old.gif", stdin=subprocess.PIPE)
        process.stdin.write(b"YUV4MPEG2 W64 H64 F10:1 Cmono\n")

        def output_has_started():
            process.stdin.write(b"FRAME\n" + os.urandom(64 * 64))
            return any(data.startswith(b"GIF89a") for data in self.files().values())

        self.wait_for(output_has_started)
        process.send_signal(signal.SIGINT)
        self.assertNotEqual(process.wait(PATIENCE), 0)
        self.wait_for(lambda: len(os.listdir()) == len(before))
        self.assertEqual(self.files(), before)


class Video(WindowsTest):
    """The Linux tool runs the real ffmpeg, whose answers a stand-in then gives the Windows tool."""

    def setUp(self):
        super().setUp()
        self.video = f"{NAME} & %PATH% ^.mp4"
        subprocess.run(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "testsrc2=s=320x240:d=1",
                        "-pix_fmt", "yuv420p", f"file:{self.video}"], check=True)
        self.programs = Path(f"{NAME} bin").resolve()
        self.programs.mkdir()
        os.mkdir("calls")
        for name in ("ffmpeg", "ffprobe"):
            (self.programs / name).write_text(RECORDER.format(program=shutil.which(name)))
            (self.programs / name).chmod(0o755)
            shutil.copy(STAND_IN, self.programs / f"{name}.exe")
        self.flags = ["-o", "-", "--width", "200", "--fps", "10"]
        self.expected = self.linux(
            "encode", self.video, *self.flags,
            env={**os.environ, "PATH": f"{self.programs}:{os.environ['PATH']}"})
        self.environment = {**os.environ, "WINEPATH": str(self.programs)}
        self.calls = sorted(path.with_suffix("") for path in Path("calls").glob("*.expected"))

    def assert_same_calls(self, protocol):
        self.assertGreaterEqual(len(self.calls), 2)
        for call in self.calls:
            found, expected = (call.with_suffix(suffix).read_text().split("\n")
                               for suffix in (".args", ".expected"))
            url = expected.index("file:/dev/fd/0")
            self.assertTrue(found[url].startswith(f"{protocol}:"), found[url])
            expected[url] = found[url]
            expected[expected.index("-protocol_whitelist") + 1] = protocol
            self.assertEqual(found, expected)
            self.assertEqual(call.with_suffix(".input").read_bytes(), Path(self.video).read_bytes())

    def test_a_file(self):
        gif = self.windows("encode", self.video, *self.flags, env=self.environment)
        self.assertEqual(gif, self.expected)
        self.assert_same_calls("file")

    def test_a_pipe(self):
        gif = self.windows("encode", "-", *self.flags, env=self.environment,
                           input=Path(self.video).read_bytes())
        self.assertEqual(gif, self.expected)
        self.assert_same_calls("fd")

    def test_the_child_ends_with_the_tool(self):
        self.calls[-1].with_suffix(".hang").touch()
        alive = self.calls[-1].with_suffix(".alive")
        process = self.start("encode", self.video, *self.flags, env=self.environment)
        self.wait_for(alive.exists)
        process.kill()

        def has_stopped():
            alive.unlink(missing_ok=True)
            time.sleep(1)
            return not alive.exists()

        self.wait_for(has_stopped)

    def test_a_batch_file_is_not_run(self):
        for name in ("ffmpeg", "ffprobe"):
            (self.programs / f"{name}.exe").rename(self.programs / f"{name}.bat")
            (self.programs / name).unlink()
        self.assertIn("needs ffmpeg",
                      self.windows("encode", self.video, env=self.environment, status=1))


if __name__ == "__main__":
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]])
