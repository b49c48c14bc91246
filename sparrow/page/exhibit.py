"""A table, figure or claim as HTML, with its anchor, caption, downloads and citation."""

import logging
import re
from base64 import b64encode
from html import escape
from io import BytesIO
from pathlib import Path

import pandas as pd
from markdown_it import MarkdownIt
from matplotlib.figure import Figure
from mdit_py_plugins.dollarmath import dollarmath_plugin

from sparrow import formats
from sparrow.page.citation import Page, bibtex
from sparrow.page.job import Job
from sparrow.stats.outcome import STEADY, Outcome

DPI = 150
OPEN_ROWS = 5  # longer evidence is folded

# Embedding a font in a PDF would report the font's own odd timestamps into the page.
logging.getLogger("fontTools").setLevel(logging.ERROR)

_MARKDOWN = (
    MarkdownIt()
    .enable("table")
    .use(dollarmath_plugin, renderer=lambda latex, options: rf"\({escape(latex)}\)")
)
prose, inline = _MARKDOWN.render, _MARKDOWN.renderInline


def for_site(html: str) -> str:
    """Links to sources, as JupyterLab needs them, lead to pages; and a verdict to its card."""
    html = re.sub(r"references\.bib#[\w-]+", "references.html", html)
    html = re.sub(r'(href="[./\w-]+)\.(?:ipynb|md)(?=[#"])', r"\1.html", html)
    return re.sub(r'(<a class="verdict [^>]*href=")#', r"\1../book/explorer.html#", html)


def download(job: Job, name: str, content: str | bytes, text: str) -> str:
    """Put a file on the site, and return a link to it."""
    if job.downloads is None:
        return ""
    Path(job.downloads, name).write_bytes(content.encode() if isinstance(content, str) else content)
    return f'<a href="../downloads/{name}">{text}</a>'


def badge(claim: dict) -> str:
    rebuilt = ' <em class="basis">on a reconstruction</em>' * (claim["basis"] == "reconstructed")
    rebuilt *= claim["verdict"] != "not available"
    return formats.html_cell(formats.Verdict(claim["verdict"], claim["id"], False)) + rebuilt


def footer(page: Page, anchor: str, links: list[str]) -> str:
    entries = escape(bibtex(page, anchor))
    cite = f"<details><summary>Cite this result</summary><pre>{entries}</pre></details>"
    return f'<div class="exhibit-tools"><a href="#{anchor}">Link</a> {" ".join(links)}{cite}</div>'


def folded(title: str, content: str) -> str:
    return f"<details><summary>{inline(title)}</summary>{content}</details>"


def table_html(page: Page, anchor: str, caption: str, table: pd.DataFrame, fold: bool) -> str:
    links = [
        download(page.job, f"{anchor}.csv", formats.to_csv(table), "CSV"),
        download(page.job, f"{anchor}.tex", formats.to_latex_pages(table), "LaTeX"),
    ]
    body = formats.to_html(table) if len(table) else "<p>None.</p>"
    if fold:
        body = folded(f"Show all {len(table)} rows", body)
    return _framed(anchor, _caption(caption) + body + footer(page, anchor, links))


def figure_html(page: Page, anchor: str, caption: str, figure: Figure, alt: str) -> str:
    job, links = page.job, []
    if job.downloads:
        _lay_out(figure)
        download(page.job, f"{anchor}.png", _saved(figure, "png"), "")
        links = [
            download(page.job, f"{anchor}.{k}", _saved(figure, k), k.upper())
            for k in ("svg", "pdf")
        ]
        width, height = (figure.get_size_inches() * DPI).astype(int)
        body = (
            f'<a href="../downloads/{anchor}.svg" title="Open at full size">'
            f'<img src="../downloads/{anchor}.png" loading="lazy" width="{width}" '
            f'height="{height}" alt="{escape(alt)}"></a>'
        )
    elif job.results:  # a command that wants only the numbers
        body = ""
    else:
        picture = b64encode(_saved(figure, "png")).decode()
        body = f'<img src="data:image/png;base64,{picture}" alt="{escape(alt)}">'
    return _framed(anchor, body + _caption(caption) + footer(page, anchor, links))


def claim_html(page: Page, claim: dict, outcome: Outcome, readings: dict[str, Outcome]) -> str:
    place = f" ({escape(claim['where'])})" if claim["where"] else ""
    notes = [evidence_text(outcome)]
    if claim["rests_on"]:
        notes.append(f"This rests on {claim['rests_on']}.")
    others = "".join(
        f"<p>{inline(title)}: {formats.html_cell(formats.Verdict(other.verdict))} "
        f"{inline(evidence_text(other))}</p>"
        for title, other in readings.items()
    )
    table = formats.to_html(outcome.evidence) if len(outcome.evidence) else ""
    if len(outcome.evidence) > OPEN_ROWS:
        table = folded(f"The evidence, in {len(outcome.evidence)} rows", table)
    return (
        f'<div class="exhibit claim" id="{claim["id"]}"><p><strong>{claim["speaker"]}</strong>'
        f"{place}: {inline(claim['published'])} {badge(claim)}</p>"
        f"{prose(' '.join(notes))}{table}{others}{footer(page, claim['id'], [])}</div>"
    )


def evidence_text(outcome: Outcome) -> str:
    sentences = [outcome.summary]
    if outcome.verdict != outcome.found:
        sentences.append(
            f"On these runs it {outcome.found}, but only {int(100 * (outcome.steadiness or 0))}% "
            f"of resamples of them give that verdict, and we ask for {STEADY:.0%}."
        )
    if outcome.on_paper == "holds":
        sentences.append("The paper's own table passes this test.")
    elif outcome.on_paper:
        sentences.append(f"On the paper's own table it {outcome.on_paper}.")
    return " ".join(sentences)


def _lay_out(figure: Figure) -> None:
    """Once for all formats. A figure that keeps its layout engine is drawn twice for each."""
    if engine := figure.get_layout_engine():
        figure.set_dpi(DPI)
        engine.execute(figure)
        figure.set_layout_engine(None)


def _saved(figure: Figure, kind: str) -> bytes:
    file = BytesIO()
    figure.savefig(file, format=kind, dpi=DPI)
    return file.getvalue()


def _caption(caption: str) -> str:
    return f'<p class="exhibit-caption">{inline(caption)}</p>'


def _framed(anchor: str, content: str) -> str:
    return f'<figure class="exhibit" id="{anchor}">{content}</figure>'
