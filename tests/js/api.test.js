import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { Encoder, decode, encode, optimize } from "gifsnug";
import { all, assertSameBytes, fails, gif, pan } from "./support.js";

const clip = pan(4, 32, 24);
const { bytes: small } = await encode(clip, { plays: 2 });

test("every form of a list of frames gives the same GIF", async () => {
  const rgb = clip.map((frame) => ({ ...frame, data: frame.data.filter((_, at) => at % 4 !== 3) }));
  const wrapped = clip.map(({ duration, ...image }) => ({ image, duration }));
  async function* inOneBuffer() {
    const data = new Uint8Array(clip[0].data.length + 8).subarray(8);
    for (const frame of clip) {
      data.set(frame.data);
      yield { ...frame, data };
    }
  }
  for (const frames of [rgb, wrapped, new Set(clip), inOneBuffer()]) {
    assertSameBytes((await encode(frames, { plays: 2 })).bytes, small);
  }
});

test("an indexed frame decodes to its colours", async () => {
  const frame = { data: Uint8Array.of(0, 1, 2), width: 3, height: 1, transparent: 1 };
  for (const palette of [
    ["#f00", "#0f0", [1, 2, 3]],
    Uint8Array.of(255, 0, 0, 0, 255, 0, 1, 2, 3),
  ]) {
    const [{ data }] = await all(decode((await encode({ ...frame, palette })).bytes));
    assert.deepEqual([...data], [255, 0, 0, 255, 0, 0, 0, 0, 1, 2, 3, 255]);
  }
});

test("decoded frames go straight to encode, with their times and plays", async () => {
  const { bytes, report } = await encode(decode(small));
  const frames = decode(bytes);
  assert.deepEqual(await all(frames), await all(decode(small)));
  assert.equal(frames.plays, 2);
  const { framesRead, framesWritten, framesDropped, duration, psnr, quality } = report;
  assert.deepEqual(
    [framesRead, framesWritten, framesDropped, duration, psnr, quality],
    [4, 4, 0, 160, Infinity, undefined],
  );
});

test("metadata is written, read and stripped", async () => {
  const metadata = {
    comments: ["é", Uint8Array.of(7)],
    iccProfile: Uint8Array.of(1, 2),
    xmp: "<x/>",
  };
  const metadataOf = async (bytes) => {
    const frames = decode(bytes);
    await all(frames);
    return frames.metadata;
  };
  const { bytes } = await encode(clip[0], { metadata });
  const utf8 = (text) => new TextEncoder().encode(text);
  const expected = { ...metadata, comments: [utf8("é"), Uint8Array.of(7)], xmp: utf8("<x/>") };
  assert.deepEqual(await metadataOf(bytes), expected);
  assert.deepEqual((await metadataOf((await optimize(bytes, { strip: true })).bytes)).comments, []);
});

test("an Encoder copies each frame at once, and is done after finish", async () => {
  const encoder = new Encoder({ plays: 2 });
  const canvas = { ...clip[0], data: clip[0].data.slice(), duration: undefined };
  for (const frame of clip) {
    canvas.data.set(frame.data);
    encoder.add(canvas, 40);
  }
  assertSameBytes((await encoder.finish()).bytes, small);
  await fails(encoder.add(canvas), "bad_option", /finished/);
  await fails(encoder.finish(), "bad_option", /finished/);
});

test("onData gets the bytes in order, before the end, and is awaited", async () => {
  const long = pan(100, 32, 24);
  const chunks = [];
  const encoder = new Encoder({ onData: (chunk) => setImmediate().then(() => chunks.push(chunk)) });
  for (const frame of long) await encoder.add(frame);
  assert.ok(chunks.length > 0);
  assert.equal((await encoder.finish()).bytes.length, 0);
  assertSameBytes(Buffer.concat(chunks), (await encode(long)).bytes);
});

test("progress rises to the total", async () => {
  for (const [work, source] of [
    [optimize, small],
    [encode, clip],
  ]) {
    const seen = [];
    await work(source, { quality: 50, onProgress: (progress) => seen.push(progress) });
    const done = seen.map(({ frames }) => frames);
    assert.deepEqual(
      done,
      [...done].sort((a, b) => a - b),
    );
    assert.deepEqual([seen.at(-1).frames, seen.at(-1).totalFrames], [4, 4]);
  }
});

test("the input is neither detached nor read after the call", async () => {
  const input = small.slice();
  const work = optimize(input.buffer);
  assertSameBytes(input, small);
  input.fill(0);
  assert.equal((await work).report.framesRead, 4);
});

test("a collection of frames may be emptied after the call", async () => {
  const [array, set] = [[...clip], new Set(clip)];
  const calls = [encode(array, { plays: 2 }), encode(set, { plays: 2 })];
  array.length = 0;
  set.clear();
  for (const call of calls) assertSameBytes((await call).bytes, small);
});

test("null is the same as leaving out", async () => {
  const nulls = { signal: null, onData: null, onProgress: null, quality: null, crop: null };
  const frames = clip.map((frame) => ({ ...frame, image: null, palette: null }));
  assertSameBytes((await encode(frames, { ...nulls, plays: 2 })).bytes, small);
  const size = { width: 8, height: 8 };
  assertSameBytes(
    (await encode(clip, { crop: { x: null, ...size }, alpha: { matte: null } })).bytes,
    (await encode(clip, { crop: { x: 0, y: 0, ...size } })).bytes,
  );
  assertSameBytes(
    (await encode(decode(small, { signal: null }), { plays: null })).bytes,
    (await encode(decode(small))).bytes,
  );
});

test("edits are reported only with shrink, and only those that were made", async () => {
  assert.equal((await encode(clip, { width: 16 })).report.edits, undefined);
  const { report } = await encode(clip, { width: 16, maxBytes: 1e6, shrink: true });
  assert.deepEqual(report.edits, { width: 16 });
  const art = await optimize(small, { width: 128 });
  const halved = await optimize(art.bytes, { width: 64, maxBytes: 1e6, shrink: true });
  for (const edits of [halved.report.edits, { width: 64, resample: "nearest" }]) {
    assertSameBytes((await optimize(art.bytes, { ...edits, lossy: 0 })).bytes, halved.bytes);
  }
  const sharp = await encode(clip, { width: 16, resample: "nearest", maxBytes: 1e6, shrink: true });
  assert.deepEqual(sharp.report.edits, { width: 16, resample: "nearest" });
});

test("mixed sizes are refused with what helps", async () => {
  const mixed = [clip[0], ...pan(1, 20, 30)];
  for (const options of [{}, { reverse: true }, { maxBytes: 9999 }]) {
    await fails(encode(mixed, options), "bad_option", /fit and pad/);
  }
  assert.equal((await encode(mixed, { fit: 32, pad: 32 })).report.framesWritten, 2);
});

test("damage is tolerated and reported, unless strict", async () => {
  const cut = small.subarray(0, small.length - 100);
  assert.equal((await optimize(cut)).report.damaged, true);
  assert.equal((await optimize(small)).report.damaged, false);
  const frames = decode(cut);
  await all(frames);
  assert.equal(frames.damaged, true);
  await assert.rejects(optimize(cut, { strict: true }), { code: "truncated", offset: cut.length });
  await assert.rejects(all(decode(cut, { strict: true })), {
    code: "truncated",
    offset: cut.length,
  });
});

test("bad input gives its error, and the package works afterwards", async () => {
  const cases = [
    [() => optimize(Buffer.from("This is not a GIF at all")), "malformed"],
    [() => optimize(new Uint8Array()), "truncated"],
    [() => optimize("in.gif"), "bad_option", /Uint8Array/],
    [() => optimize(small, { maxBytes: 10 }), "over_limit", /nothing fits/],
    [() => optimize(small, { limits: { maxFrames: 2 } }), "over_limit"],
    [() => all(decode(gif, { limits: { maxFramePixels: 100 } })), "over_limit"],
    [() => optimize(small, { width: 60_000, limits: { maxFramePixels: 1e12 } }), "over_limit"],
    [() => encode(clip, { reverse: true, limits: { maxHeldBytes: 100 } }), "over_limit"],
    [() => optimize(small, { qualty: 70 }), "bad_option", /no option qualty/],
    [() => optimize(small, { alpha: { mate: 0 } }), "bad_option", /alpha\.mate/],
    [() => optimize(small, { quality: "70" }), "bad_option", /quality/],
    [() => optimize(small, { quality: 101 }), "bad_option", /quality/],
    [() => optimize(small, { effort: 1.5 }), "bad_option", /^effort/],
    [() => optimize(small, { dither: true }), "bad_option", /none, diffusion/],
    [() => optimize(small, { fit: { width: 9 } }), "bad_option", /fit\.height/],
    [() => optimize(small, null), "bad_option"],
    [async () => decode(small, { quality: 70 }), "bad_option"],
    [() => encode([]), "bad_option", /no frames/],
    [() => encode(undefined), "bad_option"],
    [() => encode([clip[0], { ...clip[1], width: 31 }]), "bad_option", /bytes/],
    [() => encode([clip[0], pan(1, 8, 8)[0], clip[1]]), "bad_option"],
    [() => encode({ ...clip[0], duration: -1 }), "bad_option", /duration/],
    [() => encode({ ...clip[0], delay: 500 }), "bad_option", /no delay.*duration/],
    [() => encode({ data: new Float32Array(4), width: 2, height: 2 }), "bad_option", /Float32/],
    [() => encode(clip, { palette: new Uint32Array(3) }), "bad_option", /palette.*Uint32/],
    [() => optimize(new Uint16Array(8)), "bad_option", /Uint16/],
    [() => optimize(small, { fit: { width: 9, height: null } }), "bad_option", /fit\.height/],
  ];
  for (const [work, code, message] of cases) {
    await fails(work(), code, message);
    assertSameBytes((await encode(clip, { plays: 2 })).bytes, small);
  }
});

test("an Encoder keeps its first failure", async () => {
  const encoder = new Encoder({ colors: 1 });
  await fails(encoder.add(clip[0]), "bad_option", /colo/);
  await fails(encoder.finish(), "bad_option", /colo/);
  await fails(encoder.add(clip[0]), "bad_option", /colo/);
});

test("what the caller's own code throws comes out as it is", async () => {
  const mine = new Error("mine");
  const fail = () => {
    throw mine;
  };
  function* failing() {
    yield clip[0];
    fail();
  }
  for (const work of [
    () => encode(failing()),
    () => encode(clip, { onProgress: fail }),
    () => encode(clip, { onData: async () => fail() }),
  ]) {
    await assert.rejects(work, (error) => error === mine);
  }
});
