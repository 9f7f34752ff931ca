// The WebAssembly module: its memory, and the handles of the C API in it.
/** @import { ErrorCode } from "./index.js" */
/** @import { Settings } from "./messages.js" */
/**
 * @typedef {object} Host
 * @property {(user: number, bytes: number, size: number) => number} output
 * @property {(user: number, frames: number, total: bigint, bytes: bigint) => number} progress
 */
import { GifsnugError } from "./error.js";

/** By gifsnug_status, from 1. @type {ErrorCode[]} */
const CODES = [
  "malformed",
  "truncated",
  "over_limit",
  "unsupported",
  "bad_option",
  "io",
  "cancelled",
  "out_of_memory",
];
const END = -1;
const WASI_NOT_SUPPORTED = 52;

export class Library {
  /**
   * @param {WebAssembly.Module} module
   * @param {Host} host
   */
  constructor(module, host) {
    /** @type {Record<string, WebAssembly.ModuleImports>} */
    const imports = { host, env: { emscripten_notify_memory_growth() {} } };
    // The C library links calls for files and the environment, which the codec does not make here.
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      (imports[from] ??= {})[name] ??= name.startsWith("environ_")
        ? () => 0
        : () => WASI_NOT_SUPPORTED;
    }
    const { exports } = new WebAssembly.Instance(module, imports);
    this.memory = /** @type {WebAssembly.Memory} */ (exports.memory);
    this.c = /** @type {Record<string, (...values: (number | bigint)[]) => number>} */ (exports);
    this.c._initialize();
  }

  /** Valid until the next call into the module, which may move its memory.
   * @type {(address: number, size: number) => Uint8Array} */
  bytesAt(address, size) {
    return new Uint8Array(this.memory.buffer, address >>> 0, size >>> 0);
  }

  /** @param {number} address */
  textAt(address) {
    const rest = new Uint8Array(this.memory.buffer, address >>> 0);
    return new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
  }

  /** Returns the address of a copy, for the caller to free.
   * @param {Uint8Array} bytes */
  copyIn(bytes) {
    const address = bytes.length < 2 ** 31 ? this.c.malloc(bytes.length || 1) : 0;
    if (address === 0) throw new GifsnugError("out_of_memory", "out of memory");
    this.bytesAt(address, bytes.length).set(bytes);
    return address;
  }

  /** @type {<Value>(bytes: Uint8Array, use: (address: number) => Value) => Value} */
  lend(bytes, use) {
    const address = this.copyIn(bytes);
    try {
      return use(address);
    } finally {
      this.c.free(address);
    }
  }
}

export class Handle {
  #kind;
  #address;
  #errorOffset;

  /**
   * @param {Library} library
   * @param {"encoder" | "decoder"} kind
   * @param {() => number} errorOffset
   */
  constructor(library, kind, errorOffset) {
    this.library = library;
    this.#kind = kind;
    this.#errorOffset = errorOffset;
    this.#address = library.c[`gifsnug_${kind}_new`]();
  }

  /** @type {(name: string, ...values: (number | bigint)[]) => number} */
  call(name, ...values) {
    return Number(this.library.c[`gifsnug_${this.#kind}_${name}`](this.#address, ...values));
  }

  /** Calls a function that gives a status. Returns false for the end, and throws for a failure.
   * @type {(name: string, ...values: (number | bigint)[]) => boolean} */
  run(name, ...values) {
    const status = this.call(name, ...values);
    if (status <= 0) return status !== END;
    const message = this.library.textAt(this.call("message"));
    const offset = this.#errorOffset();
    // What remains is a standard exception, which here means a size past 32 bits.
    const code = CODES[status - 1] ?? "out_of_memory";
    throw new GifsnugError(code, message, { offset: offset < 0 ? undefined : offset });
  }

  /** @param {Settings["numbers"]} numbers */
  setNumbers(numbers) {
    for (const { name, key, value } of numbers) {
      try {
        this.run("set", key, value);
      } catch (error) {
        if (error instanceof Error) error.message = error.message.replace(`option ${key}`, name);
        throw error;
      }
    }
  }

  free() {
    this.call("free");
  }
}
