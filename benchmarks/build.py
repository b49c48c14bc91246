"""Seconds by the clock to build the site from the stored runs, beside another version.

    python benchmarks/build.py CHECKOUT_OR_REVISION [--passes 3]

The versions take turns, and each build goes to a new folder, so that it executes every notebook.
Unless a version has been built before, its first pass also compiles its functions.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from revision import ROOT, checkout_of


def build(checkout: Path) -> float:
    with TemporaryDirectory() as folder:
        settings = os.environ | {"PYTHONPATH": str(checkout), "SPARROW_CACHE": f"{folder}/cache"}
        command = [sys.executable, "-m", "sparrow", "book", "--out", f"{folder}/site"]
        began = time.monotonic()
        subprocess.run(command, cwd=checkout, env=settings, stdout=subprocess.DEVNULL, check=True)
        return time.monotonic() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", help="the path of another checkout, or a git revision")
    parser.add_argument("--passes", type=int, default=3)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        other = checkout_of(options.other, Path(folder))
        print("Seconds\n   other    this   ratio")
        for _ in range(options.passes):
            theirs, ours = build(other), build(ROOT)
            print(f"{theirs:8.0f}{ours:8.0f}{theirs / ours:8.2f}", flush=True)


if __name__ == "__main__":
    main()
