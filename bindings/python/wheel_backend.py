"""Builds the wheel for pip (PEP 517): CMake makes the library, and it is zipped with the package.

It needs nothing from a package index, so installing works offline. GIFSNUG_WHEEL_BUILD_DIR names a
folder in which the build is kept for next time, and CMAKE_ARGS has further options.
"""

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
NEEDS = "on Debian, install: g++ make cmake libhwy-dev libstb-dev"
OPTIONS = {
    "CMAKE_BUILD_TYPE": "Release",
    "BUILD_SHARED_LIBS": "ON",
    "GIFSNUG_CORE_ONLY": "ON",
    "GIFSNUG_UNITY_BUILD": "ON",
    "GIFSNUG_INSTALL": "OFF",
    # The library then needs only the C and C++ runtimes.
    "GIFSNUG_HIGHWAY_HEADERS_ONLY": "ON",
    "CMAKE_SHARED_LINKER_FLAGS": "-s",
}
# Of what is compiled into the library, where Debian keeps them.
NOTICES = {
    "highway": "/usr/share/doc/libhwy-dev/copyright",
    "stb": "/usr/share/doc/libstb-dev/copyright",
    "Apache-2.0": "/usr/share/common-licenses/Apache-2.0",
}
METADATA = """\
Metadata-Version: 2.1
Name: gifsnug
Version: {version}
Summary: Makes small GIFs from Pillow images and NumPy arrays, and shrinks GIFs
License: MIT
Requires-Python: >=3.10
Description-Content-Type: text/markdown

{readme}"""
WHEEL = "Wheel-Version: 1.0\nGenerator: gifsnug\nRoot-Is-Purelib: false\nTag: {tag}\n"


def project_version() -> str:
    header = (ROOT / "include/gifsnug/version.h").read_text()
    (version,) = re.findall(r'GIFSNUG_VERSION_STRING "(.+)"', header)
    return str(version)


def build_library() -> bytes:
    if not shutil.which("cmake"):
        raise SystemExit(f"gifsnug is built with CMake, which is missing; {NEEDS}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = os.environ.get("GIFSNUG_WHEEL_BUILD_DIR", scratch)
        configure = ["-S", str(ROOT), "-B", folder, *(f"-D{k}={v}" for k, v in OPTIONS.items())]
        configure += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        build = ["--build", folder, "--target", "gifsnug", "--parallel", str(os.cpu_count() or 1)]
        for arguments in (configure, build):
            if subprocess.call(["cmake", *arguments]) != 0:
                raise SystemExit(f"the gifsnug library did not build; {NEEDS}")
        return Path(folder, "src", "libgifsnug.so").read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    version = project_version()
    # ctypes ties the package to no version of Python.
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"gifsnug-{version}.dist-info"
    readme = (HERE / "README.md").read_text(encoding="utf-8")
    modules = sorted(HERE.glob("gifsnug/*.py"))
    files = {f"gifsnug/{path.name}": path.read_bytes() for path in modules}
    files |= {
        "gifsnug/py.typed": b"",
        "gifsnug/libgifsnug.so": build_library(),
        f"{info}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/METADATA": METADATA.format(version=version, readme=readme).encode(),
        f"{info}/WHEEL": WHEEL.format(tag=tag).encode(),
    }
    for title, notice in NOTICES.items():
        if os.path.exists(notice):
            files[f"{info}/LICENSE.{title}"] = Path(notice).read_bytes()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    name = f"gifsnug-{version}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name
