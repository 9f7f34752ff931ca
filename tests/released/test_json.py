"""Every JSON key with its type. Other keys may stand beside them."""

import os
from pathlib import Path
from types import NoneType

from released_letters import too_large
from released_tool import ToolTest

# JSON does not tell 1 from 1.0, but readers of counts rely on whole numbers.
NUMBER = (int, float)
NUMBER_OR_NULL = (int, float, NoneType)
INT_OR_NULL = (int, NoneType)


def keys(kind, names):
    return dict.fromkeys(names.split(), kind)


REPORT = (keys(int, "bytes width height frames frames_read frames_dropped colors uncovered_pixels")
          | keys(NUMBER, "duration_ms worst_distance") | keys(NUMBER_OR_NULL, "psnr quality"))
ENCODE = REPORT | keys(str, "input output")
OPTIMIZE = ENCODE | keys(int, "input_bytes") | keys(bool, "unchanged damaged")
ROW = (REPORT | keys(str, "setting command") | keys(NUMBER_OR_NULL, "lossy")
       | keys(NUMBER, "saving_percent time_ms"))
TOTAL = {"setting": str, "bytes": int, "saving_percent": NUMBER}
STORED_FRAME = (keys(int, "x y width height delay_ms colors lzw_bytes")
                | keys(bool, "local_palette interlaced")
                | {"duration_ms": NUMBER, "disposal": str, "transparent_index": INT_OR_NULL})
INFO = (keys(int, "bytes version width height frames plays global_colors local_palettes")
        | keys(int, "icc_profile_bytes xmp_bytes other_extensions")
        | keys(bool, "transparency interlaced damaged")
        | {"input": str, "duration_ms": NUMBER, "comments": [str]})
DECODE = (keys(int, "width height frames")
          | {"input": str, "written": [{"output": str, "duration_ms": NUMBER}]})
DIFF = (keys(int, "worst_x worst_y pixels_past transparency_mismatches frames_compared")
        | keys(NUMBER, "lossy worst_distance worst_time_ms duration_a_ms duration_b_ms")
        | {"within": bool, "psnr": NUMBER_OR_NULL})
CODES = (keys(int, "width height palette_bytes lzw_bytes phrases clears")
         | keys(NUMBER, "mean_phrase_length"))
ANALYZE = CODES | keys(int, "bytes frames metadata_bytes other_bytes pixels") | {
    "input": str,
    "entropy": [{"order": int, "bits_per_pixel": NUMBER, "contexts": int, "sparse": bool}],
    "coders": [{"name": str, "bytes": int, "bits_per_pixel": NUMBER,
                "ratio_to_h0": NUMBER_OR_NULL, "phrases": INT_OR_NULL}],
    "frame_list": [CODES],
}
CODERS = {"gif", "png", "lz77", "lz77_unbounded", "lzss", "lzss_huffman", "lz78_run_lengths",
          *(f"{coder}_{policy}" for coder in ("lzw", "lz78")
            for policy in ("freeze", "reset", "evict", "unbounded"))}
ERROR = {"message": str, "code": str, "offset": INT_OR_NULL}


class Json(ToolTest):
    def check(self, value, shape, **expected):
        """A shape is a dict of shapes, a list of one shape, or the types that are allowed."""
        if isinstance(shape, dict):
            for key, inner in shape.items():
                with self.subTest(key):
                    self.check(value[key], inner)
            self.assertEqual({key: value[key] for key in expected}, expected)
        elif isinstance(shape, list):
            self.assertIs(type(value), list)
            self.assertNotEqual(value, [])
            for item in value:
                self.check(item, shape[0])
        else:
            self.assertIn(type(value), shape if isinstance(shape, tuple) else (shape,))

    def test_encode(self):
        self.check(self.entry("encode clip.gif -o a.gif"), ENCODE, input="clip.gif", output="a.gif",
                   bytes=os.path.getsize("a.gif"), width=8, height=4, frames=3, frames_read=3,
                   frames_dropped=0, duration_ms=350, worst_distance=0, psnr=None,
                   uncovered_pixels=0, quality=None)
        self.check(self.entry("encode photo.png -o a.gif --quality 70"), ENCODE | {"psnr": NUMBER},
                   quality=70)

    def test_optimize(self):
        self.check(self.entry("optimize clip.gif -o a.gif --strip"), OPTIMIZE, unchanged=False,
                   input_bytes=os.path.getsize("clip.gif"), damaged=False)
        self.check(self.entry("optimize cut.gif -o a.gif"), OPTIMIZE, damaged=True)

    def test_compare(self):
        entry = self.entry("compare photo.png --lossy 24 --quality 70 --out-dir tries")
        self.check(entry, {"input": str, "rows": [ROW | {"output": str}]}, input="photo.png")
        exact, lossy, quality = entry["rows"]
        self.check(exact, ROW, setting="exact", lossy=None, quality=None, saving_percent=0)
        self.check(lossy, ROW, setting="lossy 24", lossy=24, output="tries/photo.lossy-24.gif")
        self.check(quality, ROW, setting="quality 70", lossy=None, quality=70)
        self.assertAlmostEqual(lossy["saving_percent"], 100 - 100 * lossy["bytes"] / exact["bytes"])

    def test_compare_each(self):
        document = self.document("compare frames --each --lossy 8")
        self.check(document, {"files": [{"input": str, "rows": [ROW]}], "total": [TOTAL]})
        self.assertEqual(len(document["files"]), 3)
        self.assertEqual(document["total"][1]["bytes"],
                         sum(entry["rows"][1]["bytes"] for entry in document["files"]))

    def test_info(self):
        self.check(self.entry("info clip.gif"), INFO, bytes=os.path.getsize("clip.gif"), version=89,
                   width=8, height=4, frames=3, duration_ms=350, plays=3, comments=["hello"],
                   damaged=False)
        stored = self.entry("info clip.gif --frames")["frame_list"]
        self.check(stored, [STORED_FRAME])
        self.assertEqual([(frame["delay_ms"], frame["disposal"]) for frame in stored],
                         [(50, "keep"), (100, "clear"), (200, "previous")])

    def test_decode(self):
        document = self.document("decode clip.gif -o %d.png")
        self.check(document, DECODE, input="clip.gif", width=8, height=4, frames=3)
        self.assertEqual([(item["output"], item["duration_ms"]) for item in document["written"]],
                         [("1.png", 50), ("2.png", 100), ("3.png", 200)])

    def test_diff(self):
        self.check(self.document("diff clip.gif clip.gif"), DIFF, within=True, lossy=0, psnr=None,
                   worst_distance=0, frames_compared=3)
        self.check(self.document("diff clip.gif frames --lossy 9", status=1),
                   DIFF | {"psnr": NUMBER}, within=False, lossy=9, worst_time_ms=50, pixels_past=64,
                   transparency_mismatches=0, duration_a_ms=350, duration_b_ms=300)

    def test_scores(self):
        self.run_tool("encode photo.png -o a.gif --colors 4")
        self.assertAlmostEqual(self.document("diff a.gif a.gif --score")["ssimulacra2"], 100)
        document = self.document("diff photo.png a.gif --score --quality 70")
        self.assertLess(document["ssimulacra2"], 90)
        self.assertIsNone(self.document("diff soft.png soft.png --score")["ssimulacra2"])
        self.check(self.entry("compare photo.png --lossy 24")["rows"], [{"ssimulacra2": NUMBER}])
        self.check(self.entry("compare soft.png --lossy 24")["rows"], [{"ssimulacra2": NoneType}])

    def test_shrink_gives_the_flags_that_make_the_same_file(self):
        for gif, budget, key, before in too_large():
            Path("in.gif").write_bytes(gif)
            for command in ("encode", "optimize"):
                entry = self.entry(f"{command} in.gif -o a.gif --max-size {budget} --shrink")
                self.check(entry, ENCODE | {"flags": [str]})
                self.assertLessEqual(os.path.getsize("a.gif"), budget)
                self.assertLess(entry[key.removesuffix("_written")], before)
                self.run_tool(f"{command} in.gif -o b.gif", *entry["flags"])
                self.assertEqual(Path("b.gif").read_bytes(), Path("a.gif").read_bytes())

    def test_analyze(self):
        entry = self.entry("analyze photo.gif")
        self.check(entry, ANALYZE, bytes=os.path.getsize("photo.gif"), pixels=768, encoded=None)
        parts = ("lzw_bytes", "palette_bytes", "metadata_bytes", "other_bytes")
        self.assertEqual(sum(entry[part] for part in parts), entry["bytes"])
        self.assertEqual([row["order"] for row in entry["entropy"]][:4], [0, 1, 2, 3])
        self.assertLessEqual(CODERS, {row["name"] for row in entry["coders"]})
        for line in ("analyze photo.png", "analyze photo.gif --lossy 20"):
            self.check(self.entry(line), ANALYZE | {"encoded": REPORT})

    def test_an_entry_that_failed(self):
        Path("bad.gif").write_bytes(Path("clip.gif").read_bytes()[:-1] + b"?;")
        for source, code in (("missing", "io"), ("cut.gif --strict", "truncated"),
                             ("bad.gif --strict", "malformed"), ("colors.txt", "unsupported"),
                             ("clip.gif --max-frames 1", "over_limit")):
            entry = self.entry(f"encode {source} -o a.gif", status=1)
            self.check(entry, {"input": str, "error": ERROR}, input=source.split()[0])
            self.assertEqual(entry["error"]["code"], code)

    def test_entries_keep_their_order_around_a_failure(self):
        files = self.document("info photo.gif cut.gif clip.gif --strict", status=1)["files"]
        self.assertEqual([entry["input"] for entry in files], ["photo.gif", "cut.gif", "clip.gif"])
        self.check(files[1]["error"], ERROR, offset=os.path.getsize("cut.gif"))
        self.check(files[2], INFO)

    def test_a_command_that_failed(self):
        self.check(self.document("info --no-such-flag", status=2)["error"], ERROR, code="usage",
                   offset=None)
        self.check(self.document("decode missing -o a.png", status=1)["error"], ERROR, code="io")
