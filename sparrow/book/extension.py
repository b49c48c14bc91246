"""The book's Sphinx extension, which `_config.yml` names."""

import re
from pathlib import Path
from typing import Any

import yaml
from docutils import nodes
from sphinx.application import Sphinx

from sparrow.book.tags import head_tags
from sparrow.errors import SparrowError


def setup(app: Sphinx) -> dict[str, bool]:
    if not Path(app.srcdir, ".sparrow-site").exists():
        _build_properly(Path(app.outdir))
    app.connect("doctree-resolved", _fold_record)
    app.connect("html-page-context", _keep_anchors)
    app.connect("html-page-context", _add_tags)
    app.connect("html-page-context", _mend_scripts, priority=900)
    return {"parallel_read_safe": True}


def _build_properly(out: Path) -> None:
    """`jupyter-book build .` would render notebooks that have no outputs, so we take over."""
    from sparrow.book.site import build_site

    if out.name != "html":
        raise SystemExit("Build the site with `make book`, or the PDF with `sparrow book --pdf`.")
    print("Building the book as `make book` does.")
    try:
        build_site(out)
    except SparrowError as error:
        raise SystemExit(f"sparrow: {error}") from error
    print(f"The book is in {out / 'index.html'}")
    raise SystemExit(0)


def _fold_record(app: Sphinx, tree: nodes.document, page: str) -> None:
    """Close each part of a chapter's record under its heading."""
    for section in list(tree.findall(nodes.section)):
        if "the-record" in section.parent.get("ids", []):
            section.insert(0, nodes.raw("", '<details class="record"><summary>', format="html"))
            section.insert(2, nodes.raw("", "</summary>", format="html"))
            section.append(nodes.raw("", "</details>", format="html"))


def _keep_anchors(app: Sphinx, page: str, template: str, context: dict, tree: Any) -> None:
    """Put each released anchor that `book/moved/PAGE.yml` lists inside its successor."""
    path = Path(app.srcdir, "book", "moved", f"{Path(page).name}.yml")
    if not path.exists():
        return
    for old, new in yaml.safe_load(path.read_bytes()).items():
        successor = rf'<\w+[^<>]* id="{re.escape(new)}"[^<>]*>'
        span = rf'\g<0><span id="{old}"></span>'
        context["body"] = re.sub(successor, span, context["body"], count=1)


def _add_tags(app: Sphinx, page: str, template: str, context: dict, tree: Any) -> None:
    """Tag each page for citing, unless it is built as a trial or from edited code."""
    if tree is not None and (book := context.get("citable")):
        context["metatags"] += head_tags(page, context["title"], context["body"], **book)


def _mend_scripts(app: Sphinx, page: str, template: str, context: dict, tree: Any) -> None:
    """The book does not use Thebe, whose script jupyter-book declares twice, which is an error."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename}{s.attributes}".lower()]
    if page == "search":
        for script in ("../downloads/numbers.js", "search-numbers.js"):
            app.add_js_file(script, loading_method="defer")
