"""The site that `make book` leaves: its links and anchors, and how it behaves in a browser."""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from pybtex.database import parse_string
from pypdf import PdfReader
from support import SITE

import sparrow
from sparrow.book.pdf import PDF
from sparrow.paths import ROOT, chapters
from sparrow.runs.book_runs import BookRuns

PAGES = [f"notebooks/{paper}.html" for paper in chapters()] + sorted(
    f"book/{page.stem}.html" for page in (ROOT / "book").glob("*.md")
)

pytestmark = pytest.mark.skipif(not SITE.exists(), reason="no site yet: run `make book` first")


@cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors(path):
    return Counter(element["id"] for element in parsed(path).select("[id]"))


@pytest.mark.parametrize("page", PAGES)
def test_no_link_is_dead(page):
    path, dead = SITE / page, []
    for element in parsed(path).select("a[href], img[src]"):
        link = urlsplit(element.get("href") or element["src"])
        if not link.scheme:
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            if not target.exists() or (link.fragment and link.fragment not in anchors(target)):
                dead.append(link.geturl())
    assert dead == []


def test_every_verdict_has_one_anchor():
    for paper, verdicts in sparrow.verdicts().groupby("paper"):
        found = anchors(SITE / f"notebooks/{paper}.html")
        assert [name for name in verdicts["id"] if found[name] != 1] == []


@pytest.mark.parametrize("paper", chapters())
def test_every_exhibit_can_be_read_downloaded_and_cited(paper):
    article = parsed(SITE / f"notebooks/{paper}.html").select_one("article")
    assert (
        "parameters leave out" not in article.text and "not the book's results" not in article.text
    )
    exhibits = article.select("figure.exhibit")
    assert len(exhibits) > 2
    for exhibit in exhibits:
        offered = {link.text for link in exhibit.select(".exhibit-tools a")}
        assert offered == {"Link", *(["SVG", "PDF"] if exhibit.img else ["CSV", "LaTeX"])}
        assert re.match(r"(Table|Figure) A?\d", exhibit.select_one(".exhibit-caption").text)
        assert not exhibit.img or (exhibit.img["alt"] and exhibit.img["loading"] == "lazy")
        assert (
            f"Version {sparrow.__version__}, notebooks/{paper}.html\\#{exhibit['id']}}}"
            in exhibit.pre.text
        )


@pytest.mark.parametrize("page", PAGES)
def test_a_page_has_tags_for_citing_and_no_empty_column_header(page):
    soup = parsed(SITE / page)
    assert soup.select("meta[name=citation_title]") and soup.select("meta[property='og:title']")
    empty = [th for th in soup.select("article thead th") if not th.text.strip()]
    assert [th.find_parent(id=True)["id"] for th in empty] == []


@pytest.mark.parametrize("paper", chapters()[:5])
def test_a_papers_exhibits_stand_open_and_in_its_order(paper):
    article = parsed(SITE / f"notebooks/{paper}.html").select_one("article")
    listed = [link["href"][1:] for link in article.select(".paper-contents a")]
    assert listed and not any(article.find(id=name).find_parent("details") for name in listed)
    places = [element["id"] for element in article.select("[id]")]
    for kind in ("table", "figure"):
        found = [places.index(name) for name in listed if f"-{kind}-" in name]
        assert found == sorted(found)


def test_every_released_anchor_is_still_there():
    released = (Path(__file__).parent / "released" / "anchors.txt").read_text().split()
    cited = (address.split("#") for address in released)
    assert [anchor for page, anchor in cited if anchor not in anchors(SITE / page)] == []


def test_pages_are_light_and_downloads_are_fit_for_use():
    assert [page for page in PAGES if (SITE / page).stat().st_size > 700_000] == []
    assert [path.name for path in SITE.glob(".*") if path.is_dir()] == []
    tables = list(SITE.glob("downloads/*.tex"))
    assert tables and all("Source: " in path.read_text(encoding="utf-8") for path in tables)
    figures = list(SITE.glob("downloads/*.pdf"))
    assert figures and not any(b"/Type3" in path.read_bytes() for path in figures)
    for paper in chapters():
        offered, source = (
            folder / f"notebooks/{paper}.ipynb" for folder in (SITE / "_sources", ROOT)
        )
        assert offered.read_bytes() == source.read_bytes()


@pytest.mark.skipif(not (SITE / PDF).exists(), reason="the site was built without --pdf")
def test_the_pdf_has_every_chapter_with_its_tables_open():
    assert parsed(SITE / "book/index.html").select(f"a[href$='{PDF}']")
    book = PdfReader(SITE / PDF)
    titles = [entry.title for entry in book.outline if not isinstance(entry, list)]
    assert len(titles) == len(PAGES) + 1  # a cover and the records, but no explorer
    assert titles[-1] == "The records"
    text = "".join(page.extract_text() for page in book.pages)
    assert "Schwefel 2.22" in text and "chapter.show_findings" not in text
    assert b"file://" not in (SITE / PDF).read_bytes()


@pytest.fixture
def tab(browser):
    """A phone in dark mode, offline. A script's error, or a request to a server, fails the test."""
    phone = {"viewport": {"width": 390, "height": 800}, "color_scheme": "dark", "offline": True}
    context = browser.new_context(base_url=f"{SITE.as_uri()}/", **phone)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on(
        "request", lambda request: request.url.startswith("http") and faults.append(request.url)
    )
    yield page
    context.close()
    assert faults == []


@pytest.mark.parametrize("page", PAGES)
def test_maths_renders_and_nothing_overflows(tab, page):
    tab.goto(page)
    tab.evaluate("window.MathJax?.startup?.promise")
    expect(tab.locator(".math:not(:has(mjx-container)), mjx-merror")).to_have_count(0)
    tab.locator("details:has(.table-box)").evaluate_all("all => all.forEach(e => e.open = true)")
    spilling = """all => all.filter(e => e.scrollWidth > e.clientWidth + 1)
        .map(e => `${e.closest("[id]").id}: ${e.scrollWidth}`)"""
    for width in (390, 1280):
        tab.set_viewport_size({"width": width, "height": 800})
        tab.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=3000)
        assert tab.locator("article.bd-article").evaluate("e => e.scrollWidth <= e.clientWidth + 1")
        assert tab.locator(".table-box th").evaluate_all(spilling) == []
    assert tab.locator(".table-box").evaluate_all(spilling) == []


def test_a_link_into_the_record_opens_it(tab):
    tab.goto("notebooks/issa.html")
    expect(tab.locator("#issa-gains")).to_be_hidden()
    for anchor in ("issa-gain-summary", "issa-finding-noise-floor"):
        tab.goto(f"notebooks/issa.html#{anchor}")
    expect(tab.locator("#issa-gains")).to_be_visible()
    expect(tab.locator("#issa-finding-noise-floor table")).to_be_visible()


def test_one_switch_shows_the_code(tab):
    tab.goto("notebooks/issa.html")
    expect(tab.locator(".cell_input:visible")).to_have_count(0)
    tab.get_by_label("Show the code").check()
    expect(tab.locator(".cell_input").first).to_be_visible()


def test_the_phone_menu_leads_to_a_chapter(tab):
    tab.goto("book/index.html")
    tab.locator("button.primary-toggle:visible").click()
    tab.locator("a.reference:visible", has_text="Errata and open readings").click()
    expect(tab.locator("article h1")).to_contain_text("Errata")


@pytest.mark.parametrize(
    ("query", "page"),
    [("Butterworth", "issa"), ("5891.5859", "msssa"), ("1.7881", "msssa")]
    + [("center bias", "glossary"), ("centre bias", "glossary")],
)
def test_search_finds_words_and_numbers(tab, query, page):
    tab.goto(f"search.html?q={query}")
    expect(tab.locator(f"#search-results a[href*='/{page}.html']").first).to_be_visible()


def test_a_verdict_is_cited_in_two_clicks(tab):
    name = "ssa-acu-table-1-f7-ssa-acu"
    row = sparrow.verdicts().set_index("id").loc[name]
    tab.goto(f"notebooks/ssa-acu.html#{name}")
    tab.locator(f"#{name}").click()
    tab.get_by_role("button", name="Copy citation").click()
    expect(tab.get_by_role("button", name="Copied")).to_be_visible()
    expect(tab.locator("#card circle")).to_have_count(51)
    entries = parse_string(tab.locator("#card pre").first.text_content(), "bibtex").entries
    note = entries[f"sparrow-companion:{name}"].fields["note"]
    numbers = re.search(r"published mean (\S+), reproduced (\S+)\. .*Verdict: ([a-z ]+)", note)
    assert float(numbers[1]) == row["published"] and numbers[3] == row["verdict"]
    assert float(numbers[2]) == pytest.approx(row["reproduced"], rel=1e-4) and "hong2024" in entries


def test_the_explorer_filters_and_offers_runs_with_their_seeds(tab):
    tab.goto("book/explorer.html")
    chosen = {"paper": "SSA", "function": "F5", "algorithm": "GWO", "verdict": "match"}
    for name, value in chosen.items():
        tab.locator(f"select[name={name}]").select_option(value)
    expect(tab.locator("#found li")).to_have_count(1)
    tab.locator("#found li a").first.click()
    with tab.expect_download() as download:
        tab.get_by_role("link", name="runs as CSV, with their seeds").click()
    runs = pd.read_csv(download.value.path(), dtype=str)
    (cell,) = [
        cell
        for cell in BookRuns("ssa").experiments["main"]
        if (cell.algorithm, cell.problem) == ("gwo", "classical/rosenbrock")
    ]
    assert list(map(float, runs["value"])) == list(BookRuns("ssa").records[cell.key].value)
    assert np.random.default_rng([int(runs["seed"][3]), 3]).random() == cell.rng_of(3).random()

    tab.reload()
    tab.locator("#filters").evaluate("form => form.reset()")
    tab.locator("input[name=text]").fill("5891.5859")
    expect(tab.locator("#found li").first).to_contain_text("MSSSA")


def test_the_explorer_puts_the_plain_reproduction_first_and_names_other_readings(tab):
    tab.goto("book/explorer.html")
    tab.locator("input[name=text]").fill("ssa-acu f7")
    tab.locator("select[name=algorithm]").select_option("SSA-ACU")
    expect(tab.locator("#found li").first).to_contain_text("The plain reproduction")
    titles = tab.locator("#found li a").all_text_contents()
    assert len(set(titles)) == len(titles) > 1
    tab.goto("book/explorer.html#ssa-acu-table-1-curve-mean-f7-ssa-acu")
    expect(tab.locator("#card pre").first).to_contain_text("Not the plain reproduction")


def test_printing_opens_every_table(tab):
    tab.goto("notebooks/issa.html")
    tab.emulate_media(media="print")
    tab.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(tab.locator("#issa-unexplained tbody tr").last).to_be_visible()
