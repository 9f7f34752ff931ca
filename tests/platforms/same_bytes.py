"""Fails unless a program writes the same bytes as the tool, and refuses bad input as it does.

PROGRAM is the full path of another build of the tool, after its emulator if it needs one.
"""
import argparse
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from PIL import Image, ImageCms

PHOTO = Path(__file__).resolve().parents[2] / "testdata/photo.png"
FRAMES = [f"frame{number}.png" for number in range(6)]
SOURCES = [
    ["encode", "still.png"],
    ["encode", *FRAMES, "--fps", "20"],
    ["optimize", "clip.gif"],
]
SETTINGS = [
    [],
    ["--lossy", "20"],
    ["--quality", "60"],
    ["--max-size", "7000"],
    ["--width", "71", "--quality", "80"],
    ["--max-size", "2500", "--shrink"],
]
# Each goes through a library of its own, or through ffmpeg.
FORMATS = ["photo.jpg", "photo.webp", "photo.bmp", "profiled.png", "clip.mp4"]
OTHERS = [
    *(["encode", name, "--quality", "70"] for name in FORMATS),
    ["encode", "é 写真.png"],
    ["analyze", "clip.gif", "--json"],
]
BAD_INPUT = [
    ["optimize", "text.gif"],
    ["optimize", "header.gif"],
    ["encode", "still.png", "--quality", "101"],
]


def write_inputs(folder):
    with Image.open(PHOTO) as opened:
        photo = Image.frombytes("RGB", opened.size, opened.convert("RGB").tobytes())
    still = photo.resize((161, 119)).convert("RGBA")
    still.paste((0, 0, 0, 0), (10, 10, 30, 25))
    still.save(folder / "still.png")
    frames = []
    for number, name in enumerate(FRAMES):
        frame = photo.resize((112, 80))
        frame.paste(photo.resize((48, 40)).rotate(180), (5 + 9 * number, 3 * number))
        frame.save(folder / name)
        frames.append(frame)
    frames[0].save(folder / "clip.gif", save_all=True, append_images=frames[1:], duration=60)
    for name in ("photo.jpg", "photo.webp", "photo.bmp", "é 写真.png"):
        frames[0].save(folder / name)
    # With red and green swapped, the profile is not sRGB's, so it has to be applied.
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    swapped = srgb.replace(b"rXYZ", b"?XYZ").replace(b"gXYZ", b"rXYZ").replace(b"?XYZ", b"gXYZ")
    frames[0].save(folder / "profiled.png", icc_profile=swapped)
    video = "ffmpeg -v error -nostdin -i frame%d.png -c:v mpeg4 clip.mp4"
    subprocess.run(video.split(), cwd=folder, check=True)
    (folder / "text.gif").write_text("This is not a picture.")
    (folder / "header.gif").write_bytes((folder / "clip.gif").read_bytes()[:9])


def run(program, arguments, output):
    """The exit status, the messages, and what was written."""
    prints = arguments[0] == "analyze"
    command = [*program, *arguments, *([] if prints else ["-o", output.name])]
    done = subprocess.run(command, cwd=output.parent, capture_output=True, timeout=200)
    written = output.read_bytes() if output.exists() else None
    return done.returncode, done.stderr.decode(errors="replace"), done.stdout if prints else written


def problem_with(number, arguments, folder, options):
    _, tool_messages, expected = run([options.tool], arguments, folder / f"expected{number}.gif")
    status, messages, found = run(options.program, arguments, folder / f"found{number}.gif")
    if arguments in BAD_INPUT:
        refused = status in (1, 2) and "gifsnug: " in messages and found is None
        return None if refused else f"no error, but status {status}: {messages}"
    if not expected:
        return f"the tool wrote nothing: {tool_messages}"
    if status != 0:
        return f"status {status}: {messages}"
    return None if found == expected else f"other bytes: {len(found)} for {len(expected)}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without", action="append", default=[], metavar="WORD",
                        help="leave out the commands that have this argument")
    parser.add_argument("tool", type=os.path.abspath)
    parser.add_argument("program", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    cases = [source + setting for source in SOURCES for setting in SETTINGS] + OTHERS
    cases = [case for case in cases if set(case).isdisjoint(options.without)] + BAD_INPUT
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor(os.cpu_count()) as pool:
        write_inputs(Path(name))
        problems = list(pool.map(lambda case: problem_with(*case, Path(name), options),
                                 enumerate(cases)))
    outcomes = zip(cases, problems, strict=True)
    report = [f"{' '.join(case)}: {text}" for case, text in outcomes if text]
    if report:
        sys.exit("\n".join(report))
    print(f"{len(cases) - len(BAD_INPUT)} outputs are the same; {len(BAD_INPUT)} errors")


main()
