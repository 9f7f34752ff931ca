"""What containers say of a video: their kind, size, clock and streams."""

import os
import shutil
import struct
from pathlib import Path

import numpy as np
from test_video import (
    COUNTER,
    GREEN,
    VideoTest,
    ffmpeg,
    ffmpeg_version,
    flat,
    from_picture,
    keep_times,
)

SOUND = "-f lavfi -i sine=r=48000:d={}"


class MissingEnd(VideoTest):
    def test_a_header_tells_of_it(self):
        names = ("in.avi", "in.flv", "in.wmv", "in.mxf")
        ffmpeg(f"-f lavfi -i testsrc2=s=64x48:d=1 {SOUND.format(1.5)} " + " ".join(
            f"-q:v 2 -ar {44100 if 'flv' in name else 48000} {name}" for name in names))
        for name in names:
            with self.subTest(name):
                self.frames(name, "--strict")
                # The frames are whole, so that no decoder can be what complains.
                Path(name).write_bytes(Path(name).read_bytes()[:-3000])
                self.assert_refused(["encode", name, "--strict"], 1, "the video is damaged")
        half = Path("in.avi").read_bytes()[: os.path.getsize("in.avi") // 2]
        self.assertIn("damaged", self.run_tool("encode", "-", "-o", "out.gif", input=half).err)
        self.frames("in.avi", "--strict", "--end", 0.2)

    def test_a_file_that_was_piped_states_no_size(self):
        self.frames("-", "--strict", input=ffmpeg("-f lavfi -i testsrc2=s=64x48:d=0.2 -f avi -"))


class Clock(VideoTest):
    def test_a_sliver_at_the_end_is_no_frame(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format('30000/1001', 2)} -frames:v 60 -c:v png in.mov")
        for flags, count, total in (("--fps 15", 30, 2000), ("--end 1.003", 30, 1000)):
            frames = self.counted("in.mov", *flags.split())
            self.assertEqual((len(frames), sum(ms for _, ms in frames)), (count, total), flags)

    def test_an_early_cut_from_a_transport_stream_whose_video_starts_late(self):
        ffmpeg(f"-itsoffset 0.4 -f lavfi -i {COUNTER.format(25, 1)} {SOUND.format(2)} "
               f"{keep_times()} -q:v 1 in.ts")
        self.assertEqual(self.counted("in.ts", "--start", 0.08, "--end", 0.16), [(2, 40), (3, 40)])

    def test_a_cut_from_a_program_stream_has_the_frames_of_the_whole(self):
        ffmpeg("-f lavfi -i testsrc=s=64x48:d=2,hue=s=0 -q:v 2 in.mpg")
        cut = self.frames("in.mpg", "--start", 1, "--end", 1.6)
        np.testing.assert_array_equal([pixels for pixels, _ in cut],
                                      [pixels for pixels, _ in self.frames("in.mpg")[25:40]])

    def test_a_cut_from_a_transport_stream_starts_at_its_key_frame(self):
        ffmpeg("-f lavfi -i testsrc=s=64x48:r=10:d=30 -g 50 -sc_threshold 0 -c:v libx264 in.ts")
        environment = self.fake_ffmpeg(f'echo "$@" >>runs; exec {shutil.which("ffmpeg")} "$@"')
        cut = self.frames("in.ts", "--start", 24, "--end", 24.3, env=environment)
        self.assertEqual(len(cut), 3)
        (run,) = Path("runs").read_text().splitlines()
        self.assertRegex(run, r"-ss 19\d{6}us")

    def test_a_late_cut_from_mpeg_streams_with_sound(self):
        names = ("in.ts", "in.m2ts", "in.mpg")
        ffmpeg(f"-f lavfi -i {COUNTER.format(25, 2.4)} {SOUND.format(3)} " + " ".join(
            f"-c:v mpeg2video -q:v 1 -g 5 -packetsize 256 {name}" for name in names))
        for name in names:
            self.assertEqual(self.counted(name, "--start", 2, "--end", 2.08), [(50, 40), (51, 40)],
                             name)

    def test_a_gap_in_the_clock_of_a_transport_stream_is_closed(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(10, 6)},setpts=PTS+gte(N\\,48)*30/TB {keep_times()} "
               "-c:v libx264 -crf 1 -g 10 -bf 0 -pix_fmt yuv420p in.ts")
        self.assertEqual(self.counted("in.ts", "--start", 4.6, "--end", 5),
                         [(number, 100) for number in range(46, 50)])

    def test_the_length_of_an_mp4_with_b_frames_at_a_variable_rate(self):
        # The header's length is too short in the first two, and too long in the last.
        for kept, options, last in (
            (r"lt(n\,5)+eq(n\,40)+eq(n\,59)", "", [(40, 100), (59, 100)]),
            (r"lt(n\,46)+eq(n\,59)", "", [(45, 100), (59, 100)]),
            (r"not(mod(n\,20))+gt(n\,54)", "-use_editlist 0", [(58, 100), (59, 100)]),
        ):
            with self.subTest(kept):
                ffmpeg(f"-f lavfi -i {COUNTER.format(10, 6)},select={kept} {keep_times()} "
                       f"-pix_fmt yuv420p -crf 1 {options} in.mp4")
                self.assertEqual(sum(ms for _, ms in self.frames("in.mp4")), 6000)
                self.assertEqual(self.counted("in.mp4", "--start", 5.8), last)
                self.assert_refused(["encode", "in.mp4", "--start", 7], 2, "6 s long")

    def test_both_meanings_of_matroskas_duration(self):
        ffmpeg(f"-itsoffset 1 -f lavfi -i {COUNTER.format(10, 4)} {SOUND.format(6)} -c:v ffv1 "
               f"{keep_times()} -metadata:s:v BPS=8000 "
               "-metadata:s:v NUMBER_OF_BYTES=4000 -c:a pcm_u8 end.mkv")
        data = Path("end.mkv").read_bytes()
        self.assertIn(b"00:00:05.000", data)
        # As mkvmerge writes it.
        Path("length.mkv").write_bytes(data.replace(b"00:00:05.000", b"00:00:04.000"))
        for name in ("end.mkv", "length.mkv"):
            self.assertEqual(self.counted(name, "--start", 3.8), [(38, 100), (39, 100)], name)


class Streams(VideoTest):
    def test_kinds_are_told_without_ffmpeg_and_from_a_pipe(self):
        from_picture(flat(GREEN), "in.m2ts -f m4v in.m4v in.wtv "
                     "-c:v libaom-av1 -cpu-used 8 -f rawvideo in.obu")
        Path("piece.mts").write_bytes(Path("in.m2ts").read_bytes()[99:])
        for name in ("in.m2ts", "in.m4v", "in.wtv", "in.obu", "piece.mts"):
            self.assert_refused(["encode", name], 1, "needs ffmpeg", env={"PATH": os.getcwd()})
        self.assert_near(self.first("-", input=Path("in.m2ts").read_bytes())[9, 9], GREEN)

    def test_the_default_stream_is_taken(self):
        ffmpeg("-f lavfi -i color=red:s=32x32:d=0.1 -f lavfi -i color=0x00C800:s=48x16:d=0.1 "
               "-map 0 -map 1 -disposition:0 0 -disposition:1 default -c:v ffv1 in.mkv")
        pixels = self.first("in.mkv")
        self.assertEqual(pixels.shape[:2], (16, 48))
        self.assert_near(pixels[9, 9], GREEN)

    def test_the_crop_of_a_container_keeps_pixels_square(self):
        ffmpeg("-f lavfi -i color=black:s=64x48:d=0.04,drawbox=24:16:16:16:white:fill "
               "-pix_fmt yuv420p in.mp4")
        data = bytearray(Path("in.mp4").read_bytes())
        crop = struct.pack(">I4s8i", 40, b"clap", 30, 1, 48, 1, 0, 1, 0, 1)
        at = data.rindex(b"moov") - 4
        for name in (b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsd", b"avc1"):
            at = data.index(name, at) - 4
            (size,) = struct.unpack_from(">I", data, at)
            struct.pack_into(">I", data, at, size + len(crop))
        Path("in.mp4").write_bytes(data[: at + size] + crop + data[at + size :])
        white = self.first("in.mp4")[..., 0] > 128
        # Older versions do not tell of the crop.
        self.assertEqual(white.shape, (48, 30 if ffmpeg_version() >= (7, 1) else 64))
        self.assertEqual((white.sum(0).max(), white.sum(1).max()), (16, 16))

    def test_pictures_that_only_ffmpeg_reads_are_stills(self):
        os.mkdir("shot")
        ffmpeg(f"-f lavfi -i {COUNTER.format(1, 3)} shot/%d.dpx shot/%d.exr")
        self.assert_refused(["encode", "shot"], 1, " picture, ", "name the files themselves\n")
        self.assertEqual(self.counted("shot/3.exr", "shot/2.dpx", "--fps", 2), [(2, 500), (1, 500)])
        self.assertEqual(self.entry("encode", "shot/1.dpx", "--fps", 2)["duration_ms"], 0)
        stream = b"".join(Path(f"shot/{number}.dpx").read_bytes() for number in (2, 3))
        self.assertEqual(self.counted("-", "--fps", 2, input=stream), [(1, 500), (2, 500)])


class Limits(VideoTest):
    def test_a_video_past_a_limit_is_not_decoded(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(10, 4)} -pix_fmt yuv420p in.mp4 -c:v ffv1 in.mkv")
        environment = self.fake_ffmpeg("echo decoded >&2; exit 1")
        for line, words in (("in.mp4 --max-frames 39", "39 frames"),
                            ("in.mkv --max-total-pixels 40000", "total pixels"),
                            ("in.mkv --start 1 --end 3 --max-frames 19", "19 frames"),
                            ("in.mp4 --fps 5 --max-frames 18", "18 frames")):
            self.assert_refused(["encode", *line.split()], 1, words, env=environment)

    def test_only_frames_that_are_read_count(self):
        ffmpeg(f"-f lavfi -i {COUNTER.format(10, 4)} -pix_fmt yuv420p in.mp4 "
               f"-vf select=not(mod(n\\,13)) {keep_times()} -c:v ffv1 sparse.mkv")
        for line, count in (("in.mp4", 40), ("in.mp4 --start 3", 10), ("in.mp4 --fps 5", 20),
                            ("sparse.mkv", 4)):
            self.assertEqual(len(self.frames(*line.split(), "--max-frames", count)), count, line)


class Installation(VideoTest):
    def setUp(self):
        super().setUp()
        from_picture(flat(GREEN), "in.mp4")

    def assert_blames_ffmpeg(self, environment, *words):
        error = self.assert_refused(["encode", "in.mp4"], 1, "the installed ffmpeg", *words,
                                    env=environment).err
        self.assertNotRegex(error, "damaged|cannot read|cannot decode|export the file")

    def test_a_missing_part_is_named(self):
        # The real program is asked for what it does not have, so that the words are its own.
        for program, edit in (("ffmpeg", "s/setparams/absent/"), ("ffmpeg", "s/param0/absent/"),
                              ("ffmpeg", "s/^-nostdin/-absent/"), ("ffmpeg", "s/^rawvideo/absent/"),
                              ("ffmpeg", "s/^-protocol_whitelist/-c:v/;s/^file$/absent/"),
                              ("ffprobe", "s/stream_tags/absent/")):
            with self.subTest(edit):
                shutil.rmtree("bin", ignore_errors=True)
                self.assert_blames_ffmpeg(self.fake_ffmpeg(
                    f"""for word; do shift; set -- "$@" "$(printf %s "$word" | sed '{edit}')"; done
                    exec {shutil.which(program)} "$@" """, program), "absent")

    def test_a_version_before_the_oldest_is_named_when_it_fails(self):
        self.fake_ffmpeg("echo Invalid argument >&2; exit 1")
        self.assert_blames_ffmpeg(self.fake_ffmpeg(
            f"""{shutil.which("ffprobe")} "$@" | sed 's/"version": [0-9]*/"version": 3808612/'""",
            "ffprobe"), "too old (", "4.4 or newer")

    def test_an_unknown_codec(self):
        data = Path("in.mp4").read_bytes()
        Path("in.mp4").write_bytes(data.replace(b"avc1", b"xyz1").replace(b"avcC", b"xyzC"))
        self.assert_blames_ffmpeg(os.environ, "codec")
