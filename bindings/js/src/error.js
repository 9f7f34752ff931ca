/** @import { ErrorCode, Note } from "./index.js" */

export class GifsnugError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {{offset?: number, smallestBytes?: number, notes?: Note[], cause?: unknown}} [details]
   */
  constructor(code, message, details = {}) {
    super(message, "cause" in details ? { cause: details.cause } : {});
    this.name = code === "cancelled" ? "AbortError" : "GifsnugError";
    this.code = code;
    this.offset = details.offset;
    this.smallestBytes = details.smallestBytes;
    this.notes = details.notes ?? [];
  }
}

/** @param {string} message */
export const badOption = (message) => new GifsnugError("bad_option", message);

/** @param {unknown} cause */
export const messageOf = (cause) => (cause instanceof Error ? cause.message : String(cause));
