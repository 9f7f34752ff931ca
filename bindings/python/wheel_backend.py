"""Builds the wheel, the sdist and the editable install (PEP 517 and 660), with CMake's help.

It needs nothing from a package index, so installing works offline. GIFSNUG_WHEEL_BUILD_DIR names a
folder in which the build is kept for next time, and CMAKE_ARGS has further options.
"""

import base64
import hashlib
import io
import locale
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
NEEDS = "it needs CMake, GCC or Clang, and Highway's headers: see bindings/python/README.md"
OPTIONS = {
    "CMAKE_BUILD_TYPE": "Release",
    "BUILD_SHARED_LIBS": "ON",
    "GIFSNUG_CORE_ONLY": "ON",
    "GIFSNUG_UNITY_BUILD": "ON",
    "GIFSNUG_INSTALL": "OFF",
    # The library then needs only the C and C++ runtimes.
    "GIFSNUG_HIGHWAY_HEADERS_ONLY": "ON",
}
# From ROOT, as are the two lists below.
PACKAGE = ["bindings/python/gifsnug/*.py", "bindings/python/gifsnug/py.typed"]
# Highway is compiled into the library.
LICENCES = ["LICENSE", "bindings/python/LICENSE.highway"]
BUILD_INPUTS = [
    "pyproject.toml",
    "bindings/python/wheel_backend.py",
    "bindings/python/README.md",
    "CMakeLists.txt",
    "cmake/**/*",
    "include/**/*",
    "src/**/*",
]
METADATA = """\
Metadata-Version: 2.4
Name: gifsnug
Version: {version}
Summary: Makes small GIFs from Pillow images and NumPy arrays, and shrinks GIFs
License-Expression: MIT AND Apache-2.0
{licences}
Requires-Python: >=3.10
Description-Content-Type: text/markdown

{readme}"""
WHEEL = "Wheel-Version: 1.0\nGenerator: gifsnug\nRoot-Is-Purelib: false\nTag: {tag}\n"


@dataclass(frozen=True)
class Target:
    """What differs between operating systems."""

    platform_tag: str
    library: str
    cmake_options: dict[str, str]


def this_target() -> Target:
    # Flags for one configuration leave the user's LDFLAGS in force. -s and -x strip symbols.
    link_flags = "CMAKE_SHARED_LINKER_FLAGS_RELEASE"
    if sys.platform == "darwin":
        # Python's own platform may be "universal2" and years older, which the library is not.
        # From macOS 11 on, pip knows only tags whose minor version is 0.
        major, minor = platform.mac_ver()[0].split(".")[:2]
        minor = minor if major == "10" else "0"
        options = {
            link_flags: "-Wl,-x",
            "CMAKE_OSX_ARCHITECTURES": platform.machine(),
            "CMAKE_OSX_DEPLOYMENT_TARGET": f"{major}.{minor}",
        }
        return Target(f"macosx_{major}_{minor}_{platform.machine()}", "libgifsnug.dylib", options)
    # On Linux this is never a manylinux tag. Only auditwheel gives one, after checking the library.
    tag = re.sub(r"[-.]", "_", sysconfig.get_platform())
    if sys.platform == "win32":
        # Python does not search PATH for MinGW's runtime libraries. CMake's default generator
        # would choose Microsoft's compiler, which cannot build gifsnug.
        options = {link_flags: "-s -static", "CMAKE_GENERATOR": "Ninja"}
        return Target(tag, "libgifsnug.dll", options)
    return Target(tag, "libgifsnug.so", {link_flags: "-s"})


def project_version() -> str:
    header = (ROOT / "include/gifsnug/version.h").read_text()
    (version,) = re.findall(r'GIFSNUG_VERSION_STRING "(.+)"', header)
    return str(version)


def metadata() -> bytes:
    licences = "\n".join(f"License-File: {name}" for name in LICENCES)
    readme = (HERE / "README.md").read_text(encoding="utf-8")
    return METADATA.format(version=project_version(), licences=licences, readme=readme).encode()


def files_matching(patterns: list[str]) -> list[Path]:
    return sorted(path for pattern in patterns for path in ROOT.glob(pattern) if path.is_file())


def build_library(target: Target) -> bytes:
    if not shutil.which("cmake"):
        raise SystemExit(f"gifsnug cannot find cmake; {NEEDS}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(os.environ.get("GIFSNUG_WHEEL_BUILD_DIR", scratch)).resolve()
        options = OPTIONS | target.cmake_options
        # To CMake, a DLL is of the second kind.
        for kind in "LIBRARY", "RUNTIME":
            options[f"CMAKE_{kind}_OUTPUT_DIRECTORY_RELEASE"] = folder.as_posix()
        configure = ["-S", str(ROOT), "-B", str(folder)]
        configure += [f"-D{name}={value}" for name, value in options.items()]
        configure += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        build = ["--build", str(folder), "--target", "gifsnug", "--config", "Release"]
        build += ["--parallel", jobs]
        for arguments in (configure, build):
            if subprocess.call(["cmake", *arguments]) != 0:
                raise SystemExit(f"the gifsnug library did not build; {NEEDS}")
        return (folder / target.library).read_bytes()


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def write_wheel(directory: str, target: Target, contents: dict[str, bytes]) -> str:
    """Adds the .dist-info folder to the contents, and returns the wheel's name."""
    stem = f"gifsnug-{project_version()}"
    # ctypes ties the package to no version of Python.
    tag = f"py3-none-{target.platform_tag}"
    info = f"{stem}.dist-info"
    files = contents | {f"{info}/licenses/{name}": (ROOT / name).read_bytes() for name in LICENCES}
    files |= {f"{info}/METADATA": metadata(), f"{info}/WHEEL": WHEEL.format(tag=tag).encode()}
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    name = f"{stem}-{tag}.whl"
    with zipfile.ZipFile(Path(directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    target = this_target()
    contents = {f"gifsnug/{path.name}": path.read_bytes() for path in files_matching(PACKAGE)}
    contents[f"gifsnug/{target.library}"] = build_library(target)
    return write_wheel(wheel_directory, target, contents)


def build_editable(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    """Puts the library beside the package's sources, and their folder on Python's path."""
    target = this_target()
    content = build_library(target)
    library = HERE / "gifsnug" / target.library
    # Writing into the old file would crash a process that has it loaded.
    library.unlink(missing_ok=True)
    library.write_bytes(content)
    # Every version of Python can read a .pth file in the locale's encoding.
    path_line = f"{HERE}\n".encode(locale.getpreferredencoding())
    return write_wheel(wheel_directory, target, {"gifsnug.pth": path_line})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    stem = f"gifsnug-{project_version()}"
    files = {"PKG-INFO": (metadata(), time.time())}
    for path in files_matching(PACKAGE + LICENCES + BUILD_INPUTS):
        files[path.relative_to(ROOT).as_posix()] = path.read_bytes(), path.stat().st_mtime
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as sdist:
        for name, (content, modified) in files.items():
            entry = tarfile.TarInfo(f"{stem}/{name}")
            entry.size, entry.mtime = len(content), int(modified)
            sdist.addfile(entry, io.BytesIO(content))
    return f"{stem}.tar.gz"
