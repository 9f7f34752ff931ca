// How options become the C API's keys and numbers.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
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

test("a wrong unit is refused", () => {
  const wrong = { width: "2x", height: "50", fps: "1/0", start: "5%", hold: "1", pad: "50%" };
  for (const [name, value] of Object.entries(wrong)) {
    const refusal = { code: "bad_option", message: new RegExp(`^${name} must be`) };
    assert.throws(() => encoderSettings({ [name]: value }), refusal);
  }
});
