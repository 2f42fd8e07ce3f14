"""Builds the wheel (PEP 517). It holds no Python C code, so make and the standard library are enough, and
pip needs to download nothing first. `python3 backend.py FOLDER` builds one without pip."""
import base64
import hashlib
import os
import pathlib
import subprocess
import sys
import sysconfig
import zipfile

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parents[1]


class UnsupportedOperation(Exception):
    """PEP 517's way to say that there is no source distribution."""


def make(*arguments: str) -> str:
    command = ["make", "--silent", "-C", str(ROOT), f"-j{os.cpu_count() or 1}", *arguments]
    return subprocess.check_output(command, text=True)


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    make("extension")
    version = make("version").strip()
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    info = f"ehl-{version}.dist-info"
    files = {
        "ehl/__init__.py": (HERE / "ehl/__init__.py").read_bytes(),
        "ehl/py.typed": b"",
        "ehl/ehl.so": (ROOT / "build/lib/ehl.so").read_bytes(),
        f"{info}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/METADATA": (
            f"Metadata-Version: 2.1\nName: ehl\nVersion: {version}\nLicense: MIT\nRequires-Python: >=3.8\n"
            "Summary: Exact shortest paths among polygon obstacles, as an SQLite extension\n").encode(),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: ehl\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
    }
    record = "".join(record_line(name, content) for name, content in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel_name = f"ehl-{version}-{tag}.whl"
    with zipfile.ZipFile(pathlib.Path(wheel_directory) / wheel_name, "w") as wheel:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.external_attr = 0o100644 << 16
            wheel.writestr(member, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source is the git repository; install from its URL, or build a wheel")


if __name__ == "__main__":
    print(os.path.join(sys.argv[1], build_wheel(sys.argv[1])))
