"""Writing GIFs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sized
from ctypes import byref, c_int, string_at
from functools import partial
from itertools import chain, islice, starmap
from typing import Any

from ._calls import Worker
from ._library import OK, Data, Error, ProgressCallback, WriteCallback, bytes_of, error_of, lib
from ._notes import Note, darkness_notes, note_of
from ._options import Options, Progress, Unpack, given, items_of, metadata, rgb, set_all
from ._pictures import Pictures, as_known, plays_of, timed_pixels
from ._result import Result, report_of

ERROR_OFFSET, SMALLEST_BYTES = 414, 415


def is_false(answer: object) -> bool:
    """Python's or NumPy's. Not None or 0, which a callback may return without meaning to."""
    return (isinstance(answer, bool) or getattr(answer, "dtype", None) == "bool") and not answer


class Encoder:
    """The C API's encoder, with at most one call under way and one waiting."""

    def __init__(self, options: dict[str, Any], total_frames: int | None = None) -> None:
        self._options = options
        self._total_frames = total_frames
        self._picture_notes: list[Note] = []
        self._chunks: list[bytes] = []
        self._stopping = False
        self._callback_failure: BaseException | None = None
        self._worker = Worker()

    def __enter__(self) -> Encoder:
        # The library keeps only their addresses.
        self._callbacks = WriteCallback(self._write), ProgressCallback(self._report_progress)
        self._encoder = lib.gifsnug_encoder_new()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping = True
        # A second Ctrl-C leaks the encoder, which is better than freeing one that still runs.
        self._worker.close()
        lib.gifsnug_encoder_free(self._encoder)
        # They refer back to this object, which would keep its output alive until a collection.
        del self._callbacks

    def open(self, source_plays: int | None = None) -> None:
        encoder, options = self._encoder, self._options
        if source_plays is not None:
            options.setdefault("plays", source_plays)
        set_all(options, lambda key, to: self._check(lib.gifsnug_encoder_set(encoder, key, to)))
        colors = [rgb("palette", item) for item in items_of("palette", options.get("palette", ()))]
        lib.gifsnug_encoder_set_palette(encoder, b"".join(colors), len(colors))
        for kind, item in metadata(options):
            lib.gifsnug_encoder_add_metadata(encoder, kind, item, len(item))
        write, progress = self._callbacks
        lib.gifsnug_encoder_set_pass_progress(encoder, progress, None)
        self._check(lib.gifsnug_encoder_open(encoder, write, None))

    def start(self, function: Callable[..., int], *arguments: Any) -> None:
        """Queues a function of the C API, so that the worker is not idle between two frames.

        If the one before fails, the encoder stays as it is, and this one does nothing.
        """
        self._worker.submit(partial(function, self._encoder, *arguments))
        self._wait(leaving=1)

    def result(self, picture_notes: Iterable[Note] = ()) -> Result:
        self._picture_notes += picture_notes
        self._wait(leaving=0)
        report = report_of(self._report, bool(self._options.get("shrink")))
        return Result(b"".join(self._chunks), report, self._notes())

    def _wait(self, leaving: int) -> None:
        for status in self._worker.results(leaving):
            self._check(status)

    def _report(self, key: int) -> float:
        return float(lib.gifsnug_encoder_report(self._encoder, key))

    def _library_notes(self) -> Iterator[tuple[int, str]]:
        kind, index = c_int(), 0
        while message := lib.gifsnug_encoder_note(self._encoder, index, byref(kind)):
            yield kind.value, message.decode(errors="replace")
            index += 1

    def _notes(self) -> list[Note]:
        return [*self._picture_notes, *starmap(note_of, self._library_notes())]

    def _nothing_fits(self, message: str) -> Error:
        """The library's message names steps, and this adds the options for them."""
        for kind, plain in self._library_notes():
            message = message.replace(plain, note_of(kind, plain).message)
        error = Error(message + ("" if self._options.get("shrink") else " (shrink)"), "over_limit")
        error.smallest_bytes, error.notes = int(self._report(SMALLEST_BYTES)), self._notes()
        return error

    def _check(self, status: int) -> None:
        if self._callback_failure:
            raise self._callback_failure
        if status != OK:
            message = lib.gifsnug_encoder_message(self._encoder)
            if self._report(SMALLEST_BYTES) >= 0:
                raise self._nothing_fits(message.decode(errors="replace"))
            raise error_of(status, message, self._report(ERROR_OFFSET))

    def _write(self, _: object, start: int, size: int) -> bool:
        try:
            self._chunks.append(string_at(start, size))
        except MemoryError as failure:
            self._callback_failure = failure
        return self._callback_failure is not None

    def _report_progress(self, _: object, frames: float, total: int, size: int) -> bool:
        tell = self._options.get("on_progress")
        try:
            if tell and not self._stopping:
                answer = tell(Progress(frames, total or self._total_frames, size))
                self._stopping |= is_false(answer)
        except BaseException as failure:
            self._callback_failure = failure
        return self._stopping or self._callback_failure is not None


def encode(
    frames: Pictures, durations: float | Iterable[float] | None = None, **options: Unpack[Options]
) -> Result:
    """Makes a GIF of one picture, or of any iterable of them or of (picture, duration) pairs.

    `durations` is one for all frames, or one for each. Without it, a frame has its own, or 100 ms.
    """
    frames = as_known(frames)
    is_one_array = getattr(frames, "ndim", 4) < 4
    count = len(frames) if isinstance(frames, Sized) and not is_one_array else None
    with Encoder(given(options, Options.__optional_keys__ | {"durations"}), count) as encoder:
        timed = timed_pixels(frames, durations)
        first = iter(list(islice(timed, 1)))
        encoder.open(plays_of(frames))
        brightest = 0
        notes: list[Note] = []
        for pixels, duration in chain(first, timed):
            # A folder of motion photos gets one note, on the first.
            brightest, notes = max(brightest, pixels.brightest), notes or pixels.notes
            shape = pixels.width, pixels.height, pixels.format, 0
            encoder.start(lib.gifsnug_encoder_add, pixels.samples, *shape, duration)
        encoder.start(lib.gifsnug_encoder_finish)
        return encoder.result(notes + darkness_notes(brightest))


def optimize(data: Data, **options: Unpack[Options]) -> Result:
    """Makes a GIF smaller, given as bytes, a path or a file. Without options, no pixel changes."""
    gif = bytes_of(data)
    with Encoder(given(options, Options.__optional_keys__)) as encoder:
        encoder.open()
        encoder.start(lib.gifsnug_encoder_optimize, gif, len(gif))
        return encoder.result()
