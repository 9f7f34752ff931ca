// The result in figures, what is worth knowing about it, and its download.

import { element, typed } from "../dom.js";
import { notesText } from "../notes.js";
import { bytesText, changeText, factsText, secondsText, sizeText } from "../text.js";

const link = typed("download", HTMLAnchorElement);

/** @param {import("../types.js").Source} source */
export function clearOutcome(source) {
  URL.revokeObjectURL(link.href);
  link.removeAttribute("href");
  element("outcome").hidden = element("stale").hidden = true;
  element("notice").textContent = source.notice.trim();
}

/**
 * What was given up for a size limit, or "".
 * @param {import("../types.js").Settings} asked
 * @param {import("../types.js").Result["report"]} report
 */
function shrinkingText(asked, { width, edits }) {
  const changes = [];
  if (width < asked.width) changes.push(`the width went from ${asked.width} to ${width}`);
  if (edits?.fps && edits.fps < (asked.fps ?? Infinity)) {
    changes.push(`the frame rate went down to ${Number(edits.fps.toFixed(2))} a second`);
  }
  return changes.length > 0 ? `To fit the limit, ${changes.join(" and ")}.` : "";
}

/**
 * @param {import("../types.js").Source} source
 * @param {import("../types.js").Settings} settings
 * @param {import("../types.js").Result} result
 */
function noticesOf(source, settings, { bytes, report, notes }) {
  const notices = [source.notice, notesText(notes)];
  if (source.animated && report.framesWritten === 1) {
    notices.push("Nothing moves in what was read, so the result is a still.");
  }
  if (!report.unchanged) {
    notices.push(shrinkingText(settings, report));
  } else if ("maxBytes" in settings.goal) {
    notices.push("The source fits already, and is kept as it is.");
  } else if (!notes.some(({ kind }) => kind === "loss_declined")) {
    notices.push("This quality saves nothing, so the source is kept as it is. Try a lower one.");
  }
  if (bytes.length > source.bytes && "quality" in settings.goal) {
    notices.push("GIF often needs more bytes than the source. For a smaller file, lower the " +
                 "quality or the width, or set a size limit.");
  }
  return notices.filter(Boolean).join(" ").trim();
}

/**
 * @param {import("../types.js").Source} source
 * @param {import("../types.js").Settings} settings
 * @param {import("../types.js").Result} result
 */
export function showOutcome(source, settings, result) {
  clearOutcome(source);
  const { bytes, report } = result;
  const facts = [sizeText(report)];
  if (report.framesWritten > 1) {
    facts.push(`${report.framesWritten} frames`, secondsText(report.duration));
  }
  if (report.quality && !report.unchanged) facts.push(`quality ${Math.round(report.quality)}`);
  // Against the whole source, a cut would claim a saving that is only what was left out.
  const isCut = settings.start > 0 || settings.end !== null;
  const change = isCut ? " for this cut" : `, ${changeText(source.bytes, bytes.length)}`;
  element("verdict").textContent = bytesText(bytes.length) + change;
  element("result-facts").textContent = factsText(facts);
  element("notice").textContent = noticesOf(source, settings, result);
  link.href = URL.createObjectURL(new Blob([bytes], { type: "image/gif" }));
  link.download = source.downloadName;
  element("outcome").hidden = false;
}

element("settings").addEventListener("input", () => {
  element("stale").hidden = element("outcome").hidden;
});
