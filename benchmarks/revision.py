"""CPU minutes to run the five papers afresh, beside another version of this project.

    python benchmarks/revision.py CHECKOUT_OR_REVISION [METHOD ...]

It times one run of every cell that both versions store, at full size, and counts it once for each
of the cell's runs. Each version has a process of its own. They take turns, a run at a time, so
that a busy machine slows both alike. `same` says whether their results agree to the last bit.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from tqdm import tqdm

from sparrow.runs import parquet
from sparrow.runs.cell import Cell

ROOT = Path(__file__).resolve().parents[1]
PAPERS = ["ssa", "ssa-acu", "issa", "msssa", "ihssa"]
DEAREST = 16


def run(cell: Cell) -> tuple[float, str]:
    """The seconds and a digest of one run, by whichever version this process imports."""
    replace(cell, iterations=2).search()  # to compile
    began = time.process_time()
    search = cell.search()
    seconds = time.process_time() - began
    outcome = np.r_[search.curve, search.solution, search.positions.ravel(), search.evaluations]
    return seconds, sha256(outcome.tobytes()).hexdigest()


def serve() -> None:
    if hasattr(os, "sched_setaffinity"):  # one core for both versions, as cores differ in load
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    for job in sys.stdin:
        print(json.dumps(run(Cell(**json.loads(job)))), flush=True)


def server(checkout: Path) -> subprocess.Popen:
    settings = os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
    command, pipe = [sys.executable, __file__, "--serve"], subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=settings)


def ask(version: subprocess.Popen, cell: Cell) -> tuple[float, str]:
    assert version.stdin and version.stdout
    print(json.dumps(cell.description()), file=version.stdin, flush=True)
    return json.loads(version.stdout.readline() or sys.exit(f"{cell} failed."))


def stored_cells(checkout: Path, paper: str) -> list[Cell]:
    files = sorted((checkout / "data" / "results").glob(f"{paper}.*parquet"))
    return [record.cell for path in files for record in parquet.read(path)]


def compare(other: Path, methods: list[str]) -> pd.DataFrame:
    """A row a cell."""
    jobs = []
    for paper in PAPERS:
        shared = {cell.key for cell in stored_cells(other, paper)}
        jobs += [(paper, cell) for cell in stored_cells(ROOT, paper) if cell.key in shared]
    jobs = [(paper, cell) for paper, cell in jobs if not methods or cell.algorithm in methods]
    if not jobs:
        sys.exit("The two versions store no runs of these methods in common.")
    rows = []
    with server(other) as theirs, server(ROOT) as ours:
        for paper, cell in tqdm(jobs, unit="cell", disable=None):
            (before, digest), (now, our_digest) = ask(theirs, cell), ask(ours, cell)
            work = f"{cell.algorithm} on {cell.problem.partition('/')[0]}, {cell.population}"
            minutes = before * cell.runs / 60, now * cell.runs / 60
            rows.append((paper, work, *minutes, digest == our_digest))
    return pd.DataFrame(rows, columns=["paper", "work", "other", "this", "same"])


def totals(cells: pd.DataFrame, by: str) -> pd.DataFrame:
    table = cells.groupby(by, sort=False).agg({"other": "sum", "this": "sum", "same": "all"})
    return table.assign(ratio=table["other"] / table["this"]).round(2)


def checkout_of(other: str, folder: Path) -> Path:
    if (Path(other) / "sparrow").is_dir():
        return Path(other).resolve()
    archive = subprocess.run(["git", "archive", other], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"{other} is neither a checkout of this project nor one of its revisions.")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    return folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", help="the path of another checkout, or a git revision")
    parser.add_argument("methods", nargs="*", help="such as ssa or clpso; by default all")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        cells = compare(checkout_of(options.other, Path(folder)), options.methods)
    print(totals(pd.concat([cells, cells.assign(paper="all")]), "paper"), end="\n\n")
    print(totals(cells, "work").nlargest(DEAREST, "other"))


if __name__ == "__main__":
    serve() if sys.argv[1:] == ["--serve"] else main()
