"""The web page, from a drop to the download."""

import base64
import io
import os
import random
import re
import subprocess
from pathlib import Path

import pictures
from PIL import Image, ImageSequence
from visitor import PageTest, start_server

CLIP = Path(__file__).resolve().parents[2] / "docs/clip/ffmpeg.gif"
RED, GREEN, BLUE, YELLOW = (220, 20, 20), (20, 200, 20), (20, 20, 220), (230, 230, 20)


def save_gif(name="clip.gif"):
    """Six frames of 100 ms."""
    first, *rest = [pictures.photo(96, 64, seed) for seed in range(6)]
    first.save(name, "GIF", save_all=True, append_images=rest, duration=100, loop=0)
    return name


def save_video(name="clip.webm", *flags, size=(64, 48)):
    """A second each of red, green, blue and yellow."""
    raw = b"".join(bytes(color) * (size[0] * size[1] * 5) for color in (RED, GREEN, BLUE, YELLOW))
    subprocess.run(["ffmpeg", "-v", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-r", "5",
                    "-s", f"{size[0]}x{size[1]}", "-i", "-", "-c:v", "libvpx",
                    "-deadline", "realtime", *flags, name], input=raw, check=True)
    return name


def nearest_color(image):
    middle = image.convert("RGB").getpixel((image.width // 2, image.height // 2))
    return min((RED, GREEN, BLUE, YELLOW),
               key=lambda color: sum(abs(a - b) for a, b in zip(color, middle, strict=True)))


def color_spans(path):
    """Each colour that the GIF shows in turn, with its milliseconds."""
    spans = []
    with Image.open(path) as gif:
        for frame in ImageSequence.Iterator(gif):
            color = nearest_color(frame)
            before = spans.pop()[1] if spans and spans[-1][0] == color else 0
            spans.append((color, before + frame.info["duration"]))
    return spans


class Page(PageTest):
    def canvas(self, selector):
        return base64.b64decode(self.get(selector, "toDataURL()").split(",")[1])

    def assert_as_the_tool(self, gif, *arguments):
        self.run_tool(*arguments, "-o", f"expected-{gif}")
        self.assertTrue(gif.read_bytes() == Path(f"expected-{gif}").read_bytes())
        os.remove(f"expected-{gif}")

    def test_a_dropped_gif_gives_the_tools_bytes(self):
        self.drop(save_gif())
        self.assertIn("96 × 64 · 6 frames · 0.6 s", " ".join(self.get("#source-facts").split()))
        self.make()
        gif = self.download()
        self.assertEqual(gif.name, "downloaded-clip-snug.gif")
        self.assert_as_the_tool(gif, "optimize", "clip.gif", "--quality", 70)
        for side, path in (("source", Path("clip.gif")), ("result", gif)):
            kilobytes = float(self.get(f"#pair-{side}-name").split()[1])
            self.assertAlmostEqual(kilobytes, path.stat().st_size / 1000, delta=0.1)
        self.assertIn("% smaller", self.get("#verdict"))

        self.fill(width=48, fps=5, start=0.1, end=0.5)
        self.assertTrue(self.get("#stale", "checkVisibility()"))
        self.make()
        self.assertFalse(self.get("#stale", "checkVisibility()"))
        self.assertIn("for this cut", self.get("#verdict"))
        self.assert_as_the_tool(self.download(), "optimize", "clip.gif", "--quality", 70,
                                "--width", 48, "--fps", 5, "--start", 0.1, "--end", 0.5)
        self.assertTrue(any(sent["request"]["url"].endswith(".wasm")
                            for sent in self.browser.seen("Network.requestWillBeSent")))

    def test_both_views_show_source_and_result_at_one_time(self):
        self.drop(save_gif())
        self.make(start=0.2)
        source, result = pictures.shown("clip.gif"), pictures.shown(self.download())
        self.tab_to("#frame")
        for key, index in (("End", 3), ("ArrowLeft", 2)):
            self.browser.press(key)
            self.wait_for_text("#frame-name", f"{index + 1} of 4")
            for view in ("#pair-", "#"):
                self.assertTrue(pictures.shown(self.canvas(f"{view}source")) == [source[index + 2]])
                self.assertTrue(pictures.shown(self.canvas(f"{view}result")) == [result[index]])
        self.click("#play")
        self.wait_for_text("#frame-name", "1 of 4")

    def test_a_size_limit(self):
        self.drop(save_gif())
        self.click("#by-size + span")
        self.click("#shrink")
        self.make(limit=0.2)
        self.assert_error("Nothing fits", "smallest result", "lower the width")
        self.click("#shrink")
        self.make(limit=3)
        gif = self.download()
        self.assertLessEqual(gif.stat().st_size, 3000)
        self.assert_as_the_tool(gif, "optimize", "clip.gif", "--max-size", 3000, "--shrink")

    def test_notes_are_told_in_the_pages_words(self):
        Image.new("RGBA", (32, 32), (*RED, 64)).save("veil.png")
        self.drop("veil.png")
        self.make()
        self.assertIn("See-through parts have vanished", self.get("#notice"))
        pictures.photo(96, 64, 0).save("chatty.gif", comment="x" * 5000)
        self.drop("chatty.gif")
        self.assertEqual(self.get("#notice"), "")
        self.click("#by-size + span")
        self.make(limit=4)
        self.assert_error("Nothing fits", "metadata")
        self.make(limit=re.search(r"is (5[.\d]*) kB", self.get("#error"))[1])
        self.assertEqual(self.get("#error").strip(), "")
        self.make(limit=7)
        self.assertIn("metadata", self.get("#notice"))

    def test_what_shrinking_gave_up_is_shown_and_told(self):
        self.drop(CLIP)
        self.click("#by-size + span")
        self.make(limit=3)
        with Image.open(self.download()) as gif:
            self.assertRegex(self.get("#notice"),
                             f"width went from 256 to {gif.width} and the frame rate went down to")
        self.wait_for_text("#frame-name", "1 of")
        self.assertIn("enlarged", self.get("#pair-result-name"))
        for view in ("#pair-", "#"):
            self.assertTrue(pictures.shown(self.canvas(f"{view}source")) ==
                            pictures.shown(CLIP)[:1])
            result = Image.open(io.BytesIO(self.canvas(f"{view}result")))
            self.assertEqual((result.size, result.getextrema()[3]), ((256, 160), (255, 255)))

    def test_pictures_of_mixed_sizes_play_in_natural_order(self):
        os.mkdir("shots")
        names = ["shots/a10.png", "shots/a1.png", "shots/a2.jpg"]
        for name, size, color in zip(names, ((20, 60), (40, 30), (80, 60)), (BLUE, RED, GREEN),
                                     strict=True):
            Image.new("RGB", size, color).save(name)
        for name in (".hidden.png", "Thumbs.db", "desktop.ini"):
            Path("shots", name).write_text("not a picture")
        Path("shots/empty").touch()
        Image.new("RGB", (16, 16)).save("shots/folder.ico")
        for dropped in (names, ["shots"]):
            self.drop(*dropped)
            self.assertIn("differ in size", self.get("#notice"))
            self.make(fps=4)
            gif = self.download()
            self.assertEqual(color_spans(gif), [(RED, 250), (GREEN, 250), (BLUE, 250)])
            with Image.open(gif) as image:
                self.assertEqual(image.size, (40, 30))
                image.seek(2)
                self.assertEqual(image.convert("RGBA").getpixel((2, 15))[3], 0)

    def test_what_counts_in_a_folder(self):
        os.mkdir("folder")
        Path("folder/Thumbs.db").write_text("not a picture")
        self.drop("folder")
        self.assert_error("no GIF, picture or video")
        save_video("folder/clip.webm")
        self.drop("folder")
        self.assertEqual(self.get("#source-name"), "clip.webm")
        pictures.photo().save("folder/nameless", "PNG")
        self.drop("folder")
        self.assertEqual(self.get("#source-name"), "nameless")
        Path("folder/broken.png").write_text("not a picture")
        self.drop("folder")
        self.assert_error("broken.png is not a picture")

    def test_one_picture_is_a_still(self):
        pictures.photo().save("photo.png")
        self.drop("photo.png")
        self.make()
        self.assert_as_the_tool(self.download(), "encode", "photo.png", "--quality", 70)
        for selector in ("#cut", "#fps", "#timeline"):
            self.assertFalse(self.get(selector, "checkVisibility()"), selector)

    def test_a_video_is_cut_and_scaled(self):
        # The second is like a browser's own recording, which states no length.
        for video in (save_video(), save_video("live.webm", "-live", "1")):
            self.drop(video)
            self.make(width=32, fps=5, start=1.4, end=3.3)
            gif = self.download()
            self.assertEqual(color_spans(gif), [(GREEN, 600), (BLUE, 1000), (YELLOW, 300)])
            with Image.open(gif) as image:
                self.assertEqual(image.size, (32, 24))
            for selector, color in (("#start-picture", GREEN), ("#end-picture", YELLOW)):
                self.assertEqual(nearest_color(Image.open(io.BytesIO(self.canvas(selector)))),
                                 color)

    def test_a_slider_pushes_the_other_edge(self):
        self.drop(save_gif())
        self.fill(start=0.29, end=0.3)
        self.tab_to("#start-slider")
        self.browser.press("ArrowRight")
        self.assertEqual([self.get(edge, "value") for edge in ("#start", "#end")], ["0.3", "0.6"])

    def test_too_many_frames_are_refused_with_advice(self):
        self.drop(save_video(size=(1280, 720)))
        self.make(width=1280, fps=50)
        self.assert_error("200 frames of 1280 × 720", "room for 135", "Shorten the cut")

    def test_bad_files_are_explained_and_the_page_goes_on(self):
        whole = Path(save_gif()).read_bytes()
        for name, content, words in (
                ("notes.txt", b"Dear diary", "notes.txt is not a GIF, a picture or a video"),
                ("empty.gif", b"", "empty.gif is empty"),
                ("stump.gif", whole[:20], "This GIF is damaged"),
                ("broken.png", b"\x89PNG\r\n\x1a\n" + bytes(50), "cannot read broken.png"),
                ("broken.mp4", bytes(range(256)), "cannot play broken.mp4")):
            Path(name).write_bytes(content)
            self.drop(name)
            self.assert_error(words)
        self.drop("clip.gif", "notes.txt")
        self.assert_error("notes.txt is not a picture")

        Path("<b>half.gif").write_bytes(whole[:len(whole) // 2])
        self.drop("<b>half.gif")
        self.assertEqual(self.get("#source-name"), "<b>half.gif")
        self.make()
        self.assertIn("damaged", self.get("#notice"))
        self.assertIn(len(pictures.shown(self.download())), (3, 4))

    def test_bad_settings_are_explained_at_their_field(self):
        self.drop(save_gif())
        good = {"width": 96, "fps": 10, "start": 0.3, "end": 0.6}
        for field, value, words in (("end", 0.3, "cut is empty"), ("start", 7, "cut is empty"),
                                    ("width", 97, "from 1 to 96"), ("fps", 0, "frame rate")):
            self.make(**{**good, field: value})
            self.assert_error(words)
            self.assertEqual(self.get(":focus[aria-invalid]", "id"), field)
        self.make(**good)
        self.assertEqual(len(pictures.shown(self.download())), 3)

    def test_cancel(self):
        # Noise is slow to code, so the search is still far from done when it first reports.
        noise = random.Random(1).randbytes
        first, *rest = [Image.frombytes("L", (400, 300), noise(400 * 300)) for _ in range(30)]
        first.save("noise.gif", save_all=True, append_images=rest, duration=50)
        self.drop("noise.gif")
        self.click("#by-size + span")
        for cancel in (lambda: self.click("#cancel"), lambda: self.browser.press("Escape")):
            self.click("#make")
            self.wait_for_text("#progress-text", "pass")
            cancel()
            self.settle()
            self.assertEqual(self.get("#status"), "Cancelled.")
            self.assertEqual(self.get(":focus", "id"), "make")
            self.assertFalse(self.get("#download", "checkVisibility()"))
        self.click("#by-quality + span")
        self.make(end=0.1)
        self.assertEqual(len(pictures.shown(self.download())), 2)

    def test_keyboard_alone(self):
        press = self.browser.press
        self.tab_to("#choose")
        press("Enter")
        dialog = self.browser.await_event("Page.fileChooserOpened")
        self.browser.call("DOM.setFileInputFiles", files=[os.path.abspath(save_gif())],
                          backendNodeId=dialog["backendNodeId"])
        self.wait_for_text("#status", "Ready")
        self.tab_to("#quality")
        press("ArrowLeft")
        self.tab_to("#width")
        self.type(64)
        self.tab_to("#end-slider")
        press("ArrowLeft")
        self.tab_to("#make")
        press("Enter")
        self.wait_for_text("[role=status]", "Done")
        press("Enter")
        self.assert_as_the_tool(self.downloaded(), "optimize", "clip.gif", "--quality", 69,
                                "--width", 64, "--end", 0.59)

        self.tab_to("[name=view]")
        press("ArrowRight")
        self.tab_to("[name=zoom]")
        press("ArrowRight")
        press("ArrowRight")
        self.assertEqual(self.get("#stage", "clientWidth"), 128)
        self.tab_to("#divider")
        press("End")
        self.assertEqual(self.get("#divider", "ariaValueNow"), "100")

        controls = [node for node in self.browser.call("Accessibility.getFullAXTree")["nodes"]
                    if any(fact["name"] == "focusable" for fact in node.get("properties", []))]
        self.assertGreater(len(controls), 15)
        self.assertEqual([node for node in controls if not node["name"]["value"]], [])

    def test_nothing_overflows_a_phone(self):
        def assert_fits():
            self.assertEqual(self.get("html", "scrollWidth"), 320)

        self.set_screen(320, 640)
        assert_fits()
        Path("long" * 30).write_text("text")
        self.drop("long" * 30)
        assert_fits()
        self.drop(save_video("wide" * 30 + ".webm", size=(640, 120)))
        self.make(end=1.2)
        assert_fits()
        for choice in ("#by-size", "#view-wipe", "[name=zoom][value='8']"):
            self.click(f"{choice} + span")
            assert_fits()

    def test_the_policy_stops_requests_to_another_origin(self):
        other, origin = start_server(self.addCleanup)
        self.browser.evaluate(f"""Promise.allSettled([
            fetch("{origin}/", {{mode: "no-cors"}}),
            import("{origin}/text.js"),
            Object.assign(new Image(), {{src: "{origin}/icon.svg"}}).decode()])""")
        self.assertEqual(other.requests, [])
        self.browser.evaluate("new Promise((done) => setTimeout(done))")
        self.browser.events.clear()
