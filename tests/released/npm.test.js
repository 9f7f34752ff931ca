// Every export, argument, option, result field and error code of the npm package.
// "rg/bw:40" is a frame of two rows that shows for 40 ms. The letters are red, green, blue, white,
// _ for a transparent pixel, and x for any other colour.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createRequire } from "node:module";
import { test } from "node:test";
import { Encoder, GifsnugError, decode, encode, optimize } from "gifsnug";
import plugin from "gifsnug/imagemin";

const COLORS = { r: "ff0000ff", g: "00ff00ff", b: "0000ffff", w: "ffffffff", _: "00000000" };
const CLIP = "rg/bw:40 gg/rr:80 bb/wr:200";

function painted(width, height, pixelAt) {
  const pixels = Array.from({ length: width * height }, (_, at) => pixelAt(at));
  return { data: Uint8ClampedArray.from(pixels.flat()), width, height };
}

const drawn = (text) =>
  text.split(" ").map((frame) => {
    const [letters, duration] = frame.split(":");
    const rows = letters.split("/");
    const pixelAt = (at) => [...Buffer.from(COLORS[rows.join("")[at]], "hex")];
    return { ...painted(rows[0].length, rows.length, pixelAt), duration: Number(duration) };
  });

async function all(frames) {
  const list = [];
  for await (const frame of frames) list.push(frame);
  return list;
}

async function spelt({ bytes }) {
  const letter = (hex) => Object.keys(COLORS).find((key) => COLORS[key] === hex) ?? "x";
  const spell = ({ data, width, duration }) => {
    const letters = Buffer.from(data).toString("hex").replace(/.{8}/g, letter);
    return `${letters.match(RegExp(`.{${width}}`, "g")).join("/")}:${duration}`;
  };
  return (await all(decode(bytes))).map(spell).join(" ");
}

function assertHas(object, fields) {
  for (const [name, value] of Object.entries(fields)) assert.deepEqual(object[name], value, name);
}

const fails = (code, work, fields = {}) =>
  assert.rejects(work, (error) => {
    assertHas(error, { code, ...fields });
    return error instanceof GifsnugError;
  });

const clip = drawn(CLIP);
const photo = painted(32, 24, (at) => [(at % 32) * 4, (at >> 5) * 5, 80 + ((at * at) % 17), 255]);
const { bytes: gif } = await encode(clip, { plays: 3, metadata: { comments: ["hello"] } });
const cut = gif.slice(0, -1);

test("decode gives frames, plays and damage", async () => {
  const frames = decode(gif);
  assertHas((await frames.next()).value, clip[0]);
  assertHas(frames, { plays: 3, damaged: false });
  await frames.return();
  const damaged = decode(cut);
  assert.equal((await all(damaged)).length, 3);
  assert.equal(damaged.damaged, true);
});

test("kinds of bytes and of frames", async () => {
  const { buffer } = gif.slice();
  for (const Kind of [Uint8ClampedArray, Int8Array, DataView, Object]) {
    assert.equal(await spelt(await optimize(new Kind(buffer))), CLIP);
  }
  const rgb = clip.map((frame) => ({ ...frame, data: frame.data.filter((_, at) => at % 4 < 3) }));
  const wrapped = clip.map(({ duration, ...image }) => ({ image, duration }));
  for (const frames of [clip, rgb, wrapped, clip.values(), decode(gif)]) {
    assert.equal(await spelt(await encode(frames)), CLIP);
  }
  const untimed = wrapped.map(({ image }) => image);
  assert.equal((await encode(untimed)).report.duration, 300);
  assert.equal((await encode(untimed, { fps: 25 })).report.duration, 120);
  for (const palette of [["#f00", [0, 0, 255]], Uint8Array.of(255, 0, 0, 0, 0, 255)]) {
    const indexed = { data: Uint8Array.of(1, 0), width: 2, height: 1, palette, transparent: 0 };
    assert.match(await spelt(await encode(indexed)), /^b_:/);
  }
});

test("Encoder takes frames one by one, and onData takes the bytes", async () => {
  const chunks = [];
  const encoder = new Encoder({ onData: async (chunk) => chunks.push(chunk) });
  await encoder.add(clip[0]);
  await encoder.add(clip[1], 70);
  assert.equal((await encoder.finish()).bytes.length, 0);
  assert.equal(await spelt({ bytes: Buffer.concat(chunks) }), "rg/bw:40 gg/rr:70");
  const closed = new Encoder();
  const adding = closed.add(clip[0]);
  closed.close();
  await fails("cancelled", adding);
});

test("edits", async () => {
  for (const [options, expected] of [
    [{ start: 40 }, "gg/rr:80 bb/wr:200"],
    [{ end: 100 }, "rg/bw:40 gg/rr:60"],
    [{ delays: [30, 60] }, "rg/bw:30 gg/rr:60 bb/wr:60"],
    [{ speed: 2 }, "rg/bw:20 gg/rr:40 bb/wr:100"],
    [{ fps: 5 }, "\\S+ \\S+"],
    [{ crop: { x: 1, width: 1, height: 2 } }, "g/w:40 .*"],
    [{ crop: { y: 1, width: 2, height: 1 } }, "bw:40 .*"],
    [{ rotate: 90 }, "br/wg:40 .*"],
    [{ rotate: 0, flip: "none", width: null, height: undefined }, CLIP],
    [{ flip: "horizontal" }, "gr/wb:40 .*"],
    [{ flip: "vertical" }, "bw/rg:40 .*"],
    [{ width: 4, height: 2, resample: "nearest" }, "rrgg/bbww:40 .*"],
    [{ width: 4, resample: "smooth" }, ".xx./..../..../....:40 .*"],
    [{ width: 8, height: 4, fit: { width: 4, height: 9 } }, "..../....:40 .*"],
    [{ reverse: true }, "bb/wr:200 gg/rr:80 rg/bw:40"],
    [{ bounce: true }, `${CLIP} gg/rr:80`],
  ]) {
    for (const result of [await encode(clip, options), await optimize(gif, options)]) {
      assert.match(await spelt(result), RegExp(`^${expected}$`));
    }
  }
});

test("colours and alpha", async () => {
  const pink = painted(16, 16, () => [255, 110, 110, 255]);
  const faint = painted(16, 16, () => [255, 0, 0, 64]);
  const palette = ["#f00", "#ffffff"];
  for (const [image, options, letters] of [
    [pink, { palette, dither: "none" }, "r"],
    [pink, { palette, dither: "diffusion" }, "rw"],
    [pink, { palette, dither: "ordered" }, "rw"],
    [faint, {}, "_"],
    [faint, { alpha: { threshold: 64 } }, "r"],
    [faint, { alpha: { dither: true } }, "r_"],
    ...["#f00", [255, 0, 0], 0xff0000].map((matte) => [faint, { alpha: { matte } }, "r"]),
  ]) {
    const found = (await spelt(await encode(image, options))).match(/[a-z_]/g);
    assert.deepEqual(new Set(found), new Set(letters));
  }
  assert.ok((await encode(photo, { colors: 4 })).report.colors <= 4);
});

test("coding", async () => {
  const { worstDistance } = (await encode(photo, { lossy: 24 })).report;
  assert.ok(worstDistance > 8 && worstDistance <= 24);
  assert.equal((await encode(photo, { quality: 70 })).report.quality, 70);
  const interlaced = Buffer.from((await encode(photo, { interlace: true })).bytes);
  const descriptor = Buffer.from(",\0\0\0\0\x20\0\x18\0");
  assert.ok(interlaced[interlaced.indexOf(descriptor) + descriptor.length] & 0x40);
  const maxBytes = Math.floor(interlaced.length * 0.75);
  assert.ok((await encode(photo, { maxBytes })).bytes.length <= maxBytes);
  // These change only bytes and time.
  assert.equal(await spelt(await encode(clip, { effort: 9, deferredClear: true })), CLIP);
  await fails("bad_option", encode(clip, { effort: 10 }));
});

test("metadata", async () => {
  const bytesOf = (text) => new TextEncoder().encode(text);
  async function metadataOf({ bytes }) {
    const frames = decode(bytes);
    await all(frames);
    return frames.metadata;
  }
  const iccProfile = bytesOf("profile");
  const metadata = { comments: ["é", bytesOf("two")], iccProfile, xmp: "<x/>" };
  const { bytes } = await encode(clip, { metadata });
  const expected = { comments: ["é", "two"].map(bytesOf), iccProfile, xmp: bytesOf("<x/>") };
  assertHas(await metadataOf(await optimize(bytes)), expected);
  assertHas(await metadataOf(await optimize(bytes, { strip: true })), { comments: [] });
});

test("reports and progress", async () => {
  const { bytes, report } = await optimize(cut, { strip: true });
  assertHas(report, { bytes: bytes.length, width: 2, height: 2, duration: 320, psnr: Infinity });
  assertHas(report, { framesRead: 3, framesWritten: 3, framesDropped: 0, quality: undefined });
  assertHas(report, { unchanged: false, damaged: true });
  const again = await optimize(bytes);
  assert.equal(again.report.unchanged, Buffer.compare(again.bytes, bytes) === 0);
  assert.ok((await encode(clip, { delays: [10] })).report.framesDropped > 0);
  const off = await encode(drawn("rbb:0"), { palette: [[250, 0, 0], "#00f"], lossy: 2 });
  assertHas(off.report, { width: 3, colors: 2, worstDistance: 5, uncoveredPixels: 1 });
  const seen = [];
  const result = await encode(clip, { onProgress: (progress) => seen.push(progress) });
  assertHas(seen.at(-1), { frames: 3, totalFrames: 3 });
  assert.ok(seen.at(-1).bytes <= result.bytes.length);
});

test("shrink gives the edits that make the same file", async () => {
  // LZW needs over 300 bytes for 256 x 256 pixels, and each frame needs over 20.
  const poster = painted(256, 256, (at) => [at % 256, at >> 8, 0, 255]);
  const greys = Array.from({ length: 40 }, (_, at) => painted(1, 1, () => Array(3).fill(6 * at)));
  for (const [frames, maxBytes, field, before] of [
    [poster, 300, "width", 256],
    [greys.map((image) => ({ image, duration: 20 })), 600, "framesWritten", 40],
  ]) {
    const { bytes, report } = await encode(frames, { maxBytes, shrink: true });
    assert.ok(bytes.length <= maxBytes && report[field] < before);
    const coding = report.quality ? { quality: report.quality } : { lossy: 0 };
    assert.deepEqual((await encode(frames, { ...report.edits, ...coding })).bytes, bytes);
  }
});

test("errors", async () => {
  const wide = gif.slice();
  wide[6] = wide[8] = 100; // The sides of the canvas.
  for (const read of [optimize, async (bytes, options) => all(decode(bytes, options))]) {
    for (const limits of [
      { maxFramePixels: 9999 },
      { maxTotalPixels: 29999 },
      { maxFrames: 2 },
      { maxMetadataBytes: 2 },
      { maxFramePixels: 10000, maxPixelsPerByte: 1 },
    ]) {
      await fails("over_limit", read(wide, { limits }));
    }
    await fails("truncated", read(cut, { strict: true }), { offset: cut.length });
    await fails("malformed", read(Uint8Array.of(...cut, 63, 59), { strict: true }));
    await fails("bad_option", read(gif, { noSuchOption: 1 }), { offset: undefined });
    const signal = AbortSignal.abort("why");
    await fails("cancelled", read(gif, { signal }), { name: "AbortError", cause: "why" });
  }
  await fails("over_limit", optimize(gif, { reverse: true, limits: { maxHeldBytes: 1 } }));
  await fails("over_limit", encode(photo, { maxBytes: 10 }));
  const error = new GifsnugError("io", "words", { offset: 7, cause: "why" });
  assertHas(error, { name: "GifsnugError", code: "io", message: "words", offset: 7, cause: "why" });
  assert.ok(error instanceof Error);
});

test("the imagemin plugin optimises GIFs and passes the rest through", async () => {
  const bytes = await plugin({ end: 100 })(gif);
  assert.ok(Buffer.isBuffer(bytes));
  assert.equal(await spelt({ bytes }), "rg/bw:40 gg/rr:60");
  assert.deepEqual(await plugin()(Uint8Array.of(1, 2)), Uint8Array.of(1, 2));
});

test("package.json is exported", () => {
  assert.match(createRequire(import.meta.url)("gifsnug/package.json").version, /^\d+\.\d+\.\d+/);
});
