"""Runs test files side by side, and ends with the line `N passed, N failed`. `make test` calls it."""
import argparse
import concurrent.futures
import os
import pathlib
import re
import subprocess
import sys
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
HANG_SECONDS = 600
SANITIZER_EXIT = 86  # tells a sanitizer's report from the tool's own failure


def preloads():
    """Python and the sqlite3 shell can load a sanitized extension only if the runtime came first. The C++
    runtime must be there by then too, or exceptions in GEOS miss the sanitizer's hook."""
    compiler = os.environ.get("CC", "cc").split()
    return " ".join(subprocess.check_output([*compiler, f"-print-file-name={name}"], text=True).strip()
                    for name in ("libasan.so", "libstdc++.so.6"))


def environment_for(source, options):
    environment = {name: text for name, text in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "VARIANT", "T")}
    environment.update(EHL_BUILD=options.build, EHL_VARIANT=options.variant,
                       CMOCKA_MESSAGE_OUTPUT="STDOUT", PYTHONDONTWRITEBYTECODE="1",
                       ASAN_OPTIONS=f"exitcode={SANITIZER_EXIT}:allocator_may_return_null=1",
                       UBSAN_OPTIONS=f"exitcode={SANITIZER_EXIT}:print_stacktrace=1",
                       TSAN_OPTIONS=f"exitcode={SANITIZER_EXIT}:halt_on_error=1")
    if source.suffix == ".py" and options.variant == "asan":
        environment["LD_PRELOAD"] = preloads()
        environment["ASAN_OPTIONS"] += ":detect_leaks=0"
    return environment


def count_unittest(output):
    ran = re.findall(r"^Ran (\d+) tests? in .*\n\n(.*)", output, re.M)
    total, verdict = ran[-1] if ran else (0, "")
    skipped = sum(map(int, re.findall(r"skipped=(\d+)", verdict)))
    failed = len(set(re.findall(r"^(?:FAIL|ERROR): (\S+ \S+)", output, re.M)))
    return max(int(total) - failed - skipped, 0), failed, skipped


def count_cmocka(output):
    started, passed = (len(re.findall(rf"\[ +{word} +\] ", output)) for word in ("RUN", "OK"))
    skipped = len(set(re.findall(r"\[  SKIPPED \] (\w+)$", output, re.M)))
    return passed, started - passed - skipped, skipped


def plan(source, build):
    """The command for a test file, and how to count (passed, failed, skipped) in its output."""
    if source.suffix == ".py":
        return [sys.executable, "-m", "unittest", ".".join(source.with_suffix("").parts)], count_unittest
    program = pathlib.Path(build) / source.with_suffix("")
    if source.name.startswith("fuzz_"):
        cases = sorted((source.parent / "cases" / source.stem[len("fuzz_"):]).glob("*"))
        return [program, *cases], lambda output: (1, 0, 0)
    return [program], count_cmocka


def run_file(source, options):
    command, count = plan(source, options.build)
    start = time.monotonic()
    try:
        done = subprocess.run(command, env=environment_for(source, options), stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=HANG_SECONDS)
        output, trouble = done.stdout, done.returncode and f"exit status {done.returncode}"
    except subprocess.TimeoutExpired as hang:
        output, trouble = hang.stdout or b"", f"still running after {HANG_SECONDS} s"
    text = output.decode(errors="replace")
    passed, failed, skipped = count(text)
    if not trouble and (failed or passed + skipped == 0):
        trouble = "a test failed" if failed else "it ran no test"
    report = f"{'FAIL' if trouble else 'ok  '} {source} ({time.monotonic() - start:.1f} s)"
    if trouble:
        report, failed = f"{report}: {trouble}\n{text}", max(failed, 1)
    return report, (passed, failed, skipped)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", default="build")
    parser.add_argument("--variant", default="release")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("sources", nargs="+", type=pathlib.Path)
    options = parser.parse_args()
    os.chdir(ROOT)
    counts = []
    with concurrent.futures.ThreadPoolExecutor(options.jobs) as pool:
        runs = [pool.submit(run_file, source, options) for source in options.sources]
        for finished in concurrent.futures.as_completed(runs):
            report, count = finished.result()
            print(report, flush=True)
            counts.append(count)
    passed, failed, skipped = map(sum, zip(*counts))
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
