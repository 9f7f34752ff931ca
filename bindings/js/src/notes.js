// The C API's notes, in the package's terms.
/** @import { Note } from "./index.js" */

/**
 * By the numbers of gifsnug.h: the kind, and the options for the step that the message names.
 * @type {Record<number, [Note["kind"], string?]>}
 */
const KINDS = {
  1: ["damage"],
  2: ["dropped_frames"],
  3: ["lost_colors"],
  4: ["past_bound", "lossy"],
  5: ["lost_translucency", "alpha.matte, alpha.dither, alpha.threshold"],
  6: ["large_metadata", "strip"],
  7: ["loss_declined", "quality, lossy, maxBytes"],
  8: ["nearly_exact", "maxBytes"],
};

/** @type {(number: number, message: string) => Note} */
export function noteOf(number, message) {
  const [kind, options] = KINDS[number] ?? ["unknown"];
  return { kind, message: options ? `${message} (${options})` : message };
}
