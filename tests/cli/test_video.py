"""Video, on files that ffmpeg makes."""

import functools
import math
import os
import re
import select
import shutil
import signal
import socket
import struct
import subprocess
import time
from pathlib import Path

import numpy as np
from PIL import Image, ImageSequence
from tool import GIFSNUG, PATIENCE, ToolTest

GREEN = (0, 200, 0)
BT709 = "scale=out_color_matrix=bt709"
# Display matrices, by the number of quarter turns anticlockwise.
TURNS = {1: (0, -1, 1, 0), 2: (-1, 0, 0, -1), 3: (0, 1, -1, 0)}
# Frame N is the grey 4 N.
COUNTER = "color=black:s=32x32:r={}:d={},format=gbrp,geq=r=4*N:g=4*N:b=4*N"


def ffmpeg(arguments):
    command = ["ffmpeg", "-nostdin", "-v", "error", "-y", *arguments.split()]
    return subprocess.run(command, check=True, capture_output=True).stdout


@functools.cache
def ffmpeg_version():
    """As (7, 1). A build that names no release is taken for the newest."""
    found = re.match(rb"ffmpeg version n?(\d+)\.(\d+)", ffmpeg("-version"))
    return tuple(map(int, found.groups())) if found else (math.inf, 0)


def keep_times():
    """The output option by which no frame is added or dropped."""
    return "-fps_mode passthrough" if ffmpeg_version() >= (5, 1) else "-vsync passthrough"


def set_matrix(source, target, a, b, c, d):
    """Copies an MP4 or MOV, whose pixel (x, y) is then shown at (a x + c y, b x + d y)."""
    data = bytearray(Path(source).read_bytes())
    struct.pack_into(">5i", data, data.rindex(b"tkhd") + 44, *(n << 16 for n in (a, b, 0, c, d)))
    Path(target).write_bytes(data)


def from_picture(picture, arguments):
    picture.save("in.png")
    ffmpeg(f"-loop 1 -r 10 -t 0.2 -i in.png {arguments}")


def retag(source, target, primaries=2, transfer=2, matrix=2):
    """Gives H.264 other tags of H.273. From 7.1 on, ffmpeg's options also convert pixels."""
    ffmpeg(f"-i {source} -c copy -bsf:v h264_metadata=colour_primaries={primaries}"
           f":transfer_characteristics={transfer}:matrix_coefficients={matrix} {target}")


def hdr_signal(srgb, transfer):
    """Limited-range 10-bit YCbCr of BT.2100, with white at 203 cd/m²."""
    light = ((np.array(srgb) / 255 + 0.055) / 1.055) ** 2.4
    nits = 203 * np.array([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114],
                           [0.0164, 0.0880, 0.8956]]) @ light
    weights = np.array([0.2627, 0.6780, 0.0593])
    if transfer == "smpte2084":
        power = (nits / 10000) ** 0.1593017578125
        rgb = ((0.8359375 + 18.8515625 * power) / (1 + 18.6875 * power)) ** 78.84375
    else:
        scene = nits / 1000 * (weights @ nits / 1000) ** (-0.2 / 1.2)
        rgb = np.array([math.sqrt(3 * value) if value <= 1 / 12 else
                        0.17883277 * math.log(12 * value - 0.28466892) + 0.55991073
                        for value in scene])
    luma = weights @ rgb
    return np.round([64 + 876 * luma, 512 + 896 * (rgb[2] - luma) / 1.8814,
                     512 + 896 * (rgb[0] - luma) / 1.4746])


def flat(color):
    return Image.new("RGB", (64, 36), color)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] not in "ZX"
    except OSError:
        return False


class VideoTest(ToolTest):
    def frames(self, *arguments, **options):
        """The RGBA pixels and the duration of each frame that `encode` makes."""
        result = self.run_tool("encode", "-o", "out.gif", *arguments, **options)
        self.assertEqual(result.err, "")
        with Image.open("out.gif") as gif:
            return [(np.array(frame.convert("RGBA"), int), frame.info.get("duration"))
                    for frame in ImageSequence.Iterator(gif)]

    def first(self, *arguments, **options):
        return self.frames(*arguments, **options)[0][0]

    def counted(self, *arguments, **options):
        frames = self.frames(*arguments, **options)
        return [(round(pixels[0, 0, 0] / 4), ms) for pixels, ms in frames]

    def assert_near(self, pixel, color, most=5):
        self.assertLessEqual(np.linalg.norm(pixel[:3] - color), most, pixel)

    def fake_ffmpeg(self, script, program="ffmpeg"):
        os.makedirs("bin", exist_ok=True)
        Path("bin", program).write_text(f"#!/bin/sh\n{script}\n")
        os.chmod(f"bin/{program}", 0o755)
        return {**os.environ, "PATH": f"{os.getcwd()}/bin:{os.environ['PATH']}"}


class Colors(VideoTest):
    def test_matrix_range_and_depth(self):
        for arguments in (
            f"-vf {BT709} -colorspace bt709 -pix_fmt yuv420p10le a.mp4",
            "-vf scale=1280:720:out_color_matrix=bt601 -colorspace bt470bg -pix_fmt yuv420p b.mp4",
            f"-vf {BT709}:w=1280:h=720 -pix_fmt yuv420p untagged.mp4",
            f"-vf {BT709}:out_range=pc -colorspace bt709 -color_range pc -pix_fmt yuv420p c.webm",
            "-c:v qtrle d.mov",
            "-vf scale=1280:720 -c:v libx264rgb -preset ultrafast rgb.mp4",
            "-vf scale=1280:720 -c:v qtrle rgb.mov",
            "-c:v mjpeg -q:v 1 e.avi",
        ):
            with self.subTest(arguments):
                from_picture(flat(GREEN), arguments)
                self.assert_near(self.first(arguments.split()[-1])[9, 9], GREEN)

    def test_the_matrix_can_be_named(self):
        from_picture(flat(GREEN), f"-vf {BT709} -pix_fmt yuv444p plain.mp4")
        retag("plain.mp4", "in.mp4", matrix=6)
        self.assert_near(self.first("in.mp4", "--matrix", "bt709")[9, 9], GREEN)

    def test_a_matrix_that_cannot_be_applied_is_reported(self):
        from_picture(flat(GREEN), "-pix_fmt yuv420p plain.mp4")
        retag("plain.mp4", "in.mp4", matrix=8)
        self.assertIn("matrix, ycgco, cannot be applied", self.run_tool("encode", "in.mp4").err)
        self.assert_near(self.first("in.mp4", "--matrix", "bt601")[9, 9], GREEN)

    def test_rare_and_reserved_tags_are_passed_over(self):
        from_picture(flat(GREEN), "-pix_fmt yuv420p plain.mp4")
        for tags in ({"primaries": 3, "transfer": 3}, {"primaries": 10}, {"transfer": 9}):
            retag("plain.mp4", "in.mp4", **tags)
            self.assert_near(self.first("in.mp4", "--crop", "32x20+2+2")[9, 9], GREEN)
        retag("plain.mp4", "in.mp4", matrix=3)
        if ffmpeg_version()[0] == 7:
            # No filter of that version can be given such frames.
            self.assert_refused(["encode", "in.mp4"], 1, "the installed ffmpeg")
        else:
            self.assert_near(self.first("in.mp4")[9, 9], GREEN)

    def test_hdr_keeps_its_mid_tones(self):
        color = (170, 110, 60)
        for transfer in ("smpte2084", "arib-std-b67"):
            with self.subTest(transfer):
                planes = np.repeat(hdr_signal(color, transfer), (1024, 256, 256))
                Path("in.yuv").write_bytes(planes.astype("<u2").tobytes())
                tags = f"-color_trc {transfer} -color_primaries bt2020 -colorspace bt2020nc"
                ffmpeg(f"-s 32x32 -pix_fmt yuv420p10le {tags} -i in.yuv {tags} -c:v ffv1 in.mkv")
                self.assert_near(self.first("in.mkv")[9, 9], color, 3)
                stored = self.first("in.mkv", "--color-tags", "ignore")[9, 9]
                self.assertGreater(np.linalg.norm(stored[:3] - color), 25)

    def test_alpha(self):
        picture = Image.new("RGBA", (64, 36), (255, 0, 0, 0))
        picture.paste((*GREEN, 255), (0, 0, 33, 36))
        for arguments in ("-pix_fmt yuva420p a.webm", "-c:v qtrle b.mov"):
            from_picture(picture, arguments)
            pixels = self.first(arguments.split()[-1], "--width", 32)
            self.assertEqual((pixels[9, 2, 3], pixels[9, 30, 3]), (255, 0))
        self.assertLess(pixels[pixels[..., 3] > 0][:, 0].max(), 8, "hidden red bleeds")


class Shape(VideoTest):
    def test_rotation_and_pixel_aspect(self):
        picture = flat("black")
        picture.paste("white", (0, 0, 32, 18))
        from_picture(picture, "-vf setsar=2 wide.mp4")
        self.assertEqual(self.first("wide.mp4").shape[:2], (36, 128))
        set_matrix("wide.mp4", "in.mp4", *TURNS[1])
        pixels = self.first("in.mp4")
        self.assertEqual(pixels.shape[:2], (128, 36))
        self.assert_near(pixels[120, 4], (255, 255, 255))
        self.assert_near(pixels[8, 4], (0, 0, 0))

    def test_mirroring(self):
        ffmpeg("-f lavfi -i testsrc=s=32x24:d=0.04 -c:v png plain.mov")
        plain = self.first("plain.mov")
        for matrix, expected in (((-1, 0, 0, 1), plain[:, ::-1]), ((1, 0, 0, -1), plain[::-1]),
                                 ((0, 1, 1, 0), plain.swapaxes(0, 1)),
                                 ((0, -1, -1, 0), plain[::-1, ::-1].swapaxes(0, 1))):
            set_matrix("plain.mov", "in.mov", *matrix)
            self.assertLess(np.abs(self.first("in.mov") - expected).mean(), 2, matrix)

    def test_cropping_and_scaling_match_those_of_pictures(self):
        ffmpeg("-f lavfi -i testsrc=s=96x64:d=0.04 -c:v png in.mov -frames:v 1 in.png")
        for edits in ("--width 40", "--crop 50x30+8+4 --height 20", "--crop 31x21+7+3"):
            # As a picture, the test card is a drawing, which is not resized smoothly by default.
            picture = self.first("in.png", *edits.split(), "--resample", "smooth")
            difference = self.first("in.mov", *edits.split()) - picture
            self.assertLess(np.abs(difference).mean(), 2, edits)

    def test_interlacing_leaves_no_comb(self):
        ffmpeg("-f lavfi -i color=black:s=64x64:r=50:d=0.4,geq=lum=16+219*lt(X\\,3*N):cb=128:cr=128"
               ",interlace=lowpass=0 -c:v mpeg2video -flags +ildct+ilme -q:v 1 in.mov")
        ffmpeg("-i in.mov -c:v rawvideo -pix_fmt uyvy422 -field_order tt packed.mov")
        for name in ("packed.mov", "in.mov"):
            upright = self.frames(name)[4][0]
            self.assertLess(np.abs(np.diff(upright[8:56, :, 0], axis=0)).max(), 100, name)
        for turns in (1, 2, 3):
            set_matrix("in.mov", f"{turns}.mov", *TURNS[turns])
            turned = self.frames(f"{turns}.mov")[4][0]
            self.assertLess(np.abs(turned - np.rot90(upright, turns)).max(), 8, turns)

    def test_a_change_of_size_within_the_video(self):
        sizes = ("64x48", "32x24")
        parts = [ffmpeg(f"-f lavfi -i testsrc=s={size}:d=0.2 -f h264 -") for size in sizes]
        Path("in.h264").write_bytes(b"".join(parts))
        report = self.entry("encode", "in.h264")
        self.assertEqual([report[key] for key in ("width", "frames_read", "duration_ms")],
                         [64, 10, 400])
        whole = self.frames("in.h264")[-1][0]
        cropped = self.frames("in.h264", "--crop", "24x16+8+8")[-1][0]
        self.assertLess(np.abs(cropped - whole[8:24, 8:32]).mean(), 4)


class Time(VideoTest):
    def test_variable_rate(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(50, 1.2)},select=lt(n\\,3)+eq(n\\,13)+eq(n\\,59) "
               f"{keep_times()} -c:v ffv1 in.mkv")
        self.assertEqual(self.counted("in.mkv"), [(0, 20), (1, 20), (2, 220), (13, 920), (59, 20)])
        self.assertEqual(self.counted("in.mkv", "--fps", 10, "--end", 1.1),
                         [(0, 100), (2, 160), (13, 840)])
        self.assertEqual(self.counted("in.mkv", "--start", 1), [(13, 180), (59, 20)])

    def test_dropping_keeps_an_even_step_and_the_duration(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(30, 2)} -c:v ffv1 in.mkv")
        numbers, durations = zip(*self.counted("in.mkv", "--fps", 15), strict=True)
        self.assertEqual(numbers, tuple(range(0, 60, 2)))
        self.assertEqual(sum(durations), 2000)

    def test_the_step_stays_even_if_the_rate_is_a_little_off_or_wavers(self):
        waver = f",settb=1/1000,setpts=PTS+4*mod(N\\,3) {keep_times()} -enc_time_base 1/1000"
        for name, source in (("in.mkv", COUNTER.format("30000/1001", 2)),
                             ("in.mov", COUNTER.format(30, 2) + waver)):
            ffmpeg(f"-f lavfi -i {source} -c:v png {name}")
            numbers = [number for number, _ in self.counted(name, "--fps", 15)]
            self.assertEqual(numbers, list(range(0, 60, 2)), name)

    def test_a_cut_lands_on_its_frames(self):
        for name in ("in.mp4", "in.ts"):
            ffmpeg(f"-f lavfi -i {COUNTER.format(10, 6)} -f lavfi -i sine=d=7 -crf 1 -g 20 "
                   f"-pix_fmt yuv420p {name}")
            self.assertEqual(self.counted(name, "--start", 3.25, "--end", "0:03.5"),
                             [(32, 50), (33, 100), (34, 100)], name)
            self.assertEqual(self.counted(name, "--start", 5.4, "--fps", 5),
                             [(54, 200), (56, 200), (58, 200)], name)
            self.assert_refused(["encode", name, "--start", 9], 2, "6 s long")

    def test_compare_diff_and_a_pipe(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(10, 0.3)} -pix_fmt yuv420p -crf 1 in.mp4")
        self.assertEqual(len(self.frames("-", input=Path("in.mp4").read_bytes())), 3)
        self.run_tool("diff", "in.mp4", "out.gif")
        self.assertEqual(self.entry("compare", "in.mp4", "--lossy", 8)["rows"][1]["frames_read"], 3)


class Faults(VideoTest):
    def setUp(self):
        super().setUp()
        ffmpeg("-f lavfi -i testsrc=s=64x48:d=2 in.mp4 -c:v mpeg4 in.mkv")

    def test_damage_gives_the_reason(self):
        for name in ("in.mp4", "in.mkv"):
            Path(name).write_bytes(Path(name).read_bytes()[: os.path.getsize(name) // 2])
        self.assert_refused(["encode", "in.mp4"], 1, "in.mp4: ", "moov atom not found")
        self.assert_refused(["encode", "in.mkv", "--strict"], 1, "ended prematurely")
        self.assertIn("in.mkv: the video is damaged", self.run_tool("encode", "in.mkv").err)

    def test_sound_alone(self):
        ffmpeg("-f lavfi -i sine=d=0.1 in.m4a")
        self.assert_refused(["encode", "in.m4a"], 1, "no video")

    def test_without_ffmpeg(self):
        self.assert_refused(["encode", "in.mp4"], 1, "install ffmpeg", env={"PATH": os.getcwd()})

    def test_a_name_is_only_a_name(self):
        for name in ("-y", "concat:a|b", "%d.png", "$(touch x) 'a'.txt"):
            shutil.copy("in.mp4", name)
            self.assertEqual(len(self.frames("--end", 0.2, "--", name)), 5, name)

    def test_a_playlist_opens_nothing(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            Path("in.m3u8").write_text("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n"
                                       f"http://127.0.0.1:{server.getsockname()[1]}/a.ts\n")
            self.assert_refused(["encode", "in.m3u8"], 1, "known format")
            self.assertEqual(select.select([server], [], [], 0)[0], [])

    def test_a_late_failure_leaves_no_file(self):
        environment = self.fake_ffmpeg(f'{shutil.which("ffmpeg")} "$@"; kill -9 $$')
        self.assert_refused(["encode", "in.mp4"], 1, "signal 9", env=environment)

    def test_times_and_messages_share_standard_error(self):
        # A message is split around a frame's time, and quotes a tag that looks like another time.
        environment = self.fake_ffmpeg(
            r"printf '[mov @ 0x1] bad tag: \nframe:0 pts:7 pts_time:7\n?sent=1\n"
            r"[h264 @ 0x2] half' >&2"
            f'\n{shutil.which("ffmpeg")} "$@"; printf " a message" >&2')
        result = self.run_tool("encode", "in.mp4", "--json", env=environment)
        self.assertIn("(ffmpeg: bad tag:. ?sent=1)", result.err)
        self.assertEqual(self.decode("in.gif")[1], [40] * 50)
        environment = self.fake_ffmpeg(
            f'printf "[h264 @ 0x2] half" >&2; {shutil.which("ffmpeg")} "$@"; '
            'printf " a message" >&2')
        self.assertIn("(ffmpeg: half a message)",
                      self.run_tool("encode", "in.mp4", "-o", "out.gif", env=environment).err)

    def test_a_signal_leaves_no_child(self):
        environment = self.fake_ffmpeg(f"echo $$ >pid; exec sleep {PATIENCE}")
        Path("pid").touch()
        before = self.files()

        def child_after(number):
            with subprocess.Popen([GIFSNUG, "encode", "in.mp4"], env=environment) as tool:
                # The stand-in never starts if the tool fails before it.
                while not Path("pid").read_text().endswith("\n"):
                    self.assertIsNone(tool.poll())
                    time.sleep(0.01)
                child = int(Path("pid").read_text())
                Path("pid").write_text("")
                tool.send_signal(number)
            return child

        self.assertFalse(Path(f"/proc/{child_after(signal.SIGTERM)}").exists())
        self.assertEqual(self.files(), before)
        orphan = child_after(signal.SIGKILL)
        deadline = time.monotonic() + PATIENCE / 4
        while is_running(orphan) and time.monotonic() < deadline:
            time.sleep(0.01)
        self.assertFalse(is_running(orphan))

    def test_a_huge_gif_is_foretold(self):
        ffmpeg("-f lavfi -i color=gray:s=256x256:d=0.4,noise=alls=99:allf=t "
               "-c:v mpeg4 -q:v 9 part.mkv")
        ffmpeg("-stream_loop 79 -i part.mkv -c copy long.mkv")
        for flags, advice in (([], "a smaller --width, a lower --fps for a video or"),
                              (["--fit", "250x250", "--delay", "50"], "a smaller --fit or")):
            command = [GIFSNUG, "encode", "long.mkv", *flags]
            with subprocess.Popen(command, stderr=subprocess.PIPE) as tool:
                note = tool.stderr.readline().decode()
                tool.terminate()
            self.assertRegex(note, f"heading past 25 MB.*{advice}")
        self.assertFalse(Path("long.gif").exists())
