"""Measures gifsnug beside whichever of its peers are on PATH, and prints Markdown tables.

A "speed" is the other's time divided by gifsnug's. A figure that misses its goal says so.
"""
import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from pathlib import Path

import animations
import beside_itself
import beside_peers
import fitting
import instruction_sets
import pictures
import python_package
import video_files
import webassembly
from harness import Harness, Skipped

SECTIONS = {
    section.__name__: section
    for section in (
        beside_peers.indices,
        beside_peers.rgba,
        beside_peers.lzw,
        beside_peers.default,
        beside_peers.fast,
        beside_peers.quality,
        beside_peers.effort,
        beside_peers.clips,
        beside_peers.lossy,
        animations.optimize,
        animations.quality70,
        animations.video,
        animations.canvas,
        animations.cursor,
        fitting.fit,
        fitting.resize,
        fitting.stickers,
        video_files.direct,
        video_files.cut,
        python_package.python,
        webassembly.wasm,
        instruction_sets.simd,
        beside_itself.lossless,
        beside_itself.threads,
        beside_itself.scale,
        beside_itself.frames,
        beside_itself.worst,
        beside_itself.analyze,
    )
}

VERSION_FLAGS = {
    "gifski": "--version",
    "gifsicle": "--version",
    "gifsicle-1.96": "--version",
    "vips": "--version",
    "ffmpeg": "-version",
    "magick": "-version",
    "convert": "-version",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="tools/bench/run",
        description=__doc__,
        epilog="sections:\n"
        + "\n".join(f"  {name:10}{run.__doc__}" for name, run in SECTIONS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "inputs",
        nargs="*",
        type=Path,
        metavar="INPUT",
        help="GIFs, PNGs, JPEGs and videos, or folders of them. A folder's subfolders are clips,"
        " and so is a folder whose pictures are named by numbers alone. Where one still is needed,"
        " it is the first",
    )
    parser.add_argument(
        "--only", metavar="SECTION,...", default=",".join(SECTIONS), help="what to run"
    )
    parser.add_argument(
        "--runs", type=int, default=5, help="runs to take the median of (default 5)"
    )
    parser.add_argument(
        "--baseline", type=Path, metavar="TOOL", help="another build of gifsnug, for simd"
    )
    parser.add_argument("--build-dir", type=Path, required=True, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    arguments.only = arguments.only.split(",")
    for name in arguments.only:
        if name not in SECTIONS:
            parser.error(f"there is no section {name!r}; choose from {', '.join(SECTIONS)}")
    for path in arguments.inputs:
        if not path.exists():
            parser.error(f"{path} does not exist")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def print_conditions(bench: Harness) -> None:
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text()) if cpu_info.exists() else None
    print(f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores", end=", ")
    print(f"load {os.getloadavg()[0]:.1f} at the start, median of {bench.runs}")
    peers = [[peer, flag] for peer, flag in VERSION_FLAGS.items() if shutil.which(peer)]
    for command in [bench.gifsnug("--version"), *peers]:
        print("-", re.split(r" Copyright| https?:|\n", bench.output(command))[0], flush=True)


def main() -> int:
    arguments = parse_arguments()
    status = 0
    with tempfile.TemporaryDirectory() as scratch:
        inputs = pictures.find([path.resolve() for path in arguments.inputs])
        bench = Harness(
            arguments.build_dir.resolve(), Path(scratch), arguments.runs, arguments.baseline, *inputs
        )
        print_conditions(bench)
        for name in arguments.only:
            try:
                SECTIONS[name](bench)
            except Skipped as reason:
                print(f"\nSkipped {name}: {reason}.", flush=True)
            except RuntimeError as failure:
                print(f"\nSection {name}: {failure}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
