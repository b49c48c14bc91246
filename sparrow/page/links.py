"""A notebook links to source files. These functions lead its links to the site's pages."""

import re


def within_site(html: str) -> str:
    """Lead links to pages, and a verdict's link to its card in the explorer."""
    html = re.sub(r"references\.bib#[\w-]+", "references.html", html)
    html = re.sub(r'(href="[./\w-]+)\.(?:ipynb|md)(?=[#"])', r"\1.html", html)
    return re.sub(r'(<a class="verdict [^>]*href=")#', r"\1../book/explorer.html#", html)


def to_published(text: str, site: str | None) -> str:
    """Lead links into `book/`, whose sources JupyterLab shows raw, to the published site."""
    if site is None:
        return text
    text = re.sub(r"\.\./book/references\.bib#[\w-]+", "../book/references.md", text)
    return re.sub(r"\.\./book/([\w-]+)\.md", rf"{site}/book/\1.html", text)
