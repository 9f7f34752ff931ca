"""Whatever goes wrong, the input and any earlier output stay as they were."""

import os
import resource
import select
import signal
import subprocess
import time
import unittest
from pathlib import Path

import pictures
from tool import GIFSNUG, PATIENCE, ToolTest


def limit(kind, most):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (most, most))}


def wait_until_read(process, size):
    """Returns once the process has read `size` bytes, or has ended."""
    counts = Path(f"/proc/{process.pid}/io")
    while process.poll() is None and int(counts.read_text().split()[1]) < size:
        time.sleep(0.001)


def read_screen(screen, terminal):
    os.write(terminal, b"END")
    text = b""
    while not text.endswith(b"END"):
        text += os.read(screen, 4096)
    return text.removesuffix(b"END")


class FaultTest(ToolTest):
    def setUp(self):
        super().setUp()
        pictures.drawing().save("a.png")
        Path("old.gif").write_bytes(pictures.wasteful_gif())


class OutputFolder(FaultTest):
    def test_a_failed_run_removes_only_the_folders_that_it_made(self):
        Path("bad.gif").write_bytes(b"GIF89a")
        os.mkdir("mine")
        for command in ("encode", "optimize", "compare"):
            for folder in ("mine", "mine/new/newer/", "mine/new/" + "n" * 300):
                with self.subTest(command=command, folder=folder):
                    self.run_tool(command, "bad.gif", "--out-dir", folder, status=1)
                    self.assertEqual(os.listdir("mine"), [])
        self.run_tool("encode", "bad.gif", "a.png", "--out-dir", "mine/new", status=1)
        self.assertEqual(os.listdir("mine/new"), ["a.gif"])

    def test_a_run_outlives_another_that_removes_their_folder(self):
        os.mkfifo("slow.png")
        with subprocess.Popen([GIFSNUG, "encode", "slow.png", "--out-dir", "new", "-q"]) as process:
            with open("slow.png", "wb") as pipe:
                os.rmdir("new")
                pipe.write(Path("a.png").read_bytes())
            self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(os.listdir("new"), ["slow.gif"])


class Replacing(FaultTest):
    def test_two_names_for_one_file_clash_even_with_force(self):
        pictures.photo().save("b.png")
        expected = self.run_tool("encode", "a.png", "-o", "-").stdout
        os.mkdir("out")
        os.symlink("a.gif", "out/b.gif")
        result = self.run_tool("encode", "a.png", "b.png", "--out-dir", "out", "--force",
                               "--threads", 1, status=2)
        self.assertIn("out/a.gif and out/b.gif are one file", result.err)
        self.assertEqual(Path("out/a.gif").read_bytes(), expected)

    def test_only_a_named_file_is_replaced(self):
        os.rename("old.gif", "a.gif")
        self.assert_refused(["encode", "a.png"], 1, "a.gif: already exists", "--force")
        self.assert_refused(["encode", "a.png", "--out-dir", "."], 1, "already exists")
        for flags in (["--force"], ["-o", "a.gif"]):
            Path("a.gif").write_bytes(b"earlier")
            self.run_tool("encode", "a.png", *flags)
            self.assertEqual(pictures.shown("a.gif"), pictures.shown("a.png"))

    def test_a_picture_of_another_format_is_replaced_only_by_force(self):
        for name, kind in (("b.png", "PNG"), ("b.WEBP", "WEBP"), ("b.ppm", "PPM"), ("b", "BMP"),
                           ("b.gif", "GIF")):
            for line, own in (("encode a.png -o", "GIF"), ("optimize old.gif -o", "GIF"),
                              ("decode old.gif -o", "PNG"), ("compare a.png --html", "HTML")):
                with self.subTest(f"{line} {name}"):
                    pictures.drawing().convert("RGB").save(name, kind)
                    before = Path(name).read_bytes()
                    if kind != own:
                        self.assert_refused([*line.split(), name], 2, "would be replaced")
                    self.run_tool(*line.split(), name, *["--force"] * (kind != own))
                    self.assertNotEqual(Path(name).read_bytes(), before)

    def test_a_picture_is_kept_behind_a_link_and_if_it_cannot_be_read(self):
        pictures.drawing().save("b.png")
        os.symlink("b.png", "link.gif")
        Path("layers").write_bytes(b"8BPS\0\1" + bytes(64))
        for name in ("link.gif", "layers"):
            self.assert_refused(["encode", "a.png", "-o", name], 2, "would be replaced")

    def test_what_is_no_picture_is_replaced_when_it_is_named(self):
        for name, content in (("out", b"earlier"), ("empty.png", b""), ("gif.png", b"GIF89a")):
            Path(name).write_bytes(content)
            self.run_tool("encode", "a.png", "-o", name)
            self.assertEqual(pictures.shown(name), pictures.shown("a.png"))

    def test_a_file_saved_during_the_run_stays(self):
        # The picture comes through a pipe, so the run waits while the file is saved.
        os.mkfifo("late")
        picture = Path("a.png").read_bytes()
        for line, name, words in (
            ("encode late", "late.gif", "already exists"),
            ("encode late -o b.png", "b.png", "would be replaced"),
            ("compare late --html b.png", "b.png", "would be replaced"),
            ("compare late --lossy 9 --out-dir .", "late.lossy-9.gif", "already exists"),
        ):
            with self.subTest(line), subprocess.Popen(
                    [GIFSNUG, *line.split()], stderr=subprocess.PIPE, text=True) as process:
                with open("late", "wb") as pipe:
                    Path(name).write_bytes(b"saved")
                    pipe.write(picture)
                self.assertIn(words, process.stderr.read())
                self.assertNotEqual(process.wait(PATIENCE), 0)
                self.assertEqual(Path(name).read_bytes(), b"saved")
                os.remove(name)

    @unittest.skipUnless(Path("/proc/self/io").exists(), "the system does not count reads")
    def test_in_place_keeps_a_file_saved_during_the_run(self):
        pictures.photo(800, 600).save("big.gif")
        saved = bytes(reversed(Path("big.gif").read_bytes()))
        with subprocess.Popen([GIFSNUG, "optimize", "big.gif", "--in-place", "--quality", "50",
                               "--threads", "1"], stderr=subprocess.PIPE, text=True) as process:
            wait_until_read(process, len(saved))
            process.send_signal(signal.SIGSTOP)
            Path("big.gif").write_bytes(saved)
            process.send_signal(signal.SIGCONT)
            self.assertIn("was changed while gifsnug worked", process.stderr.read())
        self.assertEqual((process.returncode, Path("big.gif").read_bytes()), (1, saved))

    def test_output_equal_to_input(self):
        os.symlink("old.gif", "soft.gif")
        os.link("old.gif", "hard.gif")
        for line in ("encode old.gif --force", "encode a.png old.gif -o ./old.gif",
                     "optimize old.gif -o soft.gif", "optimize old.gif -o hard.gif",
                     "optimize old.gif --out-dir . --force", "decode old.gif -o old.gif",
                     "compare a.png --html a.png", "encode old.gif --palette a.png -o a.png"):
            with self.subTest(line):
                self.assert_refused(line.split(), 2, "also an input")
        with open("old.gif", "rb") as file:
            self.assert_refused(["encode", "-", "-o", "old.gif"], 2, "also an input", stdin=file)

    def test_output_among_the_frames(self):
        self.save_frames(pictures.moving_square())
        self.assert_refused(["encode", "frames", "-o", "frames/2.png"], 2, "also an input")

    def test_two_inputs_with_one_output(self):
        pictures.drawing().save("a.bmp")
        os.symlink("old.gif", "soft.gif")
        for line in ("encode a.png a.bmp", "encode a.png a.bmp --out-dir out --force",
                     "optimize old.gif soft.gif --in-place",
                     "compare a.png a.bmp --each --out-dir out"):
            with self.subTest(line):
                self.assert_refused(line.split(), 2, "would both be written")

    def test_links_permissions_and_devices_stay(self):
        os.chmod("old.gif", 0o640)
        os.symlink("old.gif", "soft.gif")
        self.run_tool("encode", "a.png", "-o", "soft.gif")
        self.assertTrue(os.path.islink("soft.gif"))
        self.assertEqual(pictures.shown("old.gif"), pictures.shown("a.png"))
        self.assertEqual(os.stat("old.gif").st_mode & 0o777, 0o640)
        self.assertIn("/dev/null: ", self.run_tool("encode", "a.png", "-o", "/dev/null").out)


class Failures(FaultTest):
    def test_full_disk(self):
        with open("/dev/full", "wb") as full:
            for line in ("encode a.png -o -", "info old.gif"):
                self.assert_refused(line.split(), 1, "standard output", "No space", stdout=full)

    def test_write_that_fails_halfway(self):
        for line in ("encode a.png -o old.gif", "optimize old.gif --in-place"):
            self.assert_refused(line.split(), 1, "gifsnug: old.gif: ", "too large",
                                **limit(resource.RLIMIT_FSIZE, 100))

    def test_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assert_refused(["encode", "a.png", "-o", "-"], 1, "Broken pipe", stdout=writer)
        self.assertEqual(self.run_tool("info", "old.gif", status=1, stdout=writer).err, "")

    def test_closed_stderr_puts_no_message_in_a_file(self):
        Path("old.gif").write_bytes(pictures.wasteful_gif()[:-1])
        self.run_tool("compare", "old.gif", "--html", "a.html", preexec_fn=lambda: os.close(2))
        self.assertEqual(Path("a.html").read_text()[:15], "<!DOCTYPE html>")

    def test_missing_folder(self):
        self.assert_refused(["encode", "a.png", "-o", "no/a.gif"], 1, "gifsnug: no/a.gif: ")

    def test_read_only_folder(self):
        # Root writes anywhere, unless it gives up that right.
        prefix = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
        os.mkdir("locked", 0o555)
        if subprocess.run(["env", *prefix, "sh", "-c", "! touch locked/x"], check=False,
                          capture_output=True).returncode != 0:
            self.skipTest("this user cannot be kept from writing")
        self.assert_refused(["encode", "a.png", "--out-dir", "locked"], 1, "locked/a.gif",
                            "Permission denied", prefix=prefix)

    def test_out_of_memory_does_not_stop_a_batch(self):
        cap = limit(resource.RLIMIT_AS, 256 << 20)
        if subprocess.run([GIFSNUG, "--version"], check=False, capture_output=True,
                          **cap).returncode != 0:
            self.skipTest("a build with sanitizers cannot start under a memory cap")
        Path("huge.gif").write_bytes(pictures.wasteful_gif(1, canvas=(15000, 15000)))
        self.assert_refused(["encode", "huge.gif", "-o", "old.gif"], 1, "huge.gif: out of memory",
                            **cap)
        self.run_tool("encode", "huge.gif", "a.png", "--out-dir", "out", "--threads", 1, status=1,
                      **cap)
        self.assertEqual(os.listdir("out"), ["a.gif"])

    def test_what_is_no_gif_is_refused_from_its_start(self):
        # The pipe never ends, so a command that read it all would never answer.
        for line in ("info -", "optimize - -o b.gif", "decode - -o b.png"):
            reader, writer = os.pipe()
            self.addCleanup(os.close, reader)
            self.addCleanup(os.close, writer)
            os.write(writer, Path("a.png").read_bytes()[:4096])
            self.assert_refused(line.split(), 1, "not a GIF; 'gifsnug encode'", stdin=reader)

    def test_no_second_thread_is_needed(self):
        # The limit does not bind root. The other user must still reach the tool and its libraries.
        other_user = "setpriv --reuid=54321 --inh-caps=+dac_override --ambient-caps=+dac_override"
        prefix = other_user.split() if os.geteuid() == 0 else []
        # The limit comes last, since a change of user under it would bar the next exec.
        prefix += ["bash", "-c", 'ulimit -u 0 && exec "$@"', "bash"]
        for line in ("info old.gif --threads 1", "encode a.png -o b.gif --quality 70"):
            self.run_tool(*line.split(), prefix=prefix,
                          env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"})

    def test_no_picture_goes_to_a_terminal_or_comes_from_one(self):
        screen, terminal = self.open_terminal()
        for line in ("encode a.png -o -", "optimize old.gif -o -", "decode old.gif -o -"):
            self.assert_refused(line.split(), 2, "terminal", stdout=terminal)
        self.assertEqual(select.select([screen], [], [], 0)[0], [])
        self.assert_refused(["encode", "-", "-o", "b.gif"], 2, "terminal", stdin=terminal)


class Streaming(FaultTest):
    """The clip comes through a pipe that stays open, so the tool cannot finish early."""

    def start(self, **options):
        process = subprocess.Popen([GIFSNUG, "encode", "-", "-o", "old.gif"], bufsize=0,
                                   stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.stdin.close)
        self.addCleanup(process.kill)
        process.stdin.write(pictures.y4m(0, size=64))
        return process

    def feed_until(self, process, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            process.stdin.write(b"FRAME\n" + os.urandom(64 * 64))
            time.sleep(0.002)

    def feed_until_output_starts(self, process):
        # The output has no name yet, so it is found among the files that the process has open.
        def has_started():
            opened = Path(f"/proc/{process.pid}/fd").iterdir()
            try:
                return any(path.is_file() and path.read_bytes()[:6] == b"GIF89a" for path in opened)
            except FileNotFoundError:  # It has just closed one, such as a shared library.
                return False

        self.feed_until(process, has_started)

    def test_signal_leaves_no_partial_file(self):
        def as_from_a_terminal():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            for number in (signal.SIGINT, signal.SIGQUIT):
                signal.signal(number, signal.SIG_DFL)

        before = self.files()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGQUIT, signal.SIGKILL):
            process = self.start(preexec_fn=as_from_a_terminal)
            self.feed_until_output_starts(process)
            process.send_signal(number)
            self.assertEqual(process.wait(PATIENCE), -number)
            self.assertEqual(self.files(), before)

    def test_ignored_signal_stays_ignored(self):
        process = self.start(preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.feed_until_output_starts(process)
        process.send_signal(signal.SIGHUP)
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertEqual(pictures.header("old.gif")["size"], (64, 64))

    def test_progress_shows_on_a_terminal_and_is_erased(self):
        screen, terminal = self.open_terminal()
        process = self.start(stderr=terminal, env={**os.environ, "TERM": "xterm"})
        self.feed_until(process, lambda: select.select([screen], [], [], 0)[0])
        process.stdin.close()
        self.assertEqual(process.wait(PATIENCE), 0)
        self.assertRegex(read_screen(screen, terminal), rb"\d+ frames?, \d+ KB\r\x1b\[K$")

    def test_bar_shows_the_share_of_a_batch(self):
        screen, terminal = self.open_terminal()
        os.mkfifo("slow.gif")
        with subprocess.Popen([GIFSNUG, "info", "slow.gif", "old.gif", "--threads", "1"],
                              stdout=subprocess.DEVNULL, stderr=terminal,
                              env={**os.environ, "TERM": "xterm"}):
            with open("slow.gif", "wb") as pipe:
                time.sleep(0.2)  # Quicker work gets no bar.
                pipe.write(pictures.wasteful_gif())
        self.assertRegex(read_screen(screen, terminal), rb"^\[#{12}-{12}\] 50%  1 of 2 files\r")
