"""An index of the chapters' numbers, which Sphinx's search leaves out."""

import json
import re
from collections.abc import Mapping
from html import unescape
from pathlib import Path

import nbformat

_EXHIBIT = re.compile(r'<(?:figure class="exhibit"|details class="claim") id="([^"]+)">')
_TITLE = re.compile(r"<(p|span)\b[^>]*>(.*?)</\1>", re.DOTALL)  # a caption, or a claim
_NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?(?:e-?\d+)?")


def write_numbers(notebooks: Path, labels: Mapping[str, str], script: Path) -> None:
    places = []
    for paper, label in labels.items():
        cells = nbformat.read(notebooks / f"{paper}.ipynb", as_version=4).cells
        prose = [cell.source for cell in cells if cell.cell_type == "markdown"]
        outputs = [o.get("data", {}) for cell in cells for o in cell.get("outputs", [])]
        for output in outputs:
            before, *rest = _EXHIBIT.split(output.get("text/html", ""))
            prose.append(before)
            for anchor, html in zip(rest[::2], rest[1::2], strict=True):
                title = _text(_TITLE.findall(html)[0][1])
                places.append((f"{paper}.html#{anchor}", f"{label}: {title}", _numbers(html)))
        places.append((f"{paper}.html", f"{label}: the chapter's text", _numbers(" ".join(prose))))
    script.write_text(f"const NUMBERS = {json.dumps(places)};\n", encoding="utf-8")


def _text(html: str) -> str:
    return " ".join(unescape(re.sub(r"<[^>]+>|\\[()]", " ", html)).split())


def _numbers(html: str) -> str:
    shown = _text(re.sub(r'(?s)<details class="exhibit-tools">.*?</details>', "", html))
    return " ".join(sorted({n.replace(",", "") for n in _NUMBER.findall(shown) if len(n) > 2}))
