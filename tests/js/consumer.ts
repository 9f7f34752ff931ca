// Only compiled: the types must accept right uses and refuse wrong ones.
import { Encoder, GifsnugError, decode, encode, optimize } from "gifsnug";
import type { Options, Result } from "gifsnug";
import plugin from "gifsnug/imagemin";

export async function rightUses(gif: Uint8Array, image: ImageData, signal: AbortSignal) {
  const options: Options = { quality: 70, alpha: { matte: [0, 0, 0] }, signal };
  const { bytes, report, notes } = await optimize(gif, options);
  const built: Result = { bytes, report };
  notes.map(({ kind, message }) => kind === "large_metadata" && [message, built]);
  const unchanged: boolean = report.unchanged;
  await encode(decode(bytes), { onProgress: ({ frames }) => frames.toFixed() });
  await encode([image, { image, duration: 40 }]);
  await encode({ image, duration: undefined }, { ...report.edits, quality: report.quality });
  await optimize(gif, { signal: null, alpha: { matte: undefined }, crop: { width: 1, height: 1 } });
  await optimize(gif, { width: "50%", fps: "30000/1001", pad: 128, hold: { last: "2s" } });
  const encoder = new Encoder();
  for await (const { data, width, height, duration } of decode(gif)) {
    await encoder.add(new ImageData(data, width, height), duration);
  }
  return [new Blob([(await encoder.finish()).bytes]), unchanged, await plugin({ lossy: 8 })(gif)];
}

export async function wrongUses(gif: Uint8Array, image: ImageData, error: GifsnugError) {
  // @ts-expect-error: There is no such option.
  await optimize(gif, { qualty: 70 });
  // @ts-expect-error: There is no such dither.
  await encode(image, { dither: "random" });
  // @ts-expect-error: That is no unit of length.
  await encode(image, { width: "2s" });
  // @ts-expect-error: These are not bytes.
  await optimize(new Uint32Array(4));
  const delayed = { image, delay: 40 };
  // @ts-expect-error: It is called duration.
  await encode(delayed);
  // @ts-expect-error: Only optimize() reports this.
  void (await encode(image)).report.unchanged;
  // @ts-expect-error: Only an error about `maxBytes` has it.
  error.smallestBytes.toFixed();
  // @ts-expect-error: There is no such code.
  return error.code === "broken";
}
