"""A citation gives a version and an id, so a version's verdicts never change."""

import pandas as pd
import pytest
from released import record

import sparrow

VERDICTS = pd.Series({"a": "holds", "b": "match"}).rename_axis("id")


def test_no_released_verdict_has_gone_or_changed_under_this_version():
    today = record.todays_verdicts()
    assert record.broken_promises(record.recorded(), today, sparrow.__version__) == []


def test_every_verdict_of_this_version_is_recorded():
    column = record.recorded().get(sparrow.__version__, pd.Series())
    unrecorded = record.todays_verdicts().index.difference(column.index[column != ""])
    assert unrecorded.empty, "run `make release`"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "verdicts.csv").write_text("id,0.1.0\na,holds\nb,match\n")
    return tmp_path / "verdicts.csv"


def test_a_changed_verdict_needs_a_new_version(path):
    changed = VERDICTS.replace("holds", "fails")
    with pytest.raises(SystemExit, match="a is 'fails', but version 0.1.0 gave it as 'holds'"):
        record.add(changed, "0.1.0", path)
    record.add(changed, "0.2.0", path)
    assert path.read_text() == "id,0.1.0,0.2.0\na,holds,fails\nb,match,match\n"


def test_a_new_id_needs_no_new_version(path):
    record.add(VERDICTS.reindex(["a", "b", "c"], fill_value="close"), "0.1.0", path)
    assert path.read_text() == "id,0.1.0\na,holds\nb,match\nc,close\n"


def test_no_version_may_drop_an_id(path):
    with pytest.raises(SystemExit, match="b has gone"):
        record.add(VERDICTS.drop("b"), "0.2.0", path)
