// The notes on a result, and the error when nothing fits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Encoder, encode, optimize } from "gifsnug";
import { pan } from "./support.js";

const clip = pan(6);
const kindsOf = ({ notes }) => notes.map(({ kind }) => kind);
const gifOf = async (frames, options) => (await encode(frames, options)).bytes;
const chatty = await gifOf(clip, { metadata: { comments: ["x".repeat(5000)] } });

/** `pixel` gives RGB or RGBA for a column and a row. */
function painted(width, height, pixel) {
  const pixels = Array.from({ length: width * height }, (_, at) =>
    pixel(at % width, Math.floor(at / width)),
  );
  return { data: Uint8Array.from(pixels.flat()), width, height };
}

const veil = painted(16, 16, () => [255, 0, 0, 64]);
/** Each has 256 colours, and the second changes only the left half of the first. */
const halves = [0, 200].map((green) =>
  painted(32, 16, (x, y) => [16 * y + (x % 16), x < 16 ? green : 0, 0]),
);
let seed = 1;
const level = () => (seed = (seed * 48271) % 0x7fffffff) % 4;
/** Only the last rows have colours that are close enough to merge. */
const noise = await gifOf(
  painted(32, 32, (_, y) =>
    y < 29 ? Array.from({ length: 3 }, () => 85 * level()) : Array(3).fill(40 + level()),
  ),
);

for (const [kind, ending, make] of [
  ["damage", "", () => optimize(chatty.subarray(0, -1))],
  ["dropped_frames", "", () => encode(clip.map((frame) => ({ ...frame, duration: 5 })))],
  ["lost_colors", "", async () => optimize(await gifOf(halves), { reverse: true })],
  ["past_bound", "(lossy)", () => encode(clip, { colors: 2, lossy: 1 })],
  ["lost_translucency", "(alpha.matte, alpha.dither, alpha.threshold)", () => encode(veil)],
  ["large_metadata", "(strip)", () => optimize(chatty, { maxBytes: 12_000 })],
  ["loss_declined", "(quality, lossy, maxBytes)", () => optimize(noise, { lossy: 8 })],
]) {
  test(`a note on ${kind}`, async () => {
    const result = await make();
    assert.deepEqual(kindsOf(result), [kind]);
    assert.ok(result.notes[0].message.endsWith(ending), result.notes[0].message);
  });
}

test("an Encoder gives notes too, and the step that one names ends it", async () => {
  for (const [options, kinds] of [
    [{}, ["lost_translucency"]],
    [{ alpha: { matte: "#fff" } }, []],
  ]) {
    const encoder = new Encoder(options);
    await encoder.add(veil);
    assert.deepEqual(kindsOf(await encoder.finish()), kinds);
  }
});

test("what does not fit gives the smallest size and the steps", async () => {
  for (const shrink of [false, true]) {
    const error = await optimize(chatty, { maxBytes: 4000, shrink }).catch((failure) => failure);
    assert.deepEqual([error.code, ...kindsOf(error)], ["over_limit", "large_metadata"]);
    assert.match(error.message, shrink ? /\(strip\)$/ : /\(strip\).*\(shrink\)$/);
    const { bytes } = await optimize(chatty, { maxBytes: error.smallestBytes, shrink });
    assert.ok(bytes.length <= error.smallestBytes);
  }
  const other = { code: "over_limit", smallestBytes: undefined, notes: [] };
  await assert.rejects(optimize(chatty, { limits: { maxFrames: 1 } }), other);
});
