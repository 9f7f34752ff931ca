"""Prints how long a GIF plays. Usage: play_time.py PATH/TO/libgifsnug.so FILE.gif"""
import sys
from ctypes import CDLL, byref, c_char_p, c_int64, c_size_t, c_void_p
from pathlib import Path

OK, END = 0, -1
lib = CDLL(sys.argv[1])
lib.gifsnug_decoder_new.restype = c_void_p
lib.gifsnug_decoder_message.restype = c_char_p

gif = Path(sys.argv[2]).read_bytes()
decoder = c_void_p(lib.gifsnug_decoder_new())
lib.gifsnug_decoder_open_memory(decoder, gif, c_size_t(len(gif)))
rgba, duration = c_void_p(), c_int64()
durations: list[int] = []
while (status := lib.gifsnug_decoder_next(decoder, byref(rgba), byref(duration))) == OK:
    durations.append(duration.value)
message = lib.gifsnug_decoder_message(decoder).decode()
lib.gifsnug_decoder_free(decoder)
if status != END:
    sys.exit(message)
print(f"{len(durations)} frames, {sum(durations) / 1e6} s")
