"""Makes small GIFs. All times are in milliseconds."""

from ._decoding import Frame, Frames, decode
from ._encoding import encode, optimize
from ._library import Error, version
from ._notes import Note
from ._options import Options, Progress
from ._result import Report, Result

__version__ = version()
__all__ = [
    "Error",
    "Frame",
    "Frames",
    "Note",
    "Options",
    "Progress",
    "Report",
    "Result",
    "decode",
    "encode",
    "optimize",
]
