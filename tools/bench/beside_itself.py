"""The sections that measure gifsnug alone: on more threads, more pixels and harder pictures."""
import filecmp
import json
from pathlib import Path

from PIL import Image

import pictures
from harness import Command, Harness, Row, at_least, at_most, encode, mb, ms, print_table, some

MODES: dict[str, list[object]] = {
    "no options": [],
    "--lossy 20": ["--lossy", 20],
    "--quality 70": ["--quality", 70],
}


def lossless(bench: Harness) -> None:
    """GIFs at the highest lossless effort, in time per pixel"""
    output = bench.scratch / "ours.gif"
    rows = []
    for gif in some(bench.gifs, "GIF"):
        (info,) = json.loads(bench.output(bench.gifsnug("info", gif, "--json")))["files"]
        command = bench.gifsnug("optimize", gif, "-o", output, "--effort", 9, "--deferred-clear")
        seconds = bench.race({"ours": command})["ours"].seconds
        per_pixel = seconds * 1e6 / (info["width"] * info["height"] * info["frames"])
        rows.append([gif.name, ms(seconds), at_most(per_pixel, 5.4), f"{output.stat().st_size:,}"])
    print_table(
        "gifsnug optimize --effort 9 --deferred-clear", ["file", "ms", "µs a pixel", "bytes"], rows
    )


def enlarged(bench: Harness, columns: int, rows: int) -> Path:
    path = bench.scratch / f"{columns * rows}-tiles.png"
    pictures.tiled(Image.open(some(bench.stills, "still")[0]).convert("RGB"), columns, rows).save(
        path
    )
    return path


def threads(bench: Harness) -> None:
    """Two threads beside one, on a large still and a clip"""
    rows = []
    for source in some(
        ([enlarged(bench, 5, 2)] if bench.stills else []) + bench.clips[:1], "still or clip"
    ):
        for mode, options in MODES.items():
            one, two = bench.race(
                {n: encode(bench, source, *options, "--threads", n, name=n) for n in "12"}
            ).values()
            same = filecmp.cmp(bench.scratch / "1.gif", bench.scratch / "2.gif", shallow=False)
            rows.append(
                [
                    f"{source.name}, {mode}",
                    ms(one.seconds),
                    ms(two.seconds),
                    at_least(one.seconds / two.seconds, 1.7),
                    "identical" if same else "DIFFERENT",
                ]
            )
    print_table(
        "Two threads beside one", ["input", "1 thread ms", "2 threads ms", "speed", "bytes"], rows
    )


def growth(
    bench: Harness, name: str, small: Command, large: Command, goals: tuple[float, float]
) -> Row:
    before, after = bench.race({"small": small, "large": large}).values()
    return [
        name,
        ms(before.seconds),
        ms(after.seconds),
        at_most(after.seconds / before.seconds, goals[0]),
        mb(before.peak_bytes),
        mb(after.peak_bytes),
        at_most(after.peak_bytes / before.peak_bytes, goals[1]),
    ]


GROWTH_HEADER = ["case", "ms", "10x ms", "time", "MB", "10x MB", "memory"]


def scale(bench: Harness) -> None:
    """Ten times the pixels"""
    small, large = enlarged(bench, 1, 1), enlarged(bench, 5, 2)
    rows = (
        growth(
            bench, mode, encode(bench, small, *options), encode(bench, large, *options), (12, 10)
        )
        for mode, options in MODES.items()
    )
    print_table(
        f"Ten times the pixels: {bench.stills[0].name}, and ten tiles of it", GROWTH_HEADER, rows
    )


def frames(bench: Harness) -> None:
    """Ten times the frames"""
    short, long = bench.scratch / "240.y4m", bench.scratch / "2400.y4m"
    for clip in short, long:
        pictures.write_pan(some(bench.stills, "still")[0], int(clip.stem), clip)
    rows = (
        growth(
            bench, mode, encode(bench, short, *options), encode(bench, long, *options), (11, 1.2)
        )
        for mode, options in MODES.items()
    )
    print_table(
        "240 and 2,400 frames; a time of 10 is the same time per frame", GROWTH_HEADER, rows
    )


def worst(bench: Harness) -> None:
    """Noise, flat colour, a gradient, one column and large bounds, beside a photograph"""
    photo = some(bench.stills, "still")[0]
    rows = []
    for mode, cases in bench.in_process("worst", [photo]).items():
        costs = {name: case.seconds / case.pixels for name, case in cases.items()}
        rows += [
            [name, mode, f"{cost * 1e9:,.1f}", at_most(cost / costs["photograph"], 5)]
            for name, cost in costs.items()
        ]
    print_table(
        f"Cost per pixel beside {photo.name}, one thread",
        ["picture", "mode", "ns a pixel", "cost"],
        rows,
    )


def analyze(bench: Harness) -> None:
    """The time of analyze, and how it grows"""
    rows = []
    for gif in bench.gifs:
        result = bench.race({"ours": bench.gifsnug("analyze", gif)})["ours"]
        seconds = (
            at_most(result.seconds, 3) if gif.name == "harvesters.gif" else f"{result.seconds:.2f}"
        )
        rows.append([gif.name, seconds, mb(result.peak_bytes)])
    if rows:
        print_table("gifsnug analyze", ["file", "s", "MB"], rows)

    def analysis(stream: bytes, height: int) -> Command:
        path = bench.scratch / f"{height}.gif"
        Image.frombytes("L", (1000, height), stream[: 1000 * height]).save(path)
        return bench.gifsnug("analyze", path)

    # Linear time gives 10, plus what it costs to outgrow the caches; quadratic time gives 100.
    growths = (
        growth(bench, name, analysis(stream, 400), analysis(stream, 4000), (20, 10))
        for name, stream in pictures.index_patterns(4_000_000).items()
    )
    print_table("gifsnug analyze on 0.4 and 4 million pixels", GROWTH_HEADER, growths)
