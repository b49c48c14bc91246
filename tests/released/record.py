"""Record this version's verdicts, as a column of verdicts.csv. `make release` runs it."""

import sys
from pathlib import Path

import pandas as pd

import sparrow

RECORD = Path(__file__).with_name("verdicts.csv")


def recorded(path=RECORD):
    """Return a row for each id and a column for each version, blank where it had no such id."""
    return pd.read_csv(path, index_col="id", na_filter=False)


def broken_promises(record, verdicts, version):
    """List the ids that have gone since any release, or changed under this version's number."""
    faults = [f"{name} has gone" for name in record.index.difference(verdicts.index)]
    for name, released in record.get(version, {}).items():
        if released and name in verdicts and verdicts[name] != released:
            faults.append(
                f"{name} is {verdicts[name]!r}, but version {version} gave it as {released!r}: "
                "raise the version"
            )
    return faults


def add(verdicts, version, path=RECORD):
    """Record the verdicts under this version, unless that would rewrite a release."""
    record = recorded(path)
    if faults := broken_promises(record, verdicts, version):
        sys.exit("\n".join(faults))
    record = record.reindex(verdicts.index).assign(**{version: verdicts})
    record.sort_index().to_csv(path, lineterminator="\n")


def todays_verdicts():
    return sparrow.verdicts().set_index("id")["verdict"]


if __name__ == "__main__":
    add(todays_verdicts(), sparrow.__version__)
