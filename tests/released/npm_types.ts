// Only compiled: every exported type and each of its fields, as a TypeScript program names them.
import type * as api from "gifsnug";
import { Encoder, GifsnugError, decode, encode, optimize } from "gifsnug";
import plugin from "gifsnug/imagemin";

const bytes: api.Bytes[] = [new Uint8Array(), new DataView(new ArrayBuffer(0)), new ArrayBuffer(0)];
const colors: api.Color[] = ["#fff", [0, 0, 0]];
const palette: api.Palette = colors;
const image: api.Picture = { data: new Uint8Array(), width: 1, height: 1, palette, transparent: 0 };
const frames: api.Frame[] = [image, { ...image, duration: 1 }, { image, duration: null }];
const metadata: api.Metadata = { comments: ["", ...bytes], iccProfile: bytes[0], xmp: "" };
const limits: api.Limits = {
  maxFramePixels: 1, maxTotalPixels: 1, maxFrames: 1, maxMetadataBytes: 1, maxPixelsPerByte: 1,
  maxHeldBytes: 1,
};
const reading: api.DecodeOptions = { strict: true, limits, signal: AbortSignal.abort() };
const edits: api.Edits = {
  start: 1, end: 1, delays: [1], speed: 1, fps: 1, crop: { x: 1, y: 1, width: 1, height: 1 },
  rotate: 90, flip: "vertical", width: 1, height: 1, fit: { width: 1, height: 1 },
  resample: "nearest", reverse: true, bounce: true,
};
const options: api.Options = {
  ...reading, ...edits, lossy: 1, quality: 1, effort: 1, deferredClear: true, colors: 2, palette,
  dither: "ordered", alpha: { threshold: 1, matte: 0, dither: true }, interlace: true, plays: 1,
  metadata, maxBytes: 1, shrink: true, strip: true,
  onProgress: ({ frames, totalFrames, bytes }: api.Progress) => frames + (totalFrames ?? 0) + bytes,
  onData: (chunk: api.OutputBytes) => new Blob([chunk]),
};

export const codes: api.ErrorCode[] = [
  "malformed", "truncated", "over_limit", "unsupported", "bad_option", "io", "cancelled",
  "out_of_memory", new GifsnugError("io", "", { offset: 1, cause: 1 }).code,
];

export const numbersOf = (report: api.Report): (number | undefined)[] => [
  report.bytes, report.width, report.height, report.framesRead, report.framesWritten,
  report.framesDropped, report.duration, report.colors, report.worstDistance, report.psnr,
  report.uncoveredPixels, report.quality, report.edits?.width, report.edits?.height,
  report.edits?.fps, report.edits?.speed, report.edits?.resample?.length,
];

export async function calls(): Promise<unknown[]> {
  const encoded: api.Result = await encode(frames, options);
  const { report }: api.Result<api.OptimizeReport> = await optimize(encoded.bytes, options);
  const decoded: api.DecodedFrames = decode(encoded.bytes, reading);
  const encoder = new Encoder(options);
  for await (const frame of decoded) {
    const { data, width, height, duration }: api.DecodedFrame = frame;
    await encoder.add(new ImageData(data satisfies api.ImageBytes, width, height), duration);
  }
  const finished: api.Result = await encoder.finish();
  encoder.close();
  const facts: boolean[] = [report.unchanged, report.damaged, decoded.damaged, decoded.plays === 0];
  const found: api.Metadata | undefined = decoded.metadata;
  return [facts, found, await plugin({ quality: 70 })(finished.bytes)];
}
