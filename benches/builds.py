#!/usr/bin/env python3
"""Times the builds of this checkout and of another, in turn.

    benches/builds.py OTHER_CHECKOUT [--rounds N] [ROW ...]

Each checkout is copied, and is built in a new folder with its crates already downloaded.
"""

import argparse
import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TESTS = ("test", "--no-run")

Seconds = dict[str, float]


def cargo(copy: Path, *arguments: str) -> float:
    environment = {**os.environ, "CARGO_TARGET_DIR": str(copy / "target")}
    start = time.perf_counter()
    subprocess.run(["cargo", *arguments, "--quiet"], cwd=copy, env=environment, check=True)
    return time.perf_counter() - start


def release(copy: Path) -> Seconds:
    return {"A cold release build": cargo(copy, "build", "--release")}


def tests(copy: Path) -> Seconds:
    cold = cargo(copy, *TESTS)
    # A comment alone would leave the compiler nothing to do again.
    routes = copy / "src/http/routes.rs"
    text, last = routes.read_text(), '("/healthz", get(health::live)),'
    if last not in text:
        raise SystemExit(f"{routes} has no route to add another to")
    routes.write_text(text.replace(last, f'{last} ("/added", get(async || "added")),'))
    return {"A cold build of the tests": cold, "The tests, after a new route": cargo(copy, *TESTS)}


ROWS: dict[str, Callable[[Path], Seconds]] = {"release": release, "tests": tests}


def in_copy(checkout: Path, measure: Callable[[Path], Seconds]) -> Seconds:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "chisini"
        shutil.copytree(checkout, copy, ignore=shutil.ignore_patterns("target", ".git"))
        cargo(copy, "fetch", "--locked")
        return measure(copy)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("other", type=Path, metavar="OTHER_CHECKOUT")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"by default {', '.join(ROWS)}")
    parser.add_argument("--rounds", type=int, default=1)
    options = parser.parse_intermixed_args()
    print("| Build | This, s | The other, s | Ratio |\n|---|--:|--:|--:|")
    for row in (options.rows or list(ROWS)) * options.rounds:
        ours, theirs = (in_copy(checkout, ROWS[row]) for checkout in (ROOT, options.other))
        for title, seconds in ours.items():
            other = theirs[title]
            print(f"| {title} | {seconds:.0f} | {other:.0f} | {seconds / other:.2f} |", flush=True)


if __name__ == "__main__":
    main()
