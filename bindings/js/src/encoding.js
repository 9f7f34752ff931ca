// One GIF on its way out: the requests that make it, and the bytes that come back.
/** @import { OptimizeReport, Options, OutputBytes, Result } from "./index.js" */
/** @import { Request } from "./messages.js" */
/** @typedef {Required<Result<OptimizeReport>>} Concluded */
import { badOption } from "./error.js";
import { packFrame } from "./frame.js";
import { Job } from "./job.js";
import { encoderSettings } from "./options.js";

/** @param {Uint8Array[]} chunks */
function join(chunks) {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

export class Encoding {
  #settings;
  #opened = false;
  #finishing = false;
  /** @type {OutputBytes[]} */
  #chunks = [];
  /** Settles when `onData` has taken all chunks so far. @type {Promise<unknown>} */
  #delivered = Promise.resolve();

  /**
   * @param {Options} options
   * @param {{queued: boolean, totalFrames?: number}} source
   */
  constructor(options, { queued, totalFrames }) {
    this.#settings = encoderSettings(options);
    const { signal, onProgress, onData } = options;
    /** @type {Job} */
    this.job = new Job(
      {
        signal,
        onProgress: (done) =>
          onProgress?.({ ...done, totalFrames: done.totalFrames ?? totalFrames }),
        onData: (chunk) => (onData ? this.#deliver(chunk, onData) : this.#chunks.push(chunk)),
      },
      { queued: queued && !onData },
    );
  }

  /** @type {(chunk: OutputBytes, onData: NonNullable<Options["onData"]>) => void} */
  #deliver(chunk, onData) {
    this.#delivered = this.job.unlessEnded(this.#delivered).then(() => onData(chunk));
    this.#delivered.catch((error) => this.job.end(error));
  }

  /** Before the first frame: the plays for when the options have none.
   * @param {unknown} plays */
  inheritPlays(plays) {
    if (this.#opened || typeof plays !== "number") return;
    this.#settings.numbers.unshift(...encoderSettings({ plays }).numbers);
  }

  /** @type {(request: Request, transfer?: ArrayBuffer[]) => Promise<unknown>} */
  async #request(request, transfer) {
    if (!this.#opened) {
      this.#opened = true;
      // A failure ends the job, so the request below reports it.
      this.job.request({ call: "openEncoder", settings: this.#settings }).catch(() => {});
    }
    const value = await this.job.request(request, transfer);
    await this.job.unlessEnded(this.#delivered);
    return value;
  }

  /** @type {(frame: unknown, duration?: unknown) => Promise<void>} */
  async add(frame, duration) {
    if (this.#finishing) throw badOption("the encoder has finished");
    try {
      const packed = packFrame(frame, duration);
      await this.#request({ call: "add", frame: packed }, [packed.pixels.buffer]);
    } catch (error) {
      this.job.end(error);
      throw error;
    }
  }

  /** @type {(request: Request, transfer?: ArrayBuffer[]) => Promise<Concluded>} */
  async #conclude(request, transfer) {
    if (this.#finishing) throw badOption("the encoder has finished");
    this.#finishing = true;
    try {
      const { report, notes } = /** @type {Concluded} */ (await this.#request(request, transfer));
      return { bytes: join(this.#chunks), report, notes };
    } catch (error) {
      this.#finishing = false;
      throw error;
    } finally {
      this.#chunks = [];
      this.job.close();
    }
  }

  finish() {
    return this.#conclude({ call: "finish" });
  }

  /** @param {OutputBytes} gif */
  optimize(gif) {
    return this.#conclude({ call: "optimize", gif }, [gif.buffer]);
  }
}
