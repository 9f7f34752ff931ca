"""The sections that measure gifsnug beside other libraries and tools."""
import shutil
from pathlib import Path
from typing import Callable, Iterator, Sequence

import pictures
from harness import Command, Harness, Row, Skipped
from harness import at_least, at_most, encode, mb, ms, print_table, some

# Longer phrases let a decoder gain more on giflib, so each file has its own goal.
DECODE_GOALS = {
    "harvesters.gif": 3.5,
    "hibiscus.regular.gif": 3.5,
    "hat.gif": 3.5,
    "hibiscus.primitive.gif": 5,
    "hdfview_demo.gif": 7,
    "convolution-example-matrix.gif": 7,
    "gifplayer-muybridge.gif": 9,
    "segm.gif": 16,
}


def installed(program: str) -> str:
    if not shutil.which(program):
        raise Skipped(f"{program} is not on PATH")
    return program


def gifski(bench: Harness, source: Path, *options: object) -> Command:
    # It refuses a single frame, and shrinks large ones unless it is given a width.
    frames = pictures.files_in(source, pictures.STILL_SUFFIXES) if source.is_dir() else [source] * 2
    output = bench.scratch / "theirs.gif"
    return [installed("gifski"), "-q", "-W", 9999, "-r", 10, *options, "-o", output, *frames]


def written(bench: Harness) -> Row:
    return [f"{(bench.scratch / f'{name}.gif').stat().st_size:,}" for name in ("ours", "theirs")]


def beside_library(
    bench: Harness, section: str, peer: str, goal: Callable[[str], float | None]
) -> Iterator[Row]:
    for name, cases in bench.in_process(section, some(bench.gifs, "GIF")).items():
        if len(cases) == 2:
            ours, theirs = cases["gifsnug"], cases[peer]
            row = [
                name,
                ms(ours.seconds),
                ms(theirs.seconds),
                at_least(theirs.seconds / ours.seconds, goal(name)),
            ]
            yield row + [at_most(100 * ours.bytes / theirs.bytes, 101)] if ours.bytes else row


def indices(bench: Harness) -> None:
    """Decoding to indices, beside giflib"""
    rows = beside_library(bench, "indices", "giflib", DECODE_GOALS.get)
    print_table("Decoding to indices, one thread", ["file", "ms", "giflib ms", "speed"], rows)


def rgba(bench: Harness) -> None:
    """Decoding to composited RGBA, beside stb_image"""
    rows = beside_library(bench, "rgba", "stb_image", lambda _: 2.5)
    print_table("Decoding to RGBA, one thread", ["file", "ms", "stb_image ms", "speed"], rows)


def lzw(bench: Harness) -> None:
    """Exact LZW from indices, beside giflib"""
    rows = beside_library(bench, "lzw", "giflib", lambda _: 2.5)
    title = "Exact LZW of the largest frame, effort 1, one thread"
    print_table(title, ["file", "ms", "giflib ms", "speed", "size %"], rows)


def beside_gifski(
    bench: Harness, sources: Sequence[Path], ours: list[object], theirs: list[object], goal: float
) -> None:
    rows = []
    for source in sources:
        commands = {"ours": encode(bench, source, *ours), "theirs": gifski(bench, source, *theirs)}
        us, them = bench.race(commands).values()
        memory = us.peak_bytes / them.peak_bytes
        rows.append(
            [
                source.name,
                ms(us.seconds),
                ms(them.seconds),
                at_least(them.seconds / us.seconds, goal),
                mb(us.peak_bytes),
                at_most(memory, 2) if source.is_dir() else f"{memory:.2f}",
                *written(bench),
            ]
        )
    title = " ".join(map(str, ["gifsnug encode", *ours, "beside gifski", *theirs]))
    print_table(
        title, ["input", "ms", "gifski ms", "speed", "MB", "memory", "bytes", "gifski bytes"], rows
    )


def default(bench: Harness) -> None:
    """Stills with no options, beside gifski"""
    beside_gifski(bench, some(bench.stills, "still"), [], [], 4)


def quality(bench: Harness) -> None:
    """Stills at --quality 70, beside gifski"""
    beside_gifski(bench, some(bench.stills, "still"), ["--quality", 70], ["-Q", 70], 1.5)


def clips(bench: Harness) -> None:
    """Clips at --quality 70, beside gifski"""
    beside_gifski(bench, some(bench.clips, "clip"), ["--quality", 70], ["-Q", 70], 1.5)


def effort(bench: Harness) -> None:
    """Stills at the default effort and at effort 9, in multiples of gifski's time"""
    rows = []
    for still in some(bench.stills, "still"):
        commands = {
            level: encode(bench, still, "--quality", 70, "--effort", level) for level in "59"
        }
        usual, most, peer = bench.race(
            commands | {"gifski": gifski(bench, still, "-Q", 70)}
        ).values()
        rows.append(
            [
                still.name,
                ms(peer.seconds),
                at_most(usual.seconds / peer.seconds, 1),
                at_most(most.seconds / peer.seconds, 15),
            ]
        )
    title = "Time at --quality 70, in multiples of gifski -Q 70"
    print_table(title, ["input", "gifski ms", "effort 5", "effort 9"], rows)


def fast(bench: Harness) -> None:
    """Stills at --effort 1, beside libvips, ffmpeg and ImageMagick"""
    output = bench.scratch / "theirs.gif"
    magick = "magick" if shutil.which("magick") else "convert"
    # Without these filters ffmpeg uses a fixed palette, which is not the same job.
    own_palette = "split[a][b];[a]palettegen[p];[b][p]paletteuse"
    rows = []
    for still in some(bench.stills, "still"):
        known: dict[str, Command] = {
            "vips": ["vips", "gifsave", still, output, "--effort", 1],
            "ffmpeg": ["ffmpeg", "-y", "-v", "error", "-i", still, "-vf", own_palette, output],
            magick: [magick, still, output],
        }
        peers = {name: command for name, command in known.items() if shutil.which(name)}
        if not peers:
            raise Skipped("none of vips, ffmpeg and ImageMagick is on PATH")
        results = bench.race({"ours": encode(bench, still, "--effort", 1)} | peers)
        times = [result.seconds for result in results.values()]
        rows.append([still.name, *map(ms, times), at_least(min(times[1:]) / times[0], 6)])
    header = ["input", "ms", *(f"{name} ms" for name in peers), "speed"]
    print_table("gifsnug encode --effort 1 beside the fastest of the others", header, rows)


def lossy(bench: Harness) -> None:
    """GIFs at --lossy 20, beside gifsicle"""
    rows = []
    for gif in some(bench.gifs, "GIF"):
        us, them = bench.race(
            {
                "ours": bench.gifsnug(
                    "optimize", gif, "-o", bench.scratch / "ours.gif", "--lossy", 20
                ),
                "theirs": [
                    installed("gifsicle"),
                    "-O3",
                    "--lossy=20",
                    gif,
                    "-o",
                    bench.scratch / "theirs.gif",
                ],
            }
        ).values()
        speed = at_least(them.seconds / us.seconds, 2 if gif.name == "harvesters.gif" else None)
        rows.append([gif.name, ms(us.seconds), ms(them.seconds), speed, *written(bench)])
    title = "gifsnug optimize --lossy 20 beside gifsicle -O3 --lossy=20"
    print_table(title, ["file", "ms", "gifsicle ms", "speed", "bytes", "gifsicle bytes"], rows)
