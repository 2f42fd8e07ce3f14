"""Builds the wheel (PEP 517). It holds no Python C code, so make and the standard library are enough, and
pip needs to download nothing first.

Without pip, `backend.py FOLDER BUNDLE` packs what `make bundle` has gathered, and
`backend.py FOLDER LIBRARY...` packs the extension, with or without its builder."""
from __future__ import annotations

import base64
import hashlib
import os
import platform
import re
import subprocess
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
OLDEST_GLIBC_MINOR = 28


class UnsupportedOperation(Exception):
    """PEP 517's way to say that there is no source distribution."""


def make(*arguments: str) -> str:
    command = ["make", "--silent", "-C", str(ROOT), f"-j{os.cpu_count() or 1}", *arguments]
    return subprocess.check_output(command, text=True, env={**os.environ, "MAKEFLAGS": ""})


def platform_tag(content: dict[str, Path]) -> str:
    """Promises no more than the files keep: pip refuses the wheel where they would not load."""
    if "ehl.dll" in content:
        return "win_amd64"
    library, version = platform.libc_ver()
    if library == "glibc" and "libs/proj.db" in content:
        # The carried libraries need this system's C++ runtime too.
        return f"manylinux_2_{version.split('.')[1]}_{platform.machine()}"
    if library != "glibc" or "bin/ehl" in content:
        return f"linux_{platform.machine()}"
    versions = subprocess.check_output(["readelf", "-V", *content.values()], text=True)
    minor = max(OLDEST_GLIBC_MINOR, *map(int, re.findall(r"GLIBC_2\.(\d+)", versions)))
    return f"manylinux_2_{minor}_{platform.machine()}"


def gather(paths: list[Path]) -> dict[str, Path]:
    """Files, and all that is in folders, by their names in the package."""
    return {**{path.name: path for path in paths if not path.is_dir()},
            **{str(file.relative_to(path)): file
               for path in paths for file in path.rglob("*") if file.is_file()}}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def pack(folder: Path, paths: list[Path]) -> str:
    content = gather(paths)
    version, tag = make("version").strip(), "py3-none-" + platform_tag(content)
    info = f"ehl-{version}.dist-info"
    sources = {**gather([*HERE.glob("ehl/*.py"), HERE / "ehl/py.typed"]), **content}
    files = {f"ehl/{name}": file.read_bytes() for name, file in sorted(sources.items())}
    files.update({f"{info}/{name}": text.encode() for name, text in {
        "LICENSE": (ROOT / "LICENSE").read_text(),
        "METADATA": f"Metadata-Version: 2.1\nName: ehl\nVersion: {version}\nRequires-Python: >=3.8\n"
                    "License: MIT; any carried libraries are under the licences in ehl/licenses\n"
                    "Summary: Exact shortest paths among polygon obstacles, as an SQLite extension\n",
        "WHEEL": f"Wheel-Version: 1.0\nGenerator: ehl\nRoot-Is-Purelib: false\nTag: {tag}\n"}.items()})
    if "bin/ehl" in sources:
        files[f"{info}/entry_points.txt"] = b"[console_scripts]\nehl = ehl.__main__:main\n"
    record = "".join(record_line(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel_name = f"ehl-{version}-{tag}.whl"
    with zipfile.ZipFile(folder / wheel_name, "w") as wheel:
        for name, data in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = (0o100755 if name == "ehl/bin/ehl" else 0o100644) << 16
            wheel.writestr(member, data, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    missing = make("missing-headers").split()
    if missing:
        print(f"This package will query indexes but not build them, for want of {', '.join(missing)}.",
              file=sys.stderr)
    make("extension" if missing else "bundle", f"PYTHON={sys.executable}")
    return pack(Path(wheel_directory), [ROOT / ("build/lib/ehl.so" if missing else "build/bundle/wheel")])


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source is the git repository; install from its URL, or build a wheel")


if __name__ == "__main__":
    os.makedirs(sys.argv[1], exist_ok=True)
    print(os.path.join(sys.argv[1], pack(Path(sys.argv[1]), [Path(word) for word in sys.argv[2:]])))
