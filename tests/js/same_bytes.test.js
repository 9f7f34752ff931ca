// The package against the native tool. Each option is here, so a wrong key shows.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { encode, optimize } from "gifsnug";
import { assertSameBytes, gif, pan, photo, run, saved, tool } from "./support.js";

const words = (flags) => flags.split(" ").filter(Boolean);

function compare(name, ours, command, cases) {
  for (const [flags, options] of Object.entries(cases)) {
    test(`${name} ${flags}`, async () => {
      const [result, expected] = await Promise.all([
        ours(options),
        tool(...command, ...words(flags)),
      ]);
      assertSameBytes(result.bytes, expected);
    });
  }
}

const still = photo(451, 300);
compare("a still", (options) => encode(still, options), ["encode", ...saved([still])], {
  "": {},
  "--quality 70": { quality: 70 },
  "--lossy 20 --interlace": { lossy: 20, interlace: true },
});

const soft = photo(120, 90, 150);
for (let at = 3; at < soft.data.length; at += 4) soft.data[at] = 2 * ((at >> 2) % 120);
writeFileSync("three.hex", "#000000\n#ff8800\n#ffffff\n");
compare("soft alpha", (options) => encode(soft, options), ["encode", ...saved([soft])], {
  "--matte 102030 --alpha-threshold 40": { alpha: { matte: "#102030", threshold: 40 } },
  "--alpha-dither --colors 20 --dither ordered": {
    alpha: { dither: true },
    colors: 20,
    dither: "ordered",
  },
  "--palette three.hex --dither none": {
    palette: ["#000", [255, 136, 0], "#ffffff"],
    dither: "none",
  },
  "--effort 8 --deferred-clear --lossy 12": { effort: 8, deferredClear: true, lossy: 12 },
});

const clip = pan(10);
const clipCommand = ["encode", ...saved(clip), "--delay", "40"];
compare("a clip", (options) => encode(clip, options), clipCommand, {
  "--width 50% --pad 99 --every 3 --hold 0.5s,20": {
    width: "50%",
    pad: 99,
    every: 3,
    hold: { first: "0.5s", last: 20 },
  },
  "--loop 3": { plays: 3 },
  "--quality 50": { quality: 50 },
  "--max-size 20000": { maxBytes: 20_000 },
  "--max-size 4000 --shrink": { maxBytes: 4000, shrink: true, delays: [40] },
  "--crop 60x40+5+9 --rotate 90 --flip vertical --bounce": {
    crop: { x: 5, y: 9, width: 60, height: 40 },
    rotate: 90,
    flip: "vertical",
    bounce: true,
  },
});

compare("a GIF", (options) => optimize(gif, options), ["optimize", "in.gif"], {
  "": {},
  "--quality 60 --end 0.5": { quality: 60, end: 500 },
  "--width 64 --max-size 5000 --shrink": { width: 64, maxBytes: 5000, shrink: true },
  "--width 80 --max-size 20000": { width: 80, maxBytes: 20_000 },
  "--start 0.3 --speed 2 --fps 10 --fit 90x40 --reverse": {
    start: 300,
    speed: 2,
    fps: 10,
    fit: { width: 90, height: 40 },
    reverse: true,
  },
  "--end 1s --speed 2x --fps 25/3 --height 30% --fit 50 --pad 60x50 --hold 70": {
    end: "1s",
    speed: "2x",
    fps: "25/3",
    height: "30%",
    fit: 50,
    pad: { width: 60, height: 50 },
    hold: "70ms",
  },
  "--height 30 --resample nearest --delay 50,200": {
    height: 30,
    resample: "nearest",
    delays: [50, 200],
  },
});

test("the report has the tool's figures", async () => {
  const { report } = await encode(clip, { lossy: 15 });
  const flags = words("--lossy 15 -o report.gif --json");
  const { stdout } = await run(process.env.GIFSNUG, [...clipCommand, ...flags]);
  const printed = JSON.parse(stdout).files?.[0] ?? JSON.parse(stdout);
  for (const name of [
    "bytes",
    "width",
    "height",
    "colors",
    "worstDistance",
    "psnr",
    "uncoveredPixels",
  ]) {
    const expected = printed[name.replace(/[A-Z]/, (letter) => `_${letter.toLowerCase()}`)];
    assert.ok(Math.abs(report[name] - expected) < 0.01, `${name}: ${report[name]}, ${expected}`);
  }
});

test("what shrinking chose gives the same bytes again", async () => {
  const tall = pan(6, 64, 96);
  const greys = Array.from({ length: 80 }, (_, at) => ({
    data: new Uint8Array(3).fill(3 * at),
    width: 1,
    height: 1,
    duration: 20,
  }));
  for (const [frames, options, maxBytes, changed] of [
    [clip, {}, 2500, "width"],
    [clip, { pad: { width: 100, height: 100 } }, 1200, "pad"],
    [greys, { every: 2 }, 350, "every"],
    [tall, { width: "75%" }, 900, "width"],
    [tall, { width: 48 }, 900, "width"],
    [clip, { height: "33%" }, 1e6, "height"],
  ]) {
    const { bytes, report } = await encode(frames, { ...options, maxBytes, shrink: true });
    assert.ok(bytes.length <= maxBytes && report.edits[changed], changed);
    assert.notDeepEqual(report.edits[changed], options[changed]);
    for (const edits of [report.edits, { ...options, ...report.edits }]) {
      assertSameBytes((await encode(frames, { ...edits, quality: report.quality })).bytes, bytes);
    }
  }
});
