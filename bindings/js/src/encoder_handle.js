// The C API's encoder. The keys are those of gifsnug.h.
/** @import { Note } from "./index.js" */
/** @import { Library } from "./library.js" */
/** @import { PackedFrame, Settings } from "./messages.js" */
import { GifsnugError } from "./error.js";
import { Handle } from "./library.js";
import { noteOf } from "./notes.js";
import { RESAMPLE_WORDS } from "./options.js";

const THREADS = 310;
const SHRINK = 313;
const ERROR_OFFSET = 414;
const SMALLEST_BYTES = 415;
const FORMAT = { rgba: 0, rgb: 1 };
const NO_ROW_GAP = 0;
const REPORT = {
  bytes: 400,
  width: 407,
  height: 408,
  framesRead: 409,
  framesWritten: 401,
  framesDropped: 402,
  duration: 410,
  colors: 403,
  worstDistance: 404,
  psnr: 405,
  uncoveredPixels: 406,
  quality: 411,
};
const OPTIMIZE_REPORT = { unchanged: 412, damaged: 413 };
const CHOSEN_EDITS = { width: 511, height: 512, fps: 504, speed: 503, every: 520 };
const FIT = { width: 513, height: 514 };
const PAD = { width: 518, height: 519 };
const RESAMPLE = 515;

export class EncoderHandle extends Handle {
  #shrinks = false;

  /** @param {Library} library */
  constructor(library) {
    super(library, "encoder", () => this.call("report", ERROR_OFFSET));
  }

  /** @param {Settings} settings */
  open({ numbers, palette, metadata }) {
    this.run("set", THREADS, 1);
    this.setNumbers(numbers);
    this.#shrinks = numbers.some(({ key, value }) => key === SHRINK && value);
    if (palette)
      this.library.lend(palette, (rgb) => this.run("set_palette", rgb, palette.length / 3));
    for (const { kind, bytes } of metadata) {
      this.library.lend(bytes, (address) => this.run("add_metadata", kind, address, bytes.length));
    }
    this.run("open_to_host");
  }

  /** @param {PackedFrame} frame */
  add({ pixels, width, height, palette, transparent, microseconds }) {
    const duration = BigInt(microseconds);
    this.library.lend(pixels, (address) => {
      const picture = [address, width, height];
      if (palette) {
        const colors = palette.length / 3;
        this.library.lend(palette, (rgb) =>
          this.run("add_indexed", ...picture, NO_ROW_GAP, rgb, colors, transparent, duration),
        );
      } else {
        const format = pixels.length === width * height * 3 ? FORMAT.rgb : FORMAT.rgba;
        this.run("add", ...picture, format, NO_ROW_GAP, duration);
      }
    });
  }

  finish() {
    const notes = this.#conclude("finish");
    return { report: this.#report(), notes };
  }

  /** @param {Uint8Array} gif */
  optimize(gif) {
    const notes = this.library.lend(gif, (address) =>
      this.#conclude("optimize", address, gif.length),
    );
    const { unchanged, damaged } = this.#known(OPTIMIZE_REPORT);
    const report = { ...this.#report(), unchanged: unchanged === 1, damaged: damaged === 1 };
    return { report, notes };
  }

  /** Runs the call that ends the work, and returns the notes.
   * @type {(name: string, ...values: number[]) => Note[]} */
  #conclude(name, ...values) {
    try {
      this.run(name, ...values);
    } catch (error) {
      // After any other error, the module may be in no state to be called.
      if (!(error instanceof GifsnugError)) throw error;
      const smallestBytes = this.call("report", SMALLEST_BYTES);
      throw smallestBytes < 0 ? error : this.#nothingFits(smallestBytes);
    }
    return this.#notes().map(({ note }) => note);
  }

  /** The library's message names steps, and this adds the options for them.
   * @param {number} smallestBytes */
  #nothingFits(smallestBytes) {
    const notes = this.#notes();
    let message = this.library.textAt(this.call("message"));
    for (const { plain, note } of notes) message = message.replace(plain, note.message);
    if (!this.#shrinks) message += " (shrink)";
    const details = { smallestBytes, notes: notes.map(({ note }) => note) };
    return new GifsnugError("over_limit", message, details);
  }

  /** Each with the library's own words for it. */
  #notes() {
    const { library } = this;
    return library.lend(new Uint8Array(Int32Array.BYTES_PER_ELEMENT), (kind) => {
      const notes = [];
      for (let text; (text = this.call("note", notes.length, kind)); ) {
        const plain = library.textAt(text);
        const number = new DataView(library.memory.buffer).getInt32(kind >>> 0, true);
        notes.push({ plain, note: noteOf(number, plain) });
      }
      return notes;
    });
  }

  #report() {
    const report = this.#known(REPORT);
    const edits = this.#known(CHOSEN_EDITS);
    if (edits.speed === 1) delete edits.speed;
    if (edits.every === 1) delete edits.every;
    const [fit, pad] = [this.#known(FIT), this.#known(PAD)];
    const resample = RESAMPLE_WORDS[this.call("report", RESAMPLE)];
    Object.assign(edits, resample && { resample }, fit.width && { fit }, pad.width && { pad });
    return { ...report, duration: report.duration / 1000, ...(this.#shrinks && { edits }) };
  }

  /** @type {(keys: Record<string, number>) => Record<string, number>} */
  #known(keys) {
    const entries = Object.entries(keys).map(([name, key]) => [name, this.call("report", key)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== -1));
  }
}
