"""Gathers what the wheel and the npm package hold: the extension, the builder and the tool, with the
libraries that building from SQL needs and their licences.

Usage: bundle.py BUILD FOLDER

A process that holds two copies of PROJ or SQLite can crash. So the carried libraries keep their names and
come last in the search: one that the process or the system already has is used instead.
"""
from __future__ import annotations

import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

# Every Linux system is taken to have these, as the manylinux rules do.
EVERYWHERE = re.compile(r"(ld-linux.*|libc|libm|libdl|libpthread|libz|libgcc_s|libstdc\+\+)\.so")
# PROJ uses these only to download and read datum grids, and ehl does neither. They would bring along some
# thirty more libraries.
UNUSED = re.compile(r"libcurl|libtiff")
SYSTEM = [f"/usr/lib/{sysconfig.get_config_var('MULTIARCH')}", "/usr/lib64"]


def output(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def needed(file: Path) -> dict[str, Path]:
    """The libraries that it links directly, by name, but for those that are everywhere."""
    places = dict(re.findall(r"(\S+) => (/\S+)", output("ldd", file)))
    names = output("patchelf", "--print-needed", file).split()
    return {name: Path(places[name]).resolve() for name in names if not EVERYWHERE.match(name)}


def set_search_path(file: Path, bundle: Path) -> None:
    top = "$ORIGIN" + "/.." * (len(file.relative_to(bundle).parts) - 1)
    output("patchelf", "--set-rpath", ":".join([*SYSTEM, f"{top}/libs"]), file)


def copy_licence(file: Path, bundle: Path) -> None:
    """Debian's copyright file, the full texts that it refers to, and where the source is to be had."""
    package = output("dpkg-query", "--search", file).partition(": ")[0]
    name, source = output("dpkg-query", "--show", "--showformat",
                          "${Package}\n${source:Package} ${source:Version}", package).split("\n")
    text = Path("/usr/share/doc", name, "copyright").read_text()
    (bundle / "licenses" / name).write_text(f"From the distribution's source package {source}.\n\n{text}")
    for common in Path("/usr/share/common-licenses").iterdir():
        if re.search(re.escape(str(common)) + r"(?![-\w]|\.\d)", text):
            shutil.copyfile(common, bundle / "licenses" / common.name)


def cut_off(file: Path, name: str, library: Path) -> None:
    """Links `file` to functions that only return 0, which is how `library` reports that it cannot open
    a URL or a file."""
    offered = set(output("nm", "-D", "--defined-only", "-j", library).replace("@@", "@").split())
    wanted = output("nm", "-D", "--undefined-only", "-j", file).split()
    used = [symbol.partition("@") for symbol in wanted if symbol in offered]
    versions = {version: "".join(f"{function};" for function, _, its in used if its == version)
                for _, _, version in used if version}
    replacement = "ehl-without-" + name
    with tempfile.TemporaryDirectory() as scratch:
        source, script = Path(scratch, "none.c"), Path(scratch, "none.map")
        source.write_text("".join(f"void *{function}(void) {{ return 0; }}\n" for function, _, _ in used))
        script.write_text("".join(f"{its} {{ {names} }};" for its, names in versions.items()) or "{ *; };")
        output("cc", "-shared", "-fPIC", "-s", source, f"-Wl,-soname,{replacement},--version-script,{script}",
               "-o", file.with_name(replacement))
    output("patchelf", "--replace-needed", name, replacement, file)


def carry_libraries_of(file: Path, bundle: Path) -> None:
    for name, library in needed(file).items():
        copy = bundle / "libs" / name
        if UNUSED.match(name):
            cut_off(file, name, library)
        elif not copy.exists():
            shutil.copyfile(library, copy)
            copy_licence(library, bundle)
            carry_libraries_of(copy, bundle)


def carry(build: Path, bundle: Path, programs: list[Path]) -> None:
    (bundle / "libs").mkdir()
    (bundle / "licenses").mkdir()
    # PROJ is loaded at run time. This empty library links it, and so stands for that need.
    for file in [*programs, build / "gen/sonames/proj.so"]:
        carry_libraries_of(file, bundle)
    database = Path("/usr/share/proj/proj.db")
    shutil.copyfile(database, bundle / "libs/proj.db")
    copy_licence(database, bundle)
    for file in [*programs, *(bundle / "libs").glob("lib*")]:
        set_search_path(file, bundle)


def main(build: Path, bundle: Path) -> None:
    shutil.rmtree(bundle, ignore_errors=True)
    (bundle / "bin").mkdir(parents=True)
    files = {"lib/ehl.so": bundle / "ehl.so", "lib/ehl_builder.so": bundle / "ehl_builder.so",
             "bin/ehl": bundle / "bin/ehl"}
    for source, copy in files.items():
        output("strip", "--strip-unneeded", build / source, "-o", copy)
    if shutil.which("patchelf") and shutil.which("dpkg-query"):
        carry(build, bundle, list(files.values())[1:])
    else:
        print("Carrying PROJ takes patchelf and Debian's packages. "
              "This package will use the system's.", file=sys.stderr)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
