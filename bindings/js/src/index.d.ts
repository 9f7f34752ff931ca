/** Each field may be left out. Null and undefined mean the same. */
type Optional<Fields> = { [Name in keyof Fields]?: Fields[Name] | null | undefined };

/** Bytes are only read: they are never changed or detached. */
export type Bytes = Uint8Array | Uint8ClampedArray | Int8Array | DataView | ArrayBuffer;

/** "#rrggbb", "#rgb", or red, green and blue from 0 to 255. */
export type Color = string | readonly [number, number, number];

/** A list of colours, or 3 bytes for each. */
export type Palette = readonly Color[] | Uint8Array | Uint8ClampedArray;

/** ImageData is one. A pixel has 4 bytes (RGBA), 3 (RGB), or 1 if there is a palette. */
export interface Picture {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
  palette?: Palette | null | undefined;
  /** The index in `palette` that is transparent. */
  transparent?: number | null | undefined;
}

/** `duration` is in milliseconds. Without one, a frame of an animation lasts 100. */
export type Frame = (Picture | { image: Picture }) & Optional<{ duration: number; delay: never }>;

/** A whole canvas as a browser shows it, in RGBA. */
export interface DecodedFrame {
  data: ImageBytes;
  width: number;
  height: number;
  duration: number;
}

/** Arrays over a plain ArrayBuffer, spelled so that TypeScript before 5.7 reads them too. */
export type ImageBytes = ReturnType<Uint8ClampedArray["slice"]>;
export type OutputBytes = ReturnType<Uint8Array["slice"]>;

export type Metadata = Optional<{
  /** Strings are written as UTF-8. */
  comments: readonly (string | Bytes)[];
  iccProfile: Bytes;
  xmp: string | Bytes;
}>;

/** Input past a limit is refused with "over_limit". */
export type Limits = Optional<{
  /** 250,000,000 by default, which is also the most. */
  maxFramePixels: number;
  maxTotalPixels: number;
  maxFrames: number;
  maxMetadataBytes: number;
  maxPixelsPerByte: number;
  /** Of the frames that are held for edits or `maxBytes`. */
  maxHeldBytes: number;
}>;

export type DecodeOptions = Optional<{
  /** Refuses damage that a browser tolerates. */
  strict: boolean;
  limits: Limits;
  signal: AbortSignal;
}>;

/** A number is in milliseconds. */
export type Time = number | `${number}${"ms" | "s"}`;
/** Pixels, or a share of the picture's own side. */
export type Side = number | `${number}${"px" | "%"}`;
/** A number is the side of a square. */
export type Box = number | { width: number; height: number };

/** Changes to shape and time, in the order in which they apply. */
export type Edits = Optional<{
  start: Time;
  end: Time;
  /** Replaces the durations, frame by frame; the last holds for the rest. Not with `fps`. */
  delays: readonly Time[];
  /** From 0.01 to 1000; 2 halves each duration. */
  speed: number | `${number}x`;
  /** Drops frames that come faster. Frames without a duration get this rate. */
  fps: number | `${number}/${number}`;
  /** Keeps every Nth frame, and the total duration. */
  every: number;
  /** `x` and `y` are 0 by default. */
  crop: Optional<{ x: number; y: number }> & { width: number; height: number };
  /** Clockwise. */
  rotate: 0 | 90 | 180 | 270;
  flip: "none" | "horizontal" | "vertical";
  /** One alone keeps the aspect ratio. */
  width: Side;
  height: Side;
  /** Shrinks a picture that is larger to within this box. */
  fit: Box;
  resample: "smooth" | "nearest";
  /** Centres the picture in this box, on transparency or the matte. A larger one is refused. */
  pad: Box;
  reverse: boolean;
  /** Forwards and then backwards. */
  bounce: boolean;
  /** Added to the first and the last frame of the result; one time is for both. */
  hold: Time | Optional<{ first: Time; last: Time }>;
}>;

export interface Progress {
  /** Source frames done in this pass, with a fraction. `maxBytes` makes several passes. */
  frames: number;
  /** What `frames` will come to, if that is known. */
  totalFrames: number | undefined;
  bytes: number;
}

/** Without `lossy`, `quality` or `maxBytes`, frames of at most 256 colours stay pixel for pixel. */
export type Options = DecodeOptions & Edits & Optional<{
  /** From 0 to 442: every pixel stays within this RGB distance of the source. */
  lossy: number;
  /** From 1 to 100: asks for the best look per byte. */
  quality: number;
  /** From 1 to 9, and 5 by default: more time for fewer bytes. */
  effort: number;
  /** Smaller at times. Browsers read the result, but some other decoders do not. */
  deferredClear: boolean;
  /** The most colours in a frame, from 2 to 256. */
  colors: number;
  /** The only colours to use. */
  palette: Palette;
  dither: "none" | "diffusion" | "ordered";
  alpha: Optional<{
    /** Pixels with less alpha become transparent: 128, or 0 with `matte` or `dither`. */
    threshold: number;
    /** The background that soft alpha is blended onto. A number is 0xRRGGBB. */
    matte: Color | number;
    /** Soft alpha becomes a fixed pattern. */
    dither: boolean;
  }>;
  interlace: boolean;
  /** 0 is forever. By default, what the source GIF has, or else forever. */
  plays: number;
  metadata: Metadata;
  /** Finds the best result that fits. If none does, the error is "over_limit". */
  maxBytes: number;
  /** Lets `maxBytes` lower the size and the frame rate too. */
  shrink: boolean;
  /** `optimize` leaves out the input's metadata. */
  strip: boolean;
  /** What it returns is ignored: `signal` stops the work. */
  onProgress: (progress: Progress) => void;
  /** Takes the bytes as they come, in place of `Result.bytes`. A promise from it is awaited. */
  onData: (chunk: OutputBytes) => unknown;
}>;

export interface Report {
  bytes: number;
  width: number;
  height: number;
  framesRead: number;
  framesWritten: number;
  /** Left out because browsers need 20 ms for each. */
  framesDropped: number;
  /** Of one play, in milliseconds; 0 for a still. */
  duration: number;
  /** The most that one frame uses. */
  colors: number;
  worstDistance: number;
  /** In decibels; Infinity if there is no error. */
  psnr: number;
  /** Pixels past `lossy`, because no colour of the palette was close enough. */
  uncoveredPixels: number;
  /** The quality that was used, if any. */
  quality?: number;
  /**
   * With `shrink`: the size and rate that were chosen. To get these bytes again, put these and
   * `quality` over the call's options, without `maxBytes` and `shrink`. If there is no quality,
   * `lossy: 0` takes the place of any bound, and of the default for a GIF that is resized.
   */
  edits?: {
    width?: number;
    height?: number;
    resample?: "smooth" | "nearest";
    fps?: number;
    speed?: number;
    every?: number;
    fit?: { width: number; height: number };
    pad?: { width: number; height: number };
  };
}

export interface OptimizeReport extends Report {
  /** Nothing smaller was found, so the bytes are those of the input. */
  unchanged: boolean;
  /** The input had damage that a browser tolerates. */
  damaged: boolean;
}

/** Something about a result that might surprise its user. */
export interface Note {
  /** Later versions may add kinds. */
  kind:
    | "damage"
    | "dropped_frames"
    | "lost_colors"
    | "past_bound"
    | "lost_translucency"
    | "large_metadata"
    | "loss_declined"
    | "nearly_exact"
    | "unknown";
  /** What happened, and any step that helps, with the options for that step in brackets. */
  message: string;
}

export interface Result<Details = Report> {
  /** Empty if `onData` took them. */
  bytes: OutputBytes;
  report: Details;
  /** Every result of the package has them. One that you build need not. */
  notes?: Note[];
}

export interface DecodedFrames extends AsyncGenerator<DecodedFrame, void, undefined> {
  /** Known after the first frame. 0 is forever. */
  plays?: number;
  /** Whether damage has been tolerated so far. */
  damaged: boolean;
  /** Known after the last frame. */
  metadata?: { comments: OutputBytes[]; iccProfile?: OutputBytes; xmp?: OutputBytes };
}

export type ErrorCode =
  | "malformed"
  | "truncated"
  | "over_limit"
  | "unsupported"
  | "bad_option"
  | "io"
  | "cancelled"
  | "out_of_memory";

/** After an abort, `name` is "AbortError" and `cause` is the signal's reason. */
export class GifsnugError extends Error {
  constructor(
    code: ErrorCode,
    message: string,
    details?: { offset?: number; smallestBytes?: number; notes?: Note[]; cause?: unknown },
  );
  code: ErrorCode;
  /** Where in the input the failure is, if it is at one place. */
  offset: number | undefined;
  /** If nothing fits `maxBytes`: the size of the smallest result, which can be asked for. */
  smallestBytes: number | undefined;
  /** The notes on that result. Other errors have none. */
  notes: Note[];
}

/** Writes a GIF again. It never grows, unless the options ask for another picture. */
export function optimize(gif: Bytes, options?: Options): Promise<Required<Result<OptimizeReport>>>;

/**
 * Encodes a still or an animation. Leave a frame's pixels alone until the next is asked for, or
 * those in an array until the end. The array itself is copied at once.
 */
export function encode(
  frames: Frame | Iterable<Frame> | AsyncIterable<Frame>,
  options?: Options,
): Promise<Required<Result>>;

/** Gives each frame once. Leaving the loop early releases the decoder. */
export function decode(gif: Bytes, options?: DecodeOptions): DecodedFrames;

/** Takes frames one by one. After a failure, every later call fails in the same way. */
export class Encoder {
  constructor(options?: Options);
  /** Copies the pixels at once. Await it, or frames pile up in memory. */
  add(frame: Frame, duration?: number | null): Promise<void>;
  /** Writes the rest, and releases the encoder. */
  finish(): Promise<Required<Result>>;
  /** Releases the encoder early. Calls that are under way fail with "cancelled". */
  close(): void;
}

// Without this, a declaration file exports all of its names.
export {};
