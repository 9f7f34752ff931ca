// Checks the types of what callers give, and copies it. The library checks the ranges.
/** @import { OutputBytes } from "./index.js" */
import { badOption } from "./error.js";

/** The library's default. With many more, the sizes of a frame's buffers overflow 32 bits. */
export const MAX_FRAME_PIXELS = 250_000_000;

/** Unlike instanceof, it knows values from another realm, such as a frame or a test runner.
 * @param {unknown} value */
const classOf = (value) => Object.prototype.toString.call(value).slice("[object ".length, -1);

/** @param {unknown} value */
export const isGiven = (value) => value !== undefined && value !== null;

/** @type {(value: unknown, name: string) => Record<string, unknown>} */
export function objectOf(value, name) {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw badOption(`${name} must be an object`);
  }
  return /** @type {Record<string, unknown>} */ (value);
}

/** @type {(value: unknown, name: string) => unknown[]} */
export function listOf(value, name) {
  if (!Array.isArray(value)) throw badOption(`${name} must be an array`);
  return Array.from(value);
}

/** @type {(value: unknown, name: string) => number} */
export function numberOf(value, name) {
  if (typeof value !== "number" || !Number.isFinite(value)) {
    throw badOption(`${name} must be a finite number`);
  }
  return value;
}

/** A number, or text such as "2s", which is multiplied by the factor of its unit.
 * @type {(value: unknown, name: string, units: Record<string, number>) => number} */
export function amountOf(value, name, units) {
  if (typeof value !== "string") return numberOf(value, name);
  const [, digits, unit] = /^(\d*\.?\d+) ?(.+)$/.exec(value) ?? [];
  if (Object.hasOwn(units, unit)) return Number(digits) * units[unit];
  throw badOption(`${name} must be a number, or text in ${Object.keys(units).join(" or ")}`);
}

/** @type {(value: unknown, name: string) => number} */
export function rateOf(value, name) {
  if (typeof value !== "string") return numberOf(value, name);
  const [, above, below] = /^(\d+)\/([1-9]\d*)$/.exec(value) ?? [];
  if (above) return Number(above) / Number(below);
  throw badOption(`${name} must be a number, or a fraction such as "30000/1001"`);
}

/** @type {(value: unknown, name: string, least: number, most: number) => number} */
export function wholeOf(value, name, least, most) {
  if (typeof value !== "number" || !Number.isInteger(value) || value < least || value > most) {
    throw badOption(`${name} must be a whole number from ${least} to ${most}`);
  }
  return value;
}

/** @type {(milliseconds: unknown, name: string) => number} */
export function microsecondsOf(milliseconds, name) {
  // Three years, as for the C API's edits.
  const longest = 1e11;
  const time = numberOf(milliseconds, name);
  if (time < 0 || time > longest) throw badOption(`${name} must be from 0 to ${longest} ms`);
  return Math.round(time * 1000);
}

/** @type {(value: unknown, name: string) => Uint8Array} */
export function viewOf(value, name) {
  const isView = ArrayBuffer.isView(value);
  if (!isView && !classOf(value).endsWith("ArrayBuffer")) {
    throw badOption(`${name} must be a Uint8Array or an ArrayBuffer`);
  }
  if (Object(value).BYTES_PER_ELEMENT > 1) {
    throw badOption(`${name} must be bytes, such as a Uint8Array, and not ${classOf(value)}`);
  }
  const bytes = /** @type {ArrayBuffer} */ (value);
  // A detached buffer has no bytes, and refuses new views.
  if (bytes.byteLength === 0) return new Uint8Array();
  return isView
    ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    : new Uint8Array(bytes);
}

/** @type {(value: unknown, name: string) => OutputBytes} */
export const copyOf = (value, name) => viewOf(value, name).slice();

/** @type {(value: unknown, name: string) => number[]} */
export function colorOf(value, name) {
  if (typeof value === "string" && /^#?([\da-f]{3}){1,2}$/i.test(value)) {
    const digits = value.replace("#", "");
    const full = digits.length === 3 ? digits.replace(/./g, "$&$&") : digits;
    return [0, 2, 4].map((at) => parseInt(full.slice(at, at + 2), 16));
  }
  if (Array.isArray(value) && value.length === 3) {
    return Array.from(value, (level) => wholeOf(level, `each level of ${name}`, 0, 255));
  }
  throw badOption(`${name} must be "#rrggbb" or [red, green, blue]`);
}

/** @type {(value: unknown, name: string) => Uint8Array} */
export function paletteOf(value, name) {
  const rgb = ArrayBuffer.isView(value)
    ? copyOf(value, name)
    : Uint8Array.from(listOf(value, name).flatMap((color, at) => colorOf(color, `${name}[${at}]`)));
  if (rgb.length % 3 !== 0) throw badOption(`${name} must have 3 bytes for each colour`);
  return rgb;
}
