// Runs in a worker: answers the requests of one job at a time.
/** @import { Progress } from "./index.js" */
/** @import { Reply, Request } from "./messages.js" */
import { DecoderHandle } from "./decoder_handle.js";
import { EncoderHandle } from "./encoder_handle.js";
import { GifsnugError, messageOf } from "./error.js";
import { Library } from "./library.js";
import { serve } from "./platform.js";

/** Often enough for a progress bar to look smooth. */
const PROGRESS_MILLISECONDS = 30;

/** @type {Library} */
let library;
/** @type {EncoderHandle | undefined} */
let encoder;
/** @type {DecoderHandle | undefined} */
let decoder;
/** @type {(reply: Reply, transfer?: ArrayBuffer[]) => void} */
let reply;
/** @type {Progress | undefined} */
let untold;
let lastTold = -Infinity;

function tellProgress() {
  if (!untold) return;
  reply({ kind: "progress", progress: untold });
  untold = undefined;
  lastTold = performance.now();
}

/** @type {import("./library.js").Host} */
const host = {
  output(_user, address, size) {
    const chunk = library.bytesAt(address, size).slice();
    reply({ kind: "data", chunk }, [chunk.buffer]);
    return 0;
  },
  progress(_user, frames, total, bytes) {
    untold = { frames, totalFrames: Number(total) || undefined, bytes: Number(bytes) };
    if (performance.now() - lastTold >= PROGRESS_MILLISECONDS) tellProgress();
    return 0;
  },
};

/** @type {(request: Request, transfer: ArrayBuffer[]) => unknown} */
function perform(request, transfer) {
  switch (request.call) {
    case "openEncoder":
      encoder = new EncoderHandle(library);
      return encoder.open(request.settings);
    case "add":
      return encoder?.add(request.frame);
    case "finish":
      return encoder?.finish();
    case "optimize":
      return encoder?.optimize(request.gif);
    case "openDecoder":
      decoder = new DecoderHandle(library);
      return decoder.open(request.settings, request.gif);
    case "next": {
      const decoded = decoder?.next();
      if (decoded?.frame) transfer.push(decoded.frame.data.buffer);
      return decoded;
    }
  }
}

/** @param {Request} request */
function answer(request) {
  try {
    /** @type {ArrayBuffer[]} */
    const transfer = [];
    const value = perform(request, transfer);
    tellProgress();
    reply({ kind: "done", value, memoryBytes: library.memory.buffer.byteLength }, transfer);
  } catch (error) {
    // After a trap or a failed allocation of the engine's, the module's state cannot be trusted.
    const isOurs = error instanceof GifsnugError;
    const { code, message, offset, smallestBytes, notes } = isOurs
      ? error
      : new GifsnugError(error instanceof RangeError ? "out_of_memory" : "io", messageOf(error));
    const memoryBytes = isOurs ? library.memory.buffer.byteLength : Infinity;
    const failure = { code, message, offset, smallestBytes, notes };
    reply({ kind: "failed", failure, memoryBytes });
  }
}

serve((request, send) => {
  reply = send;
  if (request.call === "load") {
    library = new Library(request.module, host);
  } else if (request.call === "close") {
    encoder?.free();
    decoder?.free();
    encoder = decoder = untold = undefined;
  } else {
    answer(request);
  }
});
