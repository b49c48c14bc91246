"""The tags in a page's head that reference managers and link previews read."""

import re
from html import escape, unescape
from textwrap import shorten

from sparrow.page.citation import AUTHOR, TITLE, YEAR

LONGEST_SUMMARY = 300


def head_tags(page: str, title: str, body: str, site: str | None, doi: str | None) -> str:
    """Make `citation_*` and Open Graph tags. Addresses are given only if the `site` is known."""
    address = f"{site}/{page}.html" if site else None
    figure = re.search(r'<img src="\.\./([^"]+)"', body)
    citation = {
        "title": _text(title),
        "book_title": None if page == "book/index" else TITLE,
        "author": AUTHOR,
        "publication_date": str(YEAR),
        "doi": doi,
        "public_url": address,
    }
    preview = {
        "type": "article",
        "site_name": TITLE,
        "title": _text(title),
        "description": _first_paragraph(body),
        "url": address,
        "image": f"{site}/{figure[1]}" if site and figure else None,
    }
    tags = [(f'name="citation_{key}"', value) for key, value in citation.items()]
    tags += [(f'property="og:{key}"', value) for key, value in preview.items()]
    return "".join(f'<meta {key} content="{escape(value)}">\n' for key, value in tags if value)


def _first_paragraph(body: str) -> str:
    """Find the page's opening words, passing over a notebook's quoted note to Binder's readers."""
    unquoted = re.sub(r"(?s)<blockquote>.*?</blockquote>", "", body)
    paragraph = re.search(r"(?s)<p>(.*?)</p>", unquoted)
    return shorten(_text(paragraph[1]), LONGEST_SUMMARY, placeholder=" …") if paragraph else ""


def _text(html: str) -> str:
    return unescape(re.sub(r"<[^>]+>", "", html))
