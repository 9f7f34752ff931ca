// Failures in the user's terms: what went wrong, and what to do about it.

import { GifsnugError } from "./gifsnug/index.js";
import { notesText } from "./notes.js";
import { bytesText } from "./text.js";

export class Problem extends Error {
  /**
   * @param {string} title
   * @param {string} advice
   * @param {HTMLElement} [field] The one to correct.
   */
  constructor(title, advice, field) {
    super(title);
    this.advice = advice;
    this.field = field;
  }
}

/**
 * An error's own message, as a sentence.
 * @param {unknown} error
 */
function causeOf(error) {
  const message = error instanceof Error ? error.message : String(error);
  return `${message.charAt(0).toUpperCase()}${message.slice(1).replace(/\.$/, "")}.`;
}

const ASK_FOR_LESS = "Try a smaller width, a lower frame rate or a shorter cut.";

/** @param {unknown} error */
export function explain(error) {
  if (error instanceof Problem) return error;
  const code = error instanceof GifsnugError ? error.code : null;
  if (code === "out_of_memory" || error instanceof RangeError) {
    return new Problem("The browser ran out of memory.", ASK_FOR_LESS);
  }
  if (code === "malformed" || code === "truncated") {
    return new Problem("This GIF is damaged.", `${causeOf(error)} Try another copy of it.`);
  }
  if (code === "over_limit") return new Problem("This is too large to work on.", causeOf(error));
  if (code === "bad_option") return new Problem("These settings cannot be used.", causeOf(error));
  return new Problem("That did not work.", causeOf(error));
}

/**
 * Null if the search for a size failed for another reason.
 * @param {unknown} error
 * @param {boolean} shrinks
 */
export function nothingFits(error, shrinks) {
  if (!(error instanceof GifsnugError && error.smallestBytes)) return null;
  // The other notes are about a picture that the user does not get.
  const obstacle = notesText(error.notes.filter(({ kind }) => kind === "large_metadata"));
  const advice = shrinks ? "make the GIF shorter" : "let gifsnug lower the width and frame rate";
  return new Problem("Nothing fits this size limit.",
                     `The smallest result is ${bytesText(error.smallestBytes, Math.ceil)}. ` +
                     `Raise the limit, or ${advice}. ${obstacle}`.trim());
}
