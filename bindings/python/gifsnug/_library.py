"""The C API of gifsnug.h. ctypes releases the GIL for each call."""

from __future__ import annotations

import io
import os
import sys
from ctypes import (
    CDLL,
    CFUNCTYPE,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from ._notes import Note


class Readable(Protocol):
    def read(self) -> bytes:
        ...


Data: TypeAlias = bytes | bytearray | memoryview | str | os.PathLike[str] | Readable

END, OK = -1, 0
COMMENT, ICC_PROFILE, XMP = range(3)
MICROSECONDS_PER_MS = 1000
# By status, from 1.
CODES = (
    "malformed",
    "truncated",
    "over_limit",
    "unsupported",
    "bad_option",
    "io",
    "cancelled",
    "out_of_memory",
)

WriteCallback = CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t)
ProgressCallback = CFUNCTYPE(c_int, c_void_p, c_double, c_uint64, c_uint64)

Handle = c_void_p
# The result, and then the arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (c_char_p,),
    "decoder_new": (Handle,),
    "decoder_free": (None, Handle),
    "decoder_set": (c_int, Handle, c_int, c_double),
    "decoder_open_memory": (c_int, Handle, c_char_p, c_size_t),
    "decoder_next": (c_int, Handle, c_void_p, c_void_p),
    "decoder_info": (c_int64, Handle, c_int),
    "decoder_metadata": (c_int, Handle, c_int, c_size_t, c_void_p, c_void_p),
    "decoder_message": (c_char_p, Handle),
    "encoder_new": (Handle,),
    "encoder_free": (None, Handle),
    "encoder_set": (c_int, Handle, c_int, c_double),
    "encoder_set_palette": (c_int, Handle, c_char_p, c_size_t),
    "encoder_set_pass_progress": (c_int, Handle, ProgressCallback, c_void_p),
    "encoder_add_metadata": (c_int, Handle, c_int, c_char_p, c_size_t),
    "encoder_open": (c_int, Handle, WriteCallback, c_void_p),
    "encoder_add": (c_int, Handle, c_char_p, c_uint32, c_uint32, c_int, c_size_t, c_int64),
    "encoder_finish": (c_int, Handle),
    "encoder_optimize": (c_int, Handle, c_char_p, c_size_t),
    "encoder_report": (c_double, Handle, c_int),
    "encoder_note": (c_char_p, Handle, c_size_t, c_void_p),
    "encoder_message": (c_char_p, Handle),
}


class Error(Exception):
    """`code` is one of CODES, or "other". `offset` is where in the input the fault is, if known.

    If nothing fits `max_bytes`, `smallest_bytes` and `notes` are those of the smallest result.
    """

    def __init__(self, message: str, code: str = "bad_option", offset: int | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.offset = offset
        self.smallest_bytes: int | None = None
        self.notes: list[Note] = []


def load() -> CDLL:
    suffix = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
    library = CDLL(str(Path(__file__).with_name(f"libgifsnug.{suffix}")))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, f"gifsnug_{name}")
        function.restype, function.argtypes = result, arguments
    return library


lib = load()


def version() -> str:
    return str(lib.gifsnug_version().decode())


def error_of(status: int, message: bytes, offset: float) -> Error:
    code = CODES[status - 1] if 1 <= status <= len(CODES) else "other"
    return Error(message.decode(errors="replace"), code, int(offset) if offset >= 0 else None)


def require_binary(file: object) -> None:
    if isinstance(file, io.TextIOBase):
        raise Error("the file must be open in binary mode")


def bytes_of(data: Data) -> bytes:
    """A path is read, and raises what open() does."""
    if isinstance(data, str | os.PathLike):
        return Path(data).read_bytes()
    require_binary(data)
    if hasattr(data, "read"):
        data = data.read()
    if isinstance(data, bytes | bytearray | memoryview):
        return bytes(data)
    raise Error(f"expected a GIF's bytes, path or binary file, not {type(data).__name__}")
