import type { OptimizeReport, Report, Result as LibraryResult } from "./gifsnug/index.js";

export type Encoded = Required<LibraryResult<Report & Partial<OptimizeReport>>>;

export interface Size {
  width: number;
  height: number;
}

/** What the form asks for. Times are in milliseconds. */
export interface Settings extends Size {
  goal: { quality: number } | { maxBytes: number; shrink: boolean };
  /** Null keeps a GIF's own timing. */
  fps: number | null;
  start: number;
  /** Null runs to the source's end. */
  end: number | null;
}

/** Long work, which the user watches and may cancel. */
export interface Job {
  signal: AbortSignal;
  /** Names the step in hand. Screen readers speak it, so it should change seldom. */
  step(text: string): void;
  /** A `total` of 0 is not known. */
  progress(done: number, total: number, text: string): void;
}

/** Paints over the whole of a canvas what shows at a time in milliseconds. */
export type Painter = (time: number, canvas: HTMLCanvasElement) => Promise<void>;

export interface Result extends Encoded {
  /** The source, by the result's clock. */
  paintSource: Painter;
  close(): void;
}

/** What was dropped: a GIF, pictures or a video. */
export interface Source extends Size {
  name: string;
  downloadName: string;
  bytes: number;
  facts: string[];
  /** Something about it that the user would not expect, or "". */
  notice: string;
  /** In milliseconds; 0 if there is nothing to cut. */
  duration: number;
  animated: boolean;
  suggested: { width: number; fps: number | null; end: number };
  paint: Painter;
  make(settings: Settings, job: Job): Promise<Result>;
  close(): void;
}
