"""Every command in the README, the docs, the man page and the help works as it is written.

They are found by themselves, and their inputs are made by extension. test_advice.py runs those
that messages suggest.
"""

import os
import re
from pathlib import Path

from shell import SIZE, ShellTest, command_names, help_of, make_input, simple_commands
from tool import GIFSNUG, LEFT_OUT, REPOSITORY

# What a recipe may run beside gifsnug. Other lines of its block, such as builds, are left out.
HELPERS = ("ffmpeg", "convert", "cat", "mkdir")
RUNS_GIFSNUG = re.compile(r"(^|[|;&] *)gifsnug ")
SYNOPSIS = re.compile(r"\.\.\.| [\[(]-|\[OPTIONS]")


def script_in(block):
    """The commands of a block of shell. They run in order, as one may read what another wrote."""
    joined = re.sub(r"(?:\\|(?<=[|&]))\n\s*", " ", block).replace("tools/run ", "gifsnug ")
    lines = [re.sub(r"\s+# .*", "", line).strip().removeprefix("$ ") for line in joined.split("\n")]
    lines = [line for line in lines if not SYNOPSIS.search(line)]
    if not any(map(RUNS_GIFSNUG.search, lines)):
        return ()
    return tuple(line for line in lines
                 if RUNS_GIFSNUG.search(line) or line.partition(" ")[0] in HELPERS)


def scripts_in_markdown(text):
    fence = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.M | re.S)
    blocks = [block for kind, block in fence.findall(text) if kind in ("", "sh", "bash", "console")]
    for span in re.findall(r"`([^`]+)`", fence.sub("", text)):
        span = " ".join(span.replace(r"\|", "|").split())
        # Tables and prose leave the tool's name out.
        name, _, rest = span.partition(" ")
        span = f"gifsnug {span}" if rest and name in command_names() else span
        names = command_names() if "COMMAND" in span else [""]
        blocks += [span.replace("COMMAND", name).replace("INPUT", "photo.png") for name in names]
    return [script for script in map(script_in, blocks) if script]


def scripts_in_examples(text):
    return [script for line in text.replace("\\\n", " ").split("\n") if (script := script_in(line))]


def man_examples():
    page = (Path(GIFSNUG).parent / "manual/gifsnug.1").read_text()
    section = page.partition(".SH EXAMPLES")[2].partition("\n.SH")[0]
    for escape, plain in ((r"\&", ""), (r"\-", "-"), (r"\(aq", "'"), (r"\e", "\\")):
        section = section.replace(escape, plain)
    return section


def take_apart(words):
    """The files and the flags of a gifsnug command."""
    label = r"^  (?:-\w, )?(--[\w-]+) (?:[A-Z]|\S*[A-Z]{2})"
    takes_value = re.findall(label, help_of(words[1]), re.M)
    files, flags = [], {}
    rest = iter(words[2:])
    for word in rest:
        if word in (*takes_value, "-o", ">", "<"):
            flags[word] = next(rest)
        elif word.startswith("-") and word != "-":
            flags[word] = None
        else:
            files.append(word)
    return files, flags


def size_for(flags):
    """Large enough for the rectangle of --crop, in either of its forms."""
    crop = flags.get("--crop", "0x0+0+0")
    a, b, c, d = ([*map(int, re.findall(r"\d+", crop)), 0, 0])[:4]
    width, height = max(SIZE[0], a + c), max(SIZE[1], b + d)
    # Video with subsampled colour needs even sides.
    return width + width % 2, height + height % 2


class Suggestions(ShellTest):
    def prepare(self, words, written):
        """Makes what a command reads, but for what its line has `written` before it."""
        if words[0] != "gifsnug":
            self.assertIn(words[0], HELPERS)
            inputs = {"ffmpeg": [words[at + 1] for at, word in enumerate(words) if word == "-i"],
                      "convert": words[1:2], "cat": words[1:], "mkdir": []}[words[0]]
            for name in inputs:
                make_input(name)
            written.add(words[-1])
            return
        if words[1].startswith("-"):
            return
        files, flags = take_apart(words)
        # The second input of diff is what the same flags make of the first.
        result = files.pop() if words[1] == "diff" and len(files) == 2 else None
        for name in (*files, flags.get("--palette", "-"), flags.get("<", "-")):
            if name not in written:
                make_input(name, size_for(flags))
        if result and result not in written and not os.path.exists(result):
            shared = [word for flag, value in flags.items() if flag in help_of("encode")
                      for word in (flag, value) if word]
            self.run_tool("encode", files[0], "-o", result, *shared)
        written.add(flags.get("-o"))

    def run_script(self, script):
        self.enter_new_folder()
        for line in script:
            commands, written = simple_commands(line), set()
            for words in commands:
                self.prepare(words, written)
            words = commands[-1]
            # Prose such as `optimize --in-place` names no file, so only its flags can be checked.
            is_mention = (words[0] == "gifsnug" and words[1] in command_names()
                          and not take_apart(words)[0])
            is_left_out = words[:2] == ["gifsnug", "analyze"] and "divsufsort" in LEFT_OUT
            self.run_line(line + " --help" * (is_mention or is_left_out))

    def run_scripts(self, scripts):
        self.assertTrue(scripts)
        for script in dict.fromkeys(scripts):
            with self.subTest("; ".join(script)):
                self.run_script(script)

    def test_readme(self):
        self.run_scripts(scripts_in_markdown((REPOSITORY / "README.md").read_text()))

    def test_docs(self):
        self.run_scripts([script for page in sorted(REPOSITORY.glob("docs/*.md"))
                          for script in scripts_in_markdown(page.read_text())])

    def test_help_and_man_page(self):
        texts = [help_of(*name).partition("Examples:\n")[2].partition("\n\n")[0]
                 for name in [(), *zip(command_names())]]
        found = [scripts_in_examples(text) for text in (*texts, man_examples())]
        self.assertTrue(all(found))
        self.run_scripts([script for scripts in found for script in scripts])

    def test_commands_are_found_in_each_form(self):
        page = ("Try `gifsnug info\na.gif`, or `encode b.png`, in `info.cpp`.\n"
                "```sh\ntools/test\ncat a.png |\n  tools/run encode - \\\n  -o c.gif  # why\n```\n"
                "```\ngifsnug info IN.gif...\n```\n```cpp\ngifsnug x;\n```\n")
        self.assertEqual([" ".join(line.split()) for (line,) in scripts_in_markdown(page)],
                         ["cat a.png | gifsnug encode - -o c.gif", "gifsnug info a.gif",
                          "gifsnug encode b.png"])

    def test_inputs_are_made_for_each_kind(self):
        self.run_script(["gifsnug encode a.jpg --crop 200x100+10+20 --palette p.pal",
                         *(f"ffmpeg -i a.{kind} -ss 19 -frames:v 1 {kind}.png"
                           for kind in ("mp4", "webm", "mov")),
                         "gifsnug encode mp4.png", "cat a.webp"])
        self.assertTrue(os.path.exists("mov.png") and os.path.exists("webm.png"))

    def test_a_command_that_does_not_work_fails(self):
        for line in ("gifsnug encode a.png --colours 4", "gifsnug optimize --inplace",
                     "gifsnug decode a.png -o b.png", "gifsnug encode a.png --lossy 999 | cat"):
            with self.subTest(line), self.assertRaisesRegex(AssertionError, "gifsnug: "):
                self.run_script([line])
