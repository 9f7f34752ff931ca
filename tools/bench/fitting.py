"""The sections on meeting a limit, and on resizing GIFs."""

import json
import statistics
from pathlib import Path

import animations
from harness import Harness, at_least, at_most, encode, ms, print_table, some

# Limits, as parts of the size at --quality 70.
PARTS = (0.5, 0.1)
# Goals: the time over that of one encode, and the size over the limit.
TIME_GOALS = {"--max-size": 2, "--shrink --max-size": 3}
FULLNESS_GOAL = 0.9
RESIZED_PART = 0.8
STICKER_PARTS = (0.5, 0.85)
# Goals for a sticker's size over gifsicle's: the geometric mean, and the worst.
STICKER_MEAN_GOAL = 0.9
STICKER_WORST_GOAL = 1.3


def fit(bench: Harness) -> None:
    """--max-size on the start of videos, with and without --shrink, beside one encode"""
    rows = []
    for number, source in enumerate(some(bench.videos, "video")):
        frames = bench.scratch / f"video-{number}"
        animations.extract_frames(bench, source, frames)
        once = encode(bench, frames, "--quality", 70, name="once")
        bench.output(once)
        for part in PARTS:
            limit = int(animations.bytes_written(bench, "once") * part)
            # Quality alone seldom reaches a tenth.
            modes = [mode for mode in TIME_GOALS if part == PARTS[0] or "shrink" in mode]
            fits = {mode: encode(bench, frames, *mode.split(), limit, name=mode) for mode in modes}
            results = bench.race(fits | {"once": once})
            rows += [
                [
                    f"{source.name}, {mode} {limit}",
                    ms(results[mode].seconds),
                    at_most(results[mode].seconds / results["once"].seconds, TIME_GOALS[mode]),
                    at_least(animations.bytes_written(bench, mode) / limit, FULLNESS_GOAL),
                ]
                for mode in modes
            ]
    title = f"Fitting {animations.VIDEO_FRAMES} frames, beside one encode at --quality 70"
    print_table(title, ["input", "ms", "encodes", "of the limit"], rows)


def resized_both_ways(bench: Harness, gif: Path, part: float) -> list[tuple[int, float]]:
    """The bytes and the PSNR from a smooth resize, on grey: first ours, then gifsicle's."""
    info = json.loads(bench.output(bench.gifsnug("info", gif, "--json")))["files"][0]
    width = round(info["width"] * part)
    bench.output(animations.our_optimize(bench, gif, "--width", width))
    peer = animations.SIZE_PEER
    bench.output(animations.gifsicle(bench, gif, "--resize-width", width, program=peer))
    results = []
    for name in ("ours", "theirs"):
        result = bench.scratch / f"{name}.gif"
        made = json.loads(bench.output(bench.gifsnug("info", result, "--json")))["files"][0]
        smooth = ["--width", width, "--height", made["height"], "--resample", "smooth"]
        judged = ["--matte", "808080", "--quality", 1, "--json"]
        found = json.loads(bench.output(bench.gifsnug("diff", gif, result, *smooth, *judged)))
        results.append((made["bytes"], found["psnr"]))
    return results


def resize(bench: Harness) -> None:
    """GIFs at 80% of their width, beside gifsicle -O3 --resize-width"""
    rows = []
    totals = [0, 0]
    for gif in some(bench.gifs, "GIF"):
        row = [gif.name]
        for side, (size, psnr) in enumerate(resized_both_ways(bench, gif, RESIZED_PART)):
            totals[side] += size
            row += [at_most(size / gif.stat().st_size, 1), f"{psnr:.1f}"]
        rows.append(row)
    rows.append(["total bytes", f"{totals[0]:,}", "", f"{totals[1]:,}", ""])
    header = ["file", "of the input", "PSNR", "gifsicle", "its PSNR"]
    print_table("Resized GIFs: size, and distance from a smooth resize", header, rows)


def stickers(bench: Harness) -> None:
    """GIFs at 50% and 85% of their width, summed up against gifsicle -O3 --resize-width"""
    rows = []
    for part in STICKER_PARTS:
        pairs = [resized_both_ways(bench, gif, part) for gif in some(bench.gifs, "GIF")]
        ratios = [ours / theirs for (ours, _), (theirs, _) in pairs]
        gains = [ours - theirs for (_, ours), (_, theirs) in pairs]
        rows.append(
            [
                f"{part:.0%}",
                at_most(statistics.geometric_mean(ratios), STICKER_MEAN_GOAL),
                at_most(max(ratios), STICKER_WORST_GOAL),
                f"{statistics.mean(gains):.2f}",
                f"{min(gains):.2f}",
            ]
        )
    header = ["width", "size, geometric mean", "largest", "dB closer, mean", "least"]
    print_table("Resized stickers beside gifsicle's: size, and closeness to smooth", header, rows)
