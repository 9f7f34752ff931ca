"""The man page, the docs and the bash completion keep up with the tool."""

import re
import subprocess
from pathlib import Path

import pictures
from tool import GIFSNUG, REPOSITORY, ToolTest

DOCS = (REPOSITORY / "docs/command-line.md").read_text()
MAN_PAGE = (REPOSITORY / "tools/gifsnug/gifsnug.1.in").read_text().replace(r"\-", "-")


def complete(*words):
    script = ('source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1));'
              '_gifsnug "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"')
    return set(subprocess.check_output(
        ["bash", "-c", script, REPOSITORY / "tools/gifsnug/completion.bash", GIFSNUG, *words],
        text=True).split())


def flags_in(text):
    return set(re.findall(r"--[a-z]+(?:-[a-z]+)*", text))


def keys_in(value):
    if isinstance(value, dict):
        return set(value) | keys_in(list(value.values()))
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


class Manual(ToolTest):
    def test_every_command_and_flag_is_named(self):
        commands = set(re.findall(r"^  gifsnug (\w+)", self.run_tool("--help").out, re.M))
        self.assertIn("encode", commands)
        self.assertEqual(complete(""), commands | {"--help", "--version"})
        for command in commands:
            with self.subTest(command):
                flags = flags_in(self.run_tool(command, "--help").out)
                self.assertIn("--json", flags)
                self.assertEqual(complete(command, "-"), flags)
                for text in (DOCS, MAN_PAGE):
                    self.assertIn(f"gifsnug {command}", text)
                    self.assertEqual(flags - flags_in(text), set())

    def test_values_complete(self):
        self.assertEqual(complete("encode", "--dither", "o"), {"ordered"})
        self.assertEqual(complete("encode", "--dither", "=", "n"), {"none"})
        self.assertEqual(complete("encode", "a"), set())

    def test_every_json_key_is_documented(self):
        Path("a.gif").write_bytes(pictures.wasteful_gif())
        documents = [self.run_json(*line.split()) for line in (
            "encode a.gif -o b.gif", "optimize a.gif -o b.gif", "decode a.gif -o a.png",
            "compare a.gif --each --out-dir kept", "diff a.gif a.gif", "info a.gif --frames")]
        documents.append(self.run_json("info", "missing.gif", status=1))
        self.assertEqual(keys_in(documents) - set(re.findall(r"`(\w+)`", DOCS)), set())
