// The C API's keys and numbers for options, reports and notes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { EncoderHandle } from "./node_modules/gifsnug/encoder_handle.js";
import { noteOf } from "./node_modules/gifsnug/notes.js";
import { encoderSettings } from "./node_modules/gifsnug/options.js";

const camelCase = (name) => name.toLowerCase().replace(/_(.)/g, (_, first) => first.toUpperCase());

/** Options that set `name` of gifsnug.h. Where a group needs several fields, that one is 2. */
function optionsFor(name) {
  const box = { width: 1, height: 1 };
  const special = {
    MATTE: { alpha: { matte: 1 } },
    NEXT_DELAY: { delays: [1] },
    WIDTH_SCALE: { width: "100%" },
    HEIGHT_SCALE: { height: "100%" },
    DITHER: { dither: "diffusion" },
    FLIP: { flip: "horizontal" },
    RESAMPLE: { resample: "nearest" },
  };
  if (name in special) return special[name];
  const isSwitch = /STRICT|CLEAR|INTERLACE|DITHER|SHRINK|STRIP|REVERSE|BOUNCE/.test(name);
  const value = isSwitch ? true : 2;
  const [, group, field] = /^(ALPHA|CROP|FIT|PAD|HOLD)_(.*)/.exec(name) ?? [];
  if (group) {
    const required = /CROP|FIT|PAD/.test(group) ? box : {};
    return { [camelCase(group)]: { ...required, [camelCase(field)]: value } };
  }
  const option = { [camelCase(name)]: value };
  return name.startsWith("MAX_") && name !== "MAX_BYTES" ? { limits: option } : option;
}

test("each option of gifsnug.h is set under its key", () => {
  const pattern = /GIFSNUG_(?:DECODE|ENCODE|EDIT)_(\w+?)(?:_US)? = (\d+)/g;
  const declared = [...readFileSync("gifsnug.h", "utf8").matchAll(pattern)];
  assert.ok(declared.length > 40);
  // A job always has one thread.
  for (const [, name, key] of declared.filter((match) => match[1] !== "THREADS")) {
    const { numbers } = encoderSettings(optionsFor(name));
    const set = numbers.length === 1 ? numbers[0] : numbers.find(({ value }) => value === 2);
    assert.equal(set.key, Number(key), name);
  }
});

/** The constants of a group in gifsnug.h, as pairs of name and number. */
function declaredIn(group) {
  const pattern = new RegExp(`GIFSNUG_${group}_(\\w+?)(?:_US)? = (\\d+)`, "g");
  const found = [...readFileSync("gifsnug.h", "utf8").matchAll(pattern)];
  assert.ok(found.length > 0);
  return found.map(([, name, key]) => [name, Number(key)]);
}

/** Optimises with a stand-in for the module, whose report is `valueOf`. */
function optimizeWith(valueOf, status = 0) {
  const calls = {
    gifsnug_encoder_report: (_, key) => valueOf(key),
    gifsnug_encoder_optimize: () => status,
  };
  const c = new Proxy(calls, { get: (known, name) => known[name] ?? (() => 0) });
  const handle = new EncoderHandle({ c, lend: (_, use) => use(0), textAt: () => "" });
  handle.open(encoderSettings({ shrink: true }));
  return handle.optimize(new Uint8Array());
}

test("each report key of gifsnug.h is read into its field", () => {
  for (const [name, key] of declaredIn("REPORT")) {
    const onlyThis = (asked) => (asked === key ? 1 : -1);
    const field = name === "ERROR_OFFSET" ? "offset" : camelCase(name);
    if (/ERROR_OFFSET|SMALLEST_BYTES/.test(name)) {
      assert.throws(() => optimizeWith(onlyThis, 3), { [field]: 1 });
    } else {
      assert.ok(optimizeWith(onlyThis).report[field] > 0, name);
    }
  }
  const keys = Object.fromEntries(declaredIn("EDIT"));
  assert.deepEqual(optimizeWith((key) => (key === keys.RESAMPLE ? 0 : key)).report.edits, {
    width: keys.WIDTH,
    height: keys.HEIGHT,
    fps: keys.FPS,
    speed: keys.SPEED,
    every: keys.EVERY,
    resample: "smooth",
    fit: { width: keys.FIT_WIDTH, height: keys.FIT_HEIGHT },
    pad: { width: keys.PAD_WIDTH, height: keys.PAD_HEIGHT },
  });
});

test("each kind of note in gifsnug.h has its name, and a later one passes", () => {
  for (const [name, key] of declaredIn("NOTE")) {
    assert.equal(noteOf(key, "").kind, name.toLowerCase());
  }
  assert.deepEqual(noteOf(99, "words"), { kind: "unknown", message: "words" });
});

test("a wrong unit is refused", () => {
  const wrong = { width: "2x", height: "50", fps: "1/0", start: "5%", hold: "1", pad: "50%" };
  for (const [name, value] of Object.entries(wrong)) {
    const refusal = { code: "bad_option", message: new RegExp(`^${name} must be`) };
    assert.throws(() => encoderSettings({ [name]: value }), refusal);
  }
});
