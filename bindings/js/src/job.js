// One encoder's or decoder's time in a worker, as the caller's thread sees it.
/** @import { OutputBytes, Progress } from "./index.js" */
/** @import { Reply, Request, Thread } from "./messages.js" */
/**
 * @typedef {object} Listeners
 * @property {AbortSignal | null} [signal]
 * @property {(progress: Progress) => void} [onProgress]
 * @property {(chunk: OutputBytes) => void} [onData]
 */
import { unwatch, watch } from "./abort.js";
import { GifsnugError, messageOf } from "./error.js";
import { borrowThread, endTurn, returnThread, takeTurn } from "./pool.js";

/** WebAssembly's memory never shrinks, so a worker that has grown past this is not kept. */
const MOST_IDLE_BYTES = 64 << 20;

/** Closes the job of an Encoder or an iterator that was dropped half-way.
 * @type {FinalizationRegistry<Job>} */
export const abandoned = new FinalizationRegistry((job) => job.close());

export class Job {
  #listeners;
  #started;
  /** @type {Thread | undefined} */
  #thread;
  #hasTurn = false;
  #memoryBytes = 0;
  /** For the requests that were sent, oldest first. @type {((value: unknown) => void)[]} */
  #unanswered = [];
  /** @type {Set<(reason: unknown) => void>} */
  #waiters = new Set();
  /** @type {{reason: unknown} | undefined} */
  #ended;

  /**
   * @param {Listeners} listeners
   * @param {{queued: boolean}} mode A job that waits for its caller must not be queued: the caller
   *   may be waiting for a job further back.
   */
  constructor(listeners, { queued }) {
    this.#listeners = listeners;
    if (listeners.signal) watch(listeners.signal, this.#abort);
    this.#started = this.#start(queued).catch((cause) => {
      const code = cause instanceof WebAssembly.CompileError ? "unsupported" : "io";
      this.end(new GifsnugError(code, `cannot start gifsnug: ${messageOf(cause)}`, { cause }));
    });
  }

  /** @param {boolean} queued */
  async #start(queued) {
    if (queued && !this.#ended) {
      await takeTurn();
      if (this.#ended) return endTurn();
      this.#hasTurn = true;
    }
    if (this.#ended) return;
    const thread = await borrowThread();
    if (this.#ended) return returnThread(thread);
    thread.onReply = (reply) => this.#receive(reply);
    thread.onCrash = (cause) => {
      this.#memoryBytes = Infinity;
      this.end(new GifsnugError("io", `the worker failed: ${messageOf(cause)}`, { cause }));
    };
    this.#thread = thread;
  }

  /** Settles once the job has had its turn and a worker. */
  started() {
    return this.unlessEnded(this.#started);
  }

  #abort = () => {
    const cause = this.#listeners.signal?.reason;
    this.end(new GifsnugError("cancelled", "the work was cancelled", { cause }));
  };

  /** @param {Reply} reply */
  #receive(reply) {
    if (this.#ended) return;
    try {
      if (reply.kind === "progress") return this.#listeners.onProgress?.(reply.progress);
      if (reply.kind === "data") return this.#listeners.onData?.(reply.chunk);
    } catch (error) {
      return this.end(error);
    }
    this.#memoryBytes = reply.memoryBytes;
    const answer = this.#unanswered.shift();
    if (this.#unanswered.length === 0) this.#thread?.keepAlive(false);
    if (reply.kind === "done") return answer?.(reply.value);
    const { code, message, ...details } = reply.failure;
    this.end(new GifsnugError(code, message, details));
  }

  /**
   * Settles as `work` does, or fails as soon as the job ends.
   * @template Value
   * @param {Value | PromiseLike<Value>} work
   * @returns {Promise<Value>}
   */
  unlessEnded(work) {
    return new Promise((resolve, reject) => {
      if (this.#ended) reject(this.#ended.reason);
      this.#waiters.add(reject);
      Promise.resolve(work)
        .then(resolve, reject)
        .finally(() => this.#waiters.delete(reject));
    });
  }

  /**
   * @param {Request} request
   * @param {ArrayBuffer[]} [transfer]
   * @returns {Promise<unknown>}
   */
  request(request, transfer) {
    const send = () =>
      new Promise((resolve) => {
        this.#unanswered.push(resolve);
        this.#thread?.keepAlive(true);
        this.#thread?.send(request, transfer);
      });
    return this.unlessEnded(this.#started.then(send));
  }

  /** Releases the worker. What is under way, and all that comes later, fails with `reason`.
   * @param {unknown} reason */
  end(reason) {
    if (this.#ended) return;
    this.#ended = { reason };
    if (this.#listeners.signal) unwatch(this.#listeners.signal, this.#abort);
    for (const reject of this.#waiters) reject(reason);
    this.#waiters.clear();
    const reusable = this.#unanswered.length === 0 && this.#memoryBytes <= MOST_IDLE_BYTES;
    if (this.#thread && reusable) returnThread(this.#thread);
    else this.#thread?.stop();
    this.#thread = undefined;
    if (this.#hasTurn) endTurn();
  }

  close() {
    this.end(new GifsnugError("cancelled", "it has been closed"));
  }
}
