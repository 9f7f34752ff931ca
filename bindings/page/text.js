// Figures and names as the page words them.

/**
 * In powers of 1000, like the size limit. It rounds down, so what fits never looks too large.
 * @param {number} bytes
 * @param {(value: number) => number} round Math.ceil, for a size that must do as a limit.
 */
export function bytesText(bytes, round = Math.floor) {
  if (bytes < 1e3) return `${bytes} bytes`;
  const [unit, name] = bytes >= 1e9 ? [1e9, "GB"] : bytes >= 1e6 ? [1e6, "MB"] : [1e3, "kB"];
  const lastDigit = 10 ** (String(bytes).length - 3);
  return `${(round(bytes / lastDigit) * lastDigit) / unit} ${name}`;
}

/** @param {number} milliseconds */
export const secondsText = (milliseconds) => `${Number((milliseconds / 1000).toFixed(2))} s`;

/** @param {import("./types.js").Size} size */
export const sizeText = ({ width, height }) => `${width} × ${height}`;

/**
 * @param {number} before Bytes.
 * @param {number} after
 */
export function changeText(before, after) {
  const ratio = after / before;
  const percent = Math.round(100 * Math.abs(1 - ratio));
  if (percent === 0) return before === after ? "the same size" : "about the same size";
  if (ratio < 1) return `${Math.min(percent, 99)}% smaller`;
  return ratio < 2 ? `${percent}% larger` : `${Number(ratio.toFixed(1))} times as large`;
}

/**
 * A line that wraps only between its facts.
 * @param {string[]} facts
 */
export const factsText = (facts) =>
  facts.map((fact) => fact.replaceAll(" ", "\u00a0")).join(" · ");

/** @param {string} fileName */
export const stemOf = (fileName) => fileName.replace(/(?<=.)\.[^.]*$/, "");
