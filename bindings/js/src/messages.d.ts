// What passes between the caller's thread and a worker.
import type {
  DecodedFrame,
  DecodedFrames,
  ErrorCode,
  Note,
  OutputBytes,
  Progress,
} from "./index.js";

/** Options as the C API takes them. */
export interface Settings {
  numbers: { name: string; key: number; value: number }[];
  metadata: { kind: number; bytes: Uint8Array }[];
  palette?: Uint8Array;
}

export interface PackedFrame {
  pixels: OutputBytes;
  width: number;
  height: number;
  palette?: Uint8Array;
  transparent: number;
  microseconds: number;
}

/** The end of the frames brings the metadata. */
export type Decoded = Pick<DecodedFrames, "plays" | "damaged" | "metadata"> & {
  frame?: DecodedFrame;
};

export type Request =
  | { call: "load"; module: WebAssembly.Module }
  | { call: "openEncoder"; settings: Settings }
  | { call: "add"; frame: PackedFrame }
  | { call: "finish" }
  | { call: "optimize"; gif: Uint8Array }
  | { call: "openDecoder"; settings: Settings; gif: Uint8Array }
  | { call: "next" }
  | { call: "close" };

export interface Failure {
  code: ErrorCode;
  message: string;
  offset?: number;
  smallestBytes?: number;
  notes: Note[];
}

/** Each request but "load" and "close" ends in "done" or "failed", in the order of asking. */
export type Reply =
  | { kind: "progress"; progress: Progress }
  | { kind: "data"; chunk: OutputBytes }
  | { kind: "done"; value: unknown; memoryBytes: number }
  | { kind: "failed"; failure: Failure; memoryBytes: number };

/** A worker, whichever platform it is from. */
export interface Thread {
  send(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether it keeps Node running. */
  keepAlive(wanted: boolean): void;
  stop(): void;
  onReply(reply: Reply): void;
  onCrash(cause: unknown): void;
}
