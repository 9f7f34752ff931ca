"""The section that times the main jobs under each instruction set that the processor has."""
import re
from pathlib import Path

from harness import Command, Harness, Row, Skipped, ms, print_table, some


def jobs_of(bench: Harness) -> dict[str, Command]:
    """The tool's arguments. Between them, these jobs run every vector kernel."""
    still = some(bench.stills, "still")[0]
    jobs: dict[str, Command] = {
        f"{still.name}, no options": ["encode", still],
        f"{still.name}, --lossy 20": ["encode", still, "--lossy", 20],
        f"{still.name}, --quality 70": ["encode", still, "--quality", 70],
        f"{still.name}, --width 333": ["encode", still, "--width", 333, "--effort", 1],
        f"{still.name}, --shrink": ["encode", still, "--max-size", "20KB", "--shrink"],
    }
    for clip in bench.clips:
        jobs[f"{clip.name}, --quality 70"] = ["encode", clip, "--quality", 70]
    return jobs


def simd(bench: Harness) -> None:
    """The main jobs on one thread under each instruction set, beside --baseline if it is given"""
    module = bench.build_dir / "libinstruction_set.so"
    if not module.exists():
        raise Skipped("the build does not use Highway's library")
    preload = ["env", f"LD_PRELOAD={module}"]
    listing = bench.output([*preload, *bench.gifsnug("--version")])
    # The two without vectors are slow, and run on no processor of the last fifteen years.
    names = re.findall(r"instruction set (\S+)", listing)
    names = [name for name in names if name not in ("SCALAR", "EMU128")] or names
    tools = [bench.build_dir / "gifsnug", *([bench.baseline] if bench.baseline else [])]
    outputs: dict[tuple[str, Path], Path] = {
        (name, tool): bench.scratch / f"{name}-{number}.gif"
        for name in names
        for number, tool in enumerate(tools)
    }

    rows: list[Row] = []
    for job, arguments in jobs_of(bench).items():
        runs = bench.race({
            output.name: [*preload, f"BENCH_INSTRUCTION_SET={name}", tool, *arguments,
                          "--threads", 1, "-o", output]
            for (name, tool), output in outputs.items()
        })
        best = outputs[names[0], tools[0]]
        for name in names:
            files = [outputs[name, tool] for tool in tools]
            ours, *others = (runs[file.name].seconds for file in files)
            same = ["same" if file.read_bytes() == best.read_bytes() else "DIFFERENT"
                    for file in files]
            row = [job, name, ms(ours), f"{ours / runs[best.name].seconds:.2f}", same[0]]
            rows.append(row + [f"{others[0] / ours:.2f}", same[1]] if others else row)
    header = ["job", "instruction set", "ms", f"time over {names[0]}", "bytes"]
    if bench.baseline:
        header += ["speed beside the baseline", "its bytes"]
    print_table("Each instruction set, on one thread; AVX3 is Highway's name for AVX-512",
                header, rows)
