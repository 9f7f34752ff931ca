"""The advice in a message fits its cause, and following it works."""

import os
import re
from pathlib import Path

import pictures
from PIL import Image
from shell import ShellTest, command_names, help_of, make_input, sample
from tool import REPOSITORY

# A line, its exit status, words of its message, and the lines that do as those words say.
REMEDIES = [
    ("encode a.png -o b.gif --lossy 80", 0, "try --quality 70", "encode a.png --quality 70"),
    ("encod a.png", 2, "did you mean encode?", "encode a.png"),
    ("encode a.png --colours 4", 2, "did you mean --colors?", "encode a.png --colors 4"),
    ("encode old.png", 1, "add --force to replace it, or choose another place with --out-dir",
     "encode old.png --force", "encode old.png --out-dir out"),
    ("encode a.png -o old.png", 2, "name a .gif after -o, or add --force",
     "encode a.png -o b.gif", "encode a.png -o old.png --force"),
    ("encode a.png b.gif", 2, "b.gif does not exist; if it is to be the output, put -o before it",
     "encode a.png -o b.gif"),
    ("encode old.gif", 2, "with -o, or shrink a GIF with 'gifsnug optimize --in-place'",
     "encode old.gif -o b.gif", "optimize --in-place old.gif"),
    ("encode - --out-dir out", 2, "name the output with -o", "encode - -o b.gif"),
    ("encode /dev/stdin", 2, "name the output with -o", "encode /dev/stdin -o b.gif"),
    ("encode a.png --max-size 999 --lossy 0", 1,
     "add --shrink, or reduce --width (now 96) or --colors, or raise --lossy",
     *(f"encode a.png -o b.gif --max-size 999 --lossy {more}"
       for more in ("20 --shrink", "0 --width 12", "0 --colors 2", "99"))),
    ("encode wide.png", 1, "scale it down with --width or --height, or use --crop",
     "encode wide.png -o b.gif --width 99", "encode wide.png -o b.gif --height 1",
     "encode wide.png -o b.gif --crop 99x2+0+0"),
    ("encode a.png --width 600 --max-pixels 9K", 1, "a smaller size, or raise --max-pixels",
     "encode a.png --width 600 --max-pixels 60K"),
    ("encode a.png --palette photo.png", 1, "leave out --palette", "encode a.png"),
    ("optimize old.gif", 2, "one of -o, --out-dir and --in-place", "optimize old.gif -o b.gif",
     "optimize old.gif --out-dir out", "optimize old.gif --in-place"),
    ("optimize old.gif -o old.gif", 2, "use --in-place", "optimize old.gif --in-place"),
    ("optimize old.gif new.gif -o b.gif", 2, "or --in-place for several, or 'gifsnug encode'",
     "optimize old.gif new.gif --out-dir out", "optimize old.gif new.gif --in-place",
     "encode old.gif new.gif -o b.gif"),
    ("optimize - --in-place", 2, "name the output with -o", "optimize - -o b.gif < old.gif"),
    ("optimize a.png -o b.gif", 1, "'gifsnug encode' makes one", "encode a.png -o b.gif"),
    ("optimize cut.gif --in-place", 1, "-o or --out-dir writes what can be shown",
     "optimize cut.gif -o b.gif", "optimize cut.gif --out-dir out"),
    ("info cut.gif --strict", 1, "without --strict", "info cut.gif"),
    ("decode old.gif", 2, "-o picture.png, or -o frames/%03d.png",
     "decode old.gif -o picture.png", "decode old.gif -o frames/%03d.png"),
    ("decode old.gif -o b.png", 0, "-o frames/%03d.png", "decode old.gif -o frames/%03d.png"),
    ("diff a.png", 2, "gifsnug diff A B", "diff a.png a.png"),
    ("diff wide.png old.gif", 1, "--crop, --width and --height reshape the first",
     "diff wide.png old.gif --width 96 --height 16 --crop 9x2+0+0 --lossy 442"),
    ("info old.gif --max-pixels 9", 1, "raise --max-pixels\n", "info old.gif --max-pixels 9K"),
    ("info old.gif --max-frames 1", 1, "raise --max-frames", "info old.gif --max-frames 2"),
    ("info old.gif --max-total-pixels 2K", 1, "raise --max-total-pixels",
     "info old.gif --max-total-pixels 9K"),
    ("info cut.gif --max-metadata 1", 1, "raise --max-metadata", "info cut.gif --max-metadata 99"),
    ("info cut.gif --max-pixels 10K --max-pixels-per-byte 1", 1, "raise --max-pixels-per-byte",
     "info cut.gif --max-pixels 10K --max-pixels-per-byte 99"),
]

# What was typed after "gifsnug", and what was meant.
MEANT = [
    ("a.png", "encode a.png"),
    ("frames", "encode frames"),
    ("- -o b.gif", "encode - -o b.gif"),
    ("a.png b.gif", "encode a.png -o b.gif"),
    ("a.png old.gif", "encode a.png -o old.gif"),
    ("a.png old.png b.gif --fps 5", "encode a.png old.png -o b.gif --fps 5"),
    ("clip.y4m -o x.gif --width 480", "encode clip.y4m -o x.gif --width 480"),
    ("--lossy 20 -q a.png", "encode a.png --lossy 20 -q"),
    ("--lossy=20 encode a.png", "encode a.png --lossy=20"),
    ("old.gif info", "info old.gif"),
    ("old.gif", "optimize old.gif -o old-small.gif"),
    ("new.gif", "optimize new.gif -o new-small-2.gif"),
    ("old.gif b.gif", "optimize old.gif -o b.gif"),
    ("old.gif new.gif", "optimize old.gif new.gif --out-dir small"),
    ("old.gif new.gif -o b.gif", "encode old.gif new.gif -o b.gif"),
    ("old.gif --in-place", "optimize old.gif --in-place"),
    ("old.gif b.png", "decode old.gif -o b.png"),
    ("old.gif --frames", "info old.gif --frames"),
    ("a.png --html r.html --lossy 8", "compare a.png --html r.html --lossy 8"),
    ("old.png old.gif --score", "diff old.png old.gif --score"),
    ('"it\'s \\$5.png" "a b.gif"', "encode 'it'\\''s $5.png' -o 'a b.gif'"),
    ("$'a\\tb.png'", "encode $'a\\x09b.png'"),
    ("-- -a.png", "encode ./-a.png"),
]


class Advice(ShellTest):
    def enter_new_folder(self):
        super().enter_new_folder()
        for name in ("a.png", "old.png", "old.gif", "new.gif", "new-small.gif", "it's $5.png",
                     "a\tb.png", "-a.png", "clip.y4m", "frames/*.png"):
            make_input(name)
        Path("cut.gif").write_bytes(pictures.wasteful_gif(comment=b"hi", canvas=(100, 100))[:-1])
        Image.new("L", (70000, 2)).save("wide.png")
        pictures.photo(24, 24).save("photo.png")

    def suggested(self, line, status, pattern):
        messages = self.run_line(line, status)
        self.assertRegex(messages, pattern)
        return re.search(pattern, messages)[1]

    def test_each_remedy_works(self):
        for line, status, advice, *remedies in REMEDIES:
            with self.subTest(line):
                self.enter_new_folder()
                self.assertIn(advice, self.run_line(f"gifsnug {line}", status))
                for remedy in remedies:
                    self.run_line(f"gifsnug {remedy}")

    def test_the_command_that_was_meant_is_shown_and_works(self):
        for typed, meant in MEANT:
            with self.subTest(typed):
                self.enter_new_folder()
                before = self.files()
                shown = self.suggested(f"gifsnug {typed}", 2, "; try: (.*)")
                self.assertEqual((shown, self.files()), (f"gifsnug {meant}", before))
                self.run_line(shown + " --lossy 442" * meant.startswith("diff"))

    def test_nothing_is_guessed_from_what_is_not_understood(self):
        for line in ("shrink a.png", "a.png --nope", "a.png --lossy", "a.png --score --in-place"):
            with self.subTest(line):
                self.assertNotIn("try:", self.run_line(f"gifsnug {line}", 2))

    def test_help_that_wrong_usage_points_to(self):
        for line in ("gifsnug shrink", *(f"gifsnug {name}" for name in command_names())):
            self.run_line(self.suggested(line, 2, "see '(.*)'"))
        # test_suggestions.py runs the examples.
        for name in command_names():
            self.assertIn(self.suggested(f"gifsnug {name}", 2, "; try: (.*)"), help_of(name))

    def test_conversion_of_a_picture_that_is_not_read(self):
        for name in ("scan.tiff", "my scan's.tif"):
            with self.subTest(name):
                self.enter_new_folder()
                # ffmpeg reads most TIFF files, but not one that is marked as a preview.
                pictures.drawing().save(name, tiffinfo={254: 1})
                line = self.suggested(f'gifsnug encode "{name}"', 1, "ImageMagick: (.*)")
                self.run_line(line)
                self.run_tool("encode", line.split()[-1] % 0, "-o", "b.gif")
                self.assertEqual(pictures.shown("b.gif"), pictures.shown(name))

    def test_conversion_keeps_every_page(self):
        first, *rest = pictures.moving_square(3)
        first.save("pages.tif", save_all=True, append_images=rest)
        line = self.suggested("gifsnug encode pages.tif", 1, "ImageMagick: (.*)")
        self.run_line(line)
        names = [line.split()[-1] % page for page in range(3)]
        self.assertEqual(self.entry("encode", *names, "-o", "b.gif")["frames"], 3)

    def test_a_video_leads_to_a_gif(self):
        make_input("my clip.mp4")
        line = self.suggested("gifsnug 'my clip.mp4' -o clip.gif --width 480", 2, "; try: (.*)")
        self.run_line(line)
        self.assertGreater(len(pictures.durations("clip.gif")), 1)

    def test_advice_fits_the_cause(self):
        self.enter_new_folder()
        os.mkdir("empty")
        os.symlink("loop", "loop")
        again = "fetch or export the file again"
        for name, content in {
            "typo.hex": b"#ff880g", "typo.gpl": b"GIMP Palette\n1 2", "none.hex": b"",
            "cut.png": sample(".png")[:200], "a; b.png": sample(".png")[:200],
            "total pixels.gif": sample(".gif"), "nothing.png": b"",
        }.items():
            Path(name).write_bytes(content)
        for line, ending in [
            ("encode a.png --palette typo.hex", 'correct it, or start a comment with "# "'),
            ("encode a.png --palette typo.gpl --strict", "from 0 to 255; correct that line"),
            ("encode a.png --palette none.hex", "with no space after the #"),
            ("encode a.png --palette cut.png", again),
            ("encode 'a; b.png'", again),
            ("encode nothing.png --strict", again),
            ("encode - -o b.gif < /dev/null", "check the command that feeds it"),
            ("info 'total pixels.gif' --max-frames 1", "raise --max-frames"),
            ("encode a.png --width 9 --max-pixels 99", "if you trust the file, raise --max-pixels"),
            ("encode gone.png", "check the name"),
            ("encode a.png -o gone/b.gif", "make the folder first"),
            ("encode a.png -o frames", "name a file in it"),
            ("encode a.png -o a.png/b.gif", "a file stands where the path needs a folder"),
            (f"encode a.png -o {'n' * 300}", "use a shorter name"),
            ("encode a.png -o loop", "check where the links lead"),
            ("encode empty", "name the folder that the frames themselves are in"),
        ]:
            with self.subTest(line):
                self.assertRegex(self.run_line(f"gifsnug {line}", 1), re.escape(ending) + "\n$")

    def test_each_flag_that_a_message_names_exists(self):
        flag = r"(?<![\w-])--[a-z]+(?:-[a-z]+)*"
        known = set(re.findall(flag, help_of() + "".join(map(help_of, command_names()))))
        for folder in ("tools/gifsnug", "src"):
            for source in (REPOSITORY / folder).rglob("*.cpp"):
                texts = " ".join(re.findall(r'"((?:[^"\\\n]|\\.)*)"', source.read_text()))
                self.assertLessEqual(set(re.findall(flag, texts)), known, source)
