// Turns an object of options into settings for the C API. The keys are those of gifsnug.h.
/** @import { Settings } from "./messages.js" */
/** @typedef {(value: unknown, name: string, settings: Settings) => void} Reader */
import { badOption } from "./error.js";
import * as values from "./values.js";

export const RESAMPLE_WORDS = ["smooth", "nearest"];

/** @type {(key: number, convert?: (value: unknown, name: string) => number) => Reader} */
function number(key, convert = values.numberOf) {
  return (value, name, { numbers }) => numbers.push({ name, key, value: convert(value, name) });
}

/** @type {(key: number) => Reader} */
const time = (key) =>
  number(key, (value, name) =>
    values.microsecondsOf(values.amountOf(value, name, { ms: 1, s: 1000 }), name),
  );

/** @type {(pixelsKey: number, scaleKey: number) => Reader} */
const side = (pixelsKey, scaleKey) => (value, name, settings) => {
  const amount = values.amountOf(value, name, { px: 1, "%": 1 });
  if (String(value).endsWith("%")) number(scaleKey)(amount / 100, name, settings);
  else number(pixelsKey)(amount, name, settings);
};

/** @type {(key: number) => Reader} */
const flag = (key) =>
  number(key, (value, name) => {
    if (typeof value !== "boolean") throw badOption(`${name} must be true or false`);
    return Number(value);
  });

/** @type {(key: number, words: unknown[]) => Reader} */
const choice = (key, words) =>
  number(key, (value, name) => {
    if (!words.includes(value)) throw badOption(`${name} must be one of: ${words.join(", ")}`);
    return words.indexOf(value);
  });

/** @type {(read: Reader) => Reader} */
const each = (read) => (value, name, settings) =>
  values.listOf(value, name).forEach((item, at) => read(item, `${name}[${at}]`, settings));

/** @type {(kind: number) => Reader} */
const metadata = (kind) => (value, name, settings) => {
  const bytes = typeof value === "string" ? new TextEncoder().encode(value) : value;
  settings.metadata.push({ kind, bytes: values.copyOf(bytes, name) });
};

/** @type {(readers: Record<string, Reader>, required?: string[]) => Reader} */
function group(readers, required = []) {
  return (value, name, settings) => {
    const given = values.objectOf(value, name || "the options");
    const prefix = name && `${name}.`;
    const missing = required.find((field) => !values.isGiven(given[field]));
    if (missing) throw badOption(`${prefix}${missing} is missing`);
    const unknown = Object.keys(given).find((field) => !Object.hasOwn(readers, field));
    if (unknown !== undefined) throw badOption(`there is no option ${prefix}${unknown}`);
    // Not by its own entries: the fields of a DOMRect, for one, are inherited.
    for (const [field, read] of Object.entries(readers)) {
      if (values.isGiven(given[field])) read(given[field], prefix + field, settings);
    }
  };
}

/** A group of two fields, for both of which one value may stand.
 * @type {(readers: Record<string, Reader>, required?: string[]) => Reader} */
const pair = (readers, required) => (value, name, settings) => {
  if (typeof value === "object") group(readers, required)(value, name, settings);
  else for (const read of Object.values(readers)) read(value, name, settings);
};

/** @type {Reader} */
function callback(value, name) {
  if (typeof value !== "function") throw badOption(`${name} must be a function`);
}

/** @type {Record<string, Reader>} */
const DECODING = {
  strict: flag(100),
  limits: group({
    maxFramePixels: number(101, (value, name) =>
      Math.min(values.numberOf(value, name), values.MAX_FRAME_PIXELS),
    ),
    maxTotalPixels: number(102),
    maxFrames: number(103),
    maxMetadataBytes: number(104),
    maxPixelsPerByte: number(105),
    maxHeldBytes: number(106),
  }),
  signal(value, name) {
    const { addEventListener } = values.objectOf(value, name);
    if (typeof addEventListener !== "function") throw badOption(`${name} must be an AbortSignal`);
  },
};

/** @type {Record<string, Reader>} */
const ENCODING = {
  ...DECODING,
  lossy: number(300),
  quality: number(301),
  effort: number(302),
  deferredClear: flag(303),
  colors: number(304),
  dither: choice(305, ["none", "diffusion", "ordered"]),
  alpha: group({
    threshold: number(306),
    matte: number(307, (value, name) =>
      typeof value === "number"
        ? value
        : values.colorOf(value, name).reduce((rgb, level) => (rgb << 8) | level),
    ),
    dither: flag(311),
  }),
  interlace: flag(308),
  plays: number(309),
  maxBytes: number(312),
  shrink: flag(313),
  strip: flag(314),
  palette(value, name, settings) {
    settings.palette = values.paletteOf(value, name);
  },
  metadata: group({ comments: each(metadata(0)), iccProfile: metadata(1), xmp: metadata(2) }),
  start: time(500),
  end: time(501),
  delays: each(time(502)),
  speed: number(503, (value, name) => values.amountOf(value, name, { x: 1 })),
  fps: number(504, values.rateOf),
  every: number(520),
  crop: group({ x: number(505), y: number(506), width: number(507), height: number(508) }, [
    "width",
    "height",
  ]),
  rotate: number(509),
  flip: choice(510, ["none", "horizontal", "vertical"]),
  width: side(511, 523),
  height: side(512, 524),
  fit: pair({ width: number(513), height: number(514) }, ["width", "height"]),
  resample: choice(515, RESAMPLE_WORDS),
  pad: pair({ width: number(518), height: number(519) }, ["width", "height"]),
  reverse: flag(516),
  bounce: flag(517),
  hold: pair({ first: time(521), last: time(522) }),
  onProgress: callback,
  onData: callback,
};

/** @type {(readers: Record<string, Reader>, options: unknown) => Settings} */
function settingsOf(readers, options) {
  const settings = { numbers: [], metadata: [] };
  group(readers)(options, "", settings);
  return settings;
}

/** @param {unknown} options */
export const decoderSettings = (options) => settingsOf(DECODING, options);

/** @param {unknown} options */
export const encoderSettings = (options) => settingsOf(ENCODING, options);
