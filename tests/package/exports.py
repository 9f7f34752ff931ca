"""Fails unless the shared libraries export all that the headers mark, and nothing else.

Usage: exports.py INCLUDE_FOLDER LIBRARY...
"""
import re
import subprocess
import sys
from pathlib import Path

headers = "".join(path.read_text() for path in Path(sys.argv[1]).iterdir())
marked = set(re.findall(r"class GIFSNUG_API (\w+)", headers))
marked |= set(re.findall(r"(?m)^GIFSNUG_API [^(;]*?(\w+)\(", headers))

exported, strays = set(), []
for library in sys.argv[2:]:
    listing = ["nm", "--dynamic", "--defined-only", "--demangle", "--format=just-symbols", library]
    for symbol in subprocess.check_output(listing, text=True).splitlines():
        # A function, a class's table, or a class's direct member: nothing nested, nothing of std.
        match = re.fullmatch(
            r"(?:(?:typeinfo|typeinfo name|vtable) for )?(?:gifsnug::(?:io::|lz::)?)?"
            r"(\w+)(?:::~?\w+)?(?:\[abi:\w+\])?(?:\(.*\)(?: const)?)?",
            symbol,
        )
        if match and match[1] in marked:
            exported.add(match[1])
        else:
            strays.append(symbol)

problems = [f"exported but not public: {symbol}" for symbol in strays]
problems += [f"public but not exported: {name}" for name in sorted(marked - exported)]
if problems or not exported:
    sys.exit("\n".join(problems) or "no symbols were found")
