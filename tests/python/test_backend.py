"""What the build backend chooses on systems that the tests do not run on."""

import sys
import unittest
from pathlib import Path
from unittest.mock import patch

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bindings/python"))
import wheel_backend


def target_on(system, python_platform, machine, release=""):
    with (patch("sys.platform", system), patch("platform.machine", lambda: machine),
          patch("sysconfig.get_platform", lambda: python_platform),
          patch("platform.mac_ver", lambda: (release, ("", "", ""), machine))):
        return wheel_backend.this_target()


class BackendTest(unittest.TestCase):
    def test_a_macos_tag_describes_the_library_and_not_python(self):
        for machine, release, tag, oldest in [
            ("arm64", "14.6.1", "macosx_14_0_arm64", "14.0"),
            ("x86_64", "10.15.7", "macosx_10_15_x86_64", "10.15"),
        ]:
            target = target_on("darwin", "macosx-10.9-universal2", machine, release)
            self.assertEqual((target.platform_tag, target.library), (tag, "libgifsnug.dylib"))
            self.assertEqual(target.cmake_options["CMAKE_OSX_DEPLOYMENT_TARGET"], oldest)
            self.assertEqual(target.cmake_options["CMAKE_OSX_ARCHITECTURES"], machine)

    def test_windows_gets_a_dll(self):
        target = target_on("win32", "win-amd64", "AMD64")
        self.assertEqual((target.platform_tag, target.library), ("win_amd64", "libgifsnug.dll"))


if __name__ == "__main__":
    unittest.main()
