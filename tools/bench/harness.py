"""Runs and times the contenders, and prints tables."""
import json
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Mapping, Sequence

Command = Sequence[object]
Row = Sequence[str]


class Skipped(Exception):
    """A section cannot run; the message says what it lacks."""


@dataclass
class Process:
    seconds: float
    peak_bytes: int


@dataclass
class Case:
    seconds: float
    pixels: float
    bytes: float


@dataclass
class Harness:
    build_dir: Path
    scratch: Path
    runs: int
    baseline: Path | None
    gifs: list[Path]
    stills: list[Path]
    clips: list[Path]
    videos: list[Path]

    def gifsnug(self, *arguments: object) -> Command:
        return [self.build_dir / "gifsnug", *arguments]

    def output(self, command: Command) -> str:
        words = [str(word) for word in command]
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(f"{' '.join(words)} failed:\n{done.stderr}")
        return done.stdout

    def race(self, commands: Mapping[str, Command]) -> dict[str, Process]:
        """The median wall time of each command. They take turns, so a slow spell hits them all."""
        # The warm-up gives the memory. A child of Python would report Python's own peak.
        peak_file = self.scratch / "peak"
        peaks = {}
        for name, command in commands.items():
            self.output(["time", "--format=%M", f"--output={peak_file}", *command])
            peaks[name] = int(peak_file.read_text()) * 1024
        times = defaultdict(list)
        for _ in range(self.runs):
            for name, command in commands.items():
                start = time.perf_counter()
                self.output(command)
                times[name].append(time.perf_counter() - start)
        return {name: Process(statistics.median(times[name]), peaks[name]) for name in commands}

    def in_process(self, section: str, files: Sequence[Path]) -> dict[str, dict[str, Case]]:
        """The medians of gifsnug_bench's cases in `section`, by subject and contender."""
        results = self.scratch / "results.json"
        subprocess.run(
            [
                self.build_dir / "gifsnug_bench",
                f"--benchmark_filter=^{section}[|]",
                f"--benchmark_repetitions={self.runs}",
                "--benchmark_enable_random_interleaving=true",
                "--benchmark_min_time=0.1",
                "--benchmark_format=json",
                f"--benchmark_out={results}",
                *files,
            ],
            stdout=subprocess.DEVNULL,
            check=True,
        )
        if not results.stat().st_size:
            raise Skipped("none of the files can be used")
        repetitions = defaultdict(list)
        for run in json.loads(results.read_text())["benchmarks"]:
            if run.get("error_occurred"):
                print(f"{run['name']}: {run['error_message']}", file=sys.stderr)
            elif run["run_type"] == "iteration":
                repetitions[run["family_index"], run["name"]].append(run)
        cases: dict[str, dict[str, Case]] = defaultdict(dict)
        for (_, name), runs in sorted(repetitions.items()):
            subject, contender = name.split("|", 1)[1].rsplit("|", 1)
            seconds = statistics.median(run["real_time"] for run in runs) / 1e9
            cases[subject][contender] = Case(seconds, runs[0]["pixels"], runs[0]["bytes"])
        return cases


def some(paths: list[Path], kind: str) -> list[Path]:
    if not paths:
        raise Skipped(f"no {kind} was given")
    return paths


def encode(bench: Harness, source: Path, *options: object, name: str = "ours") -> Command:
    return bench.gifsnug("encode", source, "-o", bench.scratch / f"{name}.gif", *options)


def ms(seconds: float) -> str:
    return f"{seconds * 1e3:,.{3 if seconds < 0.01 else 1}f}"


def mb(size: float) -> str:
    return f"{size / 1e6:,.1f}"


def at_least(value: float, goal: float | None) -> str:
    return f"{value:.2f}" + (f" (under {goal:g})" if goal and value < goal else "")


def at_most(value: float, goal: float) -> str:
    return f"{value:.2f}" + (f" (over {goal:g})" if value > goal else "")


def print_table(title: str, header: Row, rows: Iterable[Row]) -> None:
    """In Markdown, with the columns lined up."""
    table = [header, *rows]
    widths = [max(3, *map(len, column)) for column in zip(*table)]
    table.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    print(f"\n{title}\n")
    for row in table:
        cells = [row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]
        print("|", " | ".join(cells), "|", flush=True)
