"""What a notebook calls to run its experiments and to show its tables, figures and claims."""

import inspect
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from textwrap import dedent
from typing import Any

import matplotlib
import pandas as pd
from IPython.display import HTML, Markdown, display
from matplotlib.figure import Figure

from sparrow import digests
from sparrow.algorithms import is_reconstructed
from sparrow.page import exhibit, provenance, tables
from sparrow.page.citation import Page
from sparrow.page.experiments import Experiments
from sparrow.page.job import current_job
from sparrow.pinned import COLUMNS, DETAILS, MEAN_KINDS, pinned_verdicts
from sparrow.plots.style import RC
from sparrow.runs.book_runs import stale_notice
from sparrow.runs.record import Record
from sparrow.stats.explanations import ROW, Explanation
from sparrow.stats.means import judge_means, slug
from sparrow.stats.outcome import Outcome

LEFT_OUT = "The parameters leave out runs that this needs."


class Chapter(Experiments):
    """`cite` is the paper's key in references.bib. A chapter about no one paper has none."""

    def __init__(
        self,
        name: str,
        namespace: dict[str, Any],
        *,
        settings: Mapping[str, Any],
        labels: Mapping[str, str] | None = None,
        cite: str | None = None,
    ) -> None:
        super().__init__(name, namespace, settings, labels or {})
        matplotlib.rcParams.update(RC)
        self.page = Page(f"notebooks/{name}", cite)
        self.verdicts: dict[str, dict[str, Any]] = {}  # by id
        self.tables: dict[str, pd.DataFrame] = {}
        self.replayed: set[str] = set()  # the tables that another CPU's rounding can move
        self._numbers: dict[str, list[str]] = {"Table": [], "Figure": []}
        self._anchors: set[str] = set()
        self._fold: list[str] | None = None
        # The top of the page is rewritten as the cells below it run.
        waiting = "<p><em>The summary appears here once every cell has run.</em></p>"
        self._top = display(HTML(provenance.notices(self) + waiting), display_id=True)

    def announce(self, stale: list[Record]) -> None:
        print(stale_notice(stale), file=sys.stderr, flush=True)
        self._show_at_top(provenance.notices(self))

    def has(self, *experiments: pd.DataFrame, whole: bool = True) -> bool:
        """Whether the parameters kept all these runs, or with `whole=False`, some of each."""
        kept = all(self.whole(runs) if whole else len(runs) for runs in experiments)
        if not kept:
            self._show(f"<p><em>Not shown. {LEFT_OUT}</em></p>")
        return kept

    def judge(self, published: pd.DataFrame, runs: pd.DataFrame, **reading: Any) -> pd.DataFrame:
        """`judge_means`, with each verdict entered in the chapter's record."""
        judged = judge_means(published, runs, **reading)
        self.verdicts |= {row["id"]: row for row in judged.to_dict("records")}
        return judged

    def explanations(self, name: str, caption: str, found: Sequence[Explanation]) -> None:
        """A table of mechanisms. Each that passes is credited with the means that it explains."""
        if len(found) > 1 and pd.concat([e.rows for e in found]).duplicated(ROW).any():
            raise ValueError("A column may have only one mechanism.")
        credit = {
            tuple(row[ROW]): row["experiment"]
            for explanation in found
            for _, row in explanation.rows.query("explains").iterrows()
        }
        for row in self.verdicts.values():
            if row["kind"] == "mean" and not row["agrees"]:
                row["explained_by"] = credit.get(tuple(row[key] for key in ROW), "")
        evidence = pd.DataFrame({explanation.title: explanation.evidence for explanation in found})
        self.table(name, caption, evidence.T.rename_axis("Mechanism"))

    def table(
        self,
        name: str,
        caption: str,
        table: pd.DataFrame,
        *,
        folded: bool = False,
        replayed: bool = False,
    ) -> None:
        """Set `replayed` if its numbers come from runs made on the spot, not from stored ones."""
        self._keep(name, table, replayed)
        anchor, caption = f"{self.name}-{name}", self._numbered("Table", name, caption)
        self._show(exhibit.table_html(self.page, anchor, caption, table, folded))

    def figure(self, name: str, caption: str, figure: Figure, *, alt: str) -> None:
        anchor, caption = f"{self.name}-{name}", self._numbered("Figure", name, caption)
        self._show(exhibit.figure_html(self.page, anchor, caption, figure, alt))

    def claim(self, name: str, statement: str, test: Outcome, *, where: str, **more: Any) -> None:
        """What the paper says. `where` is such as "Section 3.1", or "read off Table 4".

        `rests_on` names a guess behind the verdict. `readings` maps a title to the same test
        under another reading that the paper allows.
        """
        self._verdict("claim", "The paper claims", name, statement, test, where, **more)

    def hypothesis(self, name: str, statement: str, test: Outcome, **more: Any) -> None:
        """A conjecture of ours about causes, which keeps that label whether it holds or fails."""
        self._verdict("finding", "Our hypothesis", name, statement, test, **more)

    def measurement(self, name: str, statement: str, test: Outcome, **more: Any) -> None:
        """A statement of ours about what the runs show, which can fail too."""
        self._verdict("finding", "Our measurement", name, statement, test, **more)

    def say(self, markdown: str) -> None:
        """Prose with computed numbers in it."""
        self._show(f'<div class="said">{exhibit.prose(dedent(markdown))}</div>')

    def source(self, *functions: Callable) -> None:
        digests.check_loaded()
        code = "\n\n".join(dedent(inspect.getsource(inspect.unwrap(f))) for f in functions)
        names = ", ".join(f"<code>{function.__name__}</code>" for function in functions)
        title = f'<details class="source"><summary>Source of {names}</summary>'
        display(Markdown(f"{title}\n\n```python\n{code}```\n\n</details>"))

    @contextmanager
    def folded(self, title: str) -> Iterator[None]:
        """Everything shown in this block goes under one closed heading."""
        parts: list[str] = []
        self._fold = parts
        try:
            yield
        finally:
            self._fold = None
        self._show(f'<div class="tried">{exhibit.folded(title, "".join(parts))}</div>')

    def conclude(self, result: str = "", abstract: str = "", headlines: Sequence[str] = ()) -> None:
        """Close the chapter, and put its abstract and the claims named in `headlines` at the top.

        `result` is the chapter in one line, for the front page.
        """
        if self.thinned:
            skipped = pinned_verdicts(self.name).query("kind not in @MEAN_KINDS")
            for row in skipped.to_dict("records"):
                unjudged = {"verdict": "not available", "reproduced": LEFT_OUT}
                self.verdicts.setdefault(row["id"], row | unjudged)
        means = pd.DataFrame([v for v in self.verdicts.values() if v["kind"] in MEAN_KINDS])
        if len(means) and len(unseen := means[~means["id"].isin(self._anchors)]):
            caption = (
                "The remaining verdicts on means under other readings, so that each can be cited."
            )
            self.table("other-verdicts", caption, tables.by_experiment(unseen), folded=True)
        caption = "The experiments of this chapter. A cell that several share counts in each."
        self.table("experiments", caption, provenance.costs(self), folded=True)
        self.say(provenance.instructions(self))

        verdicts = pd.DataFrame(self.verdicts.values()).assign(paper=self.name)
        verdicts = verdicts.reindex(columns=COLUMNS + DETAILS)
        self._show(provenance.downloads(self, verdicts[COLUMNS]))
        ids = [slug(self.name, kind, name) for name in headlines for kind in ("claim", "finding")]
        chosen = [self.verdicts[key] for key in ids if key in self.verdicts]
        summary = provenance.summary(self, dedent(abstract), chosen, verdicts)
        self._show_at_top(provenance.notices(self) + summary)
        about = {"cite": self.page.citation, "result": result, "replayed": sorted(self.replayed)}
        provenance.save(self, about, verdicts, self.tables)
        self.close()

    def _verdict(
        self,
        kind: str,
        speaker: str,
        name: str,
        statement: str,
        test: Outcome,
        where: str = "",
        rests_on: str = "",
        readings: Mapping[str, Outcome] | None = None,
    ) -> None:
        runs, others = test.runs, dict(readings or {})
        if runs is not None and not self.whole(runs):
            test, others = Outcome("not available", LEFT_OUT), {}
        algorithms = [] if runs is None else runs["algorithm"].unique()
        rebuilt = rests_on or any(map(is_reconstructed, algorithms))
        also = [f"{title}: {other.verdict}." for title, other in others.items()]
        row = {
            "id": slug(self.name, kind, name),
            "kind": kind,
            "speaker": speaker,
            "published": statement,
            "reproduced": " ".join([exhibit.evidence_text(test), *also]),
            "verdict": test.verdict,
            "basis": "reconstructed" if rebuilt else "as published",
            "where": where,
            "rests_on": rests_on,
            "replayed": runs is not None and "replayed" in runs,
            "experiment": "" if runs is None else "; ".join(runs["experiment"].unique()),
        }
        self.verdicts[str(row["id"])] = row
        if len(test.evidence):
            self._keep(slug(kind, name), test.evidence, bool(row["replayed"]))
        self._show(exhibit.claim_html(self.page, row, test, others))

    def _keep(self, name: str, table: pd.DataFrame, replayed: bool) -> None:
        self.tables[name] = table
        self.replayed |= {name} if replayed else set()

    def _numbered(self, kind: str, name: str, caption: str) -> str:
        """The paper's own exhibits bring their numbers. Those that we add are A1, A2 and so on."""
        if re.match(r"\*\*(Table|Figure|Algorithm)", caption):
            return caption
        names = self._numbers[kind]
        names += [name] * (name not in names)
        return f"**{kind} {'A' * bool(self.page.citation)}{names.index(name) + 1}.** {caption}"

    def _show(self, html: str) -> None:
        self._anchors.update(re.findall(r' id="([^"]+)"', html))
        if self._fold is not None:
            self._fold.append(html)
        elif html:
            display(_output(html))

    def _show_at_top(self, html: str) -> None:
        if self._top:  # there is none outside a notebook
            self._top.update(_output(html))


def _output(html: str) -> HTML:
    return HTML(exhibit.for_site(html) if current_job().downloads else html)
