// Filters the book's results, and shows the one named in the address as a card.
const explorer = (() => {
  const PAGE = 50;
  const KINDS = {
    mean: "Published mean", claim: "Paper's claim", finding: "Our finding",
    experiment: "Mean under another reading", result: "Reference result",
  };
  const MEANINGS = {
    match: "The published mean lies in our 99% interval.",
    close: "The published mean lies outside our interval, but the two errors are near each other.",
    inconclusive: "The published mean lies in our interval only because a few stray runs widen it.",
    "ours better": "Our error is clearly the smaller.",
    "ours worse": "Our error is clearly the larger.",
    "not available": "Our copy of the paper lacks this number.",
  };
  const form = document.getElementById("filters"), card = document.getElementById("card");
  const rows = RESULTS.rows, cells = {}, requested = new Set();
  const chapter = (row) => RESULTS.chapters[row.paper].label;
  const plain = (text) => String(text).replace(/[$`*]/g, "");
  const brief = (x, digits = 6) => String(Number(x.toPrecision(digits)));
  let shown = PAGE;

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children.filter((child) => child || child === 0));
    return made;
  }
  const wording = (row) => row.wording ?? row.verdict;
  const badge = (row) =>
    row.verdict && element("span", { className: `verdict ${row.verdict.replaceAll(" ", "-")}` }, wording(row));
  const subject = (row) => row.cell
    ? [`${row.algorithm} on ${row.function}`, `d = ${row.dim}`, row.reading].filter(Boolean).map(plain).join(", ")
    : plain(row.published);
  const reading = (row) => ({ mean: "The plain reproduction", experiment: "Not the plain reproduction" })[row.kind];

  // The list

  const FIELDS = {
    paper: chapter, kind: (row) => KINDS[row.kind], function: (row) => row.function?.replace(/^f(?=\d)/, "F"),
    algorithm: (row) => row.algorithm, verdict: wording,
  };
  const normal = (text) => text.toLowerCase().replace(/,(?=\d{3})/g, "").replace(/e\+?(-?)0*(?=\d)/g, "e$1");

  function matches(row, words) {
    row.text ??= normal([
      row.id, chapter(row), subject(row), row.problem, row.where, wording(row), row.printed, row.best,
      row.std, row.ours, row.published, row.reproduced, row.experiment,
    ].join(" "));
    // A claim has no one function or algorithm, so it is found by those that it names.
    const named = row.cell ? [] : row.published.toUpperCase().split(/[^\w-]+/);
    const chosen = Object.entries(FIELDS).every(([name, of]) => {
      const wanted = form.elements[name].value;
      return ["", of(row)].includes(wanted) || (!of(row) && named.includes(wanted.toUpperCase()));
    });
    // "f1" must not find f10.
    return chosen && words.every((word) =>
      /^f\d+$/.test(word) ? new RegExp(`\\b${word}\\b`).test(row.text) : row.text.includes(word));
  }

  function list() {
    const words = normal(form.elements.text.value).split(/\s+/).filter(Boolean);
    const found = rows.filter((row) => matches(row, words));
    document.getElementById("count").textContent = `${found.length} of ${rows.length} results`;
    document.getElementById("found").replaceChildren(...found.slice(0, shown).map((row) => {
      const place = [chapter(row), row.where, reading(row)];
      const values = row.cell && `${row.printed ? `published ${row.shown}, ` : ""}ours ${row.ours}`;
      return element("li", {}, element("a", { href: `#${row.id}` }, subject(row)), " ", badge(row),
        element("small", {}, [...place, values].filter(Boolean).join(" · ")));
    }));
    document.getElementById("more").hidden = found.length <= shown;
  }

  // The card

  function plot(row, cell) {
    const runs = cell[row.measure].filter(Number.isFinite);
    const marks = [row.published, row.reproduced, row.low, row.high].map((value) => value - row.offset);
    const all = [...runs, ...marks].filter(Number.isFinite), positive = all.filter((error) => error > 0);
    if (!runs.length) return element("p", {}, "None of our runs ended with a finite value.");
    const least = Math.min(...positive), log = Math.max(...positive) > 100 * least;
    const floor = Math.log10(least) - 0.1 * Math.log10(Math.max(...positive) / least);
    const height = (error) => (log ? (error > 0 ? Math.log10(error) : floor) : error);
    const low = Math.min(...all.map(height)), high = Math.max(...all.map(height));
    const x = (error) => (high > low ? 35 + (330 * (height(error) - low)) / (high - low) : 200);
    const [theirs, ours, from, to] = marks.map((error) => (Number.isFinite(error) ? x(error) : NaN));
    const line = (at, kind, y, text) => Number.isNaN(at) ? "" :
      `<path class="${kind}" d="M${at} 18V74"/><text class="${kind}" x="${at}" y="${y}">${text}</text>`;
    const ticks = (high > low ? [0, 0.5, 1] : [0.5]).map((share) => {
      const at = low + share * (high - low), error = log ? (at === floor ? 0 : 10 ** at) : at;
      const text = error && (log || Math.abs(error) < 1e-3 || error > 1e5) ? error.toExponential(1) : brief(error, 4);
      return `<path d="M${35 + 330 * share} 94v4"/><text x="${35 + 330 * share}" y="110">${text}</text>`;
    });
    const dots = runs.map((error, run) => `<circle cx="${x(error)}" cy="${28 + ((run * 7) % 19) * 2}" r="2.5"/>`);
    const band = to >= from ? `<rect x="${from}" y="22" width="${to - from + 1}" height="48"/>` : "";
    const what = row.measure === "error" ? "final error" : "average error";
    return element("div", { innerHTML:
      `<svg viewBox="0 0 400 130" role="img" aria-label="Our ${runs.length} runs and the means, by error">
      ${band}${dots.join("")}${line(ours, "ours", 87, "our mean")}${line(theirs, "theirs", 12, "published")}
      <path d="M35 94H365"/>${ticks.join("")}
      <text x="200" y="126">${what} of each run${log ? ", on a log scale" : ""}</text></svg>` });
  }

  function runsFile(row, cell) {
    const lines = cell.value.map((value, run) =>
      [cell.algorithm, cell.problem, cell.dim, run, cell.entropy, value, cell.error[run], cell.curve_mean[run]]);
    const text = ["algorithm,problem,dim,run,seed,value,error,curve_mean", ...lines].join("\n") + "\n";
    const href = `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`;
    return element("a", { href, download: `${row.id}.csv` }, `These ${lines.length} runs as CSV, with their seeds`);
  }

  // In a file of verdicts the evidence begins with any special wording, which here is the badge's.
  const evidence = (row) => row.reproduced.slice(wording(row) === row.verdict ? 0 : `${wording(row)}. `.length);

  function citation(row) {
    const said = row.cell
      ? `${subject(row)}: ${row.printed ? `published mean ${row.printed}, reproduced` : "mean error"} ${row.ours}`
      : `${row.speaker}: ${row.published.replace(/\.$/, "")}`;
    const verdict = row.verdict && `Verdict: ${wording(row)}`;
    const basis = row.basis === "reconstructed" && "Rests on a reconstruction";
    const why = row.cell ? row.explanation && `It agrees ${row.explanation}` : evidence(row).replace(/\.$/, "");
    const note = [[chapter(row), row.where].filter(Boolean).join(", "), said, reading(row), verdict, why, basis]
      .filter(Boolean).join(". ").replace(/\$[^$]*\$|[%&#_<>]/g, (found) =>
        found[0] === "$" ? found : "<>".includes(found) ? `$${found}$` : `\\${found}`);
    const page = row.kind === "result" ? "book/explorer" : `notebooks/${row.paper}`;
    const entry = RESULTS.entry.replace("@KEY@", row.id).replace("@NOTE@", () => `, ${page}.html\\#${row.id}. ${note}`);
    return [entry, RESULTS.chapters[row.paper].reference].filter(Boolean).join("\n\n");
  }

  function copyable(title, text) {
    const block = element("pre", {}, text), button = element("button", { type: "button" }, `Copy ${title}`);
    button.onclick = async () => {
      getSelection().selectAllChildren(block);
      const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
      button.textContent = copied || document.execCommand("copy") ? "Copied" : "Selected: now copy it";
    };
    return element("div", { className: "copyable" }, button, block);
  }

  function explanation(row) {
    if (!row.cell) return plain(evidence(row));
    if (row.kind === "result") return "No paper prints this number, so it has no verdict.";
    const differs = row.kind === "mean" && !["match", "close", "not available"].includes(row.verdict);
    const why = row.explanation ? `The two agree ${plain(row.explanation)}.` : "The difference is open.";
    return `${MEANINGS[row.verdict]} ${differs ? why : ""}`;
  }

  function show() {
    const row = rows.find(({ id }) => `#${id}` === location.hash), cell = cells[row?.cell];
    card.hidden = !row;
    if (!row) return;
    if (row.cell && !requested.has(row.paper)) {
      requested.add(row.paper);
      document.head.append(element("script", { src: `../downloads/explorer-${row.paper}.js` }));
    }
    const facts = {
      "Published mean": row.shown,
      [row.kind === "result" ? "Our mean error" : "Our mean"]: row.ours,
      "Our 99% interval (shaded)": "low" in row && `${brief(row.low, row.offset ? 9 : 4)} to ${brief(row.high, row.offset ? 9 : 4)}`,
      Basis: row.rests_on ? `rests on ${plain(row.rests_on)}` : row.basis,
    };
    const only = cell ? ` -p problems ${cell.problem} -p algorithms ${cell.algorithm}` : "";
    const anchor = row.kind === "result" ? "" : `#${row.id}`;
    card.replaceChildren(...[
      element("small", {}, [chapter(row), row.where, row.speaker ?? KINDS[row.kind]].filter(Boolean).join(" · ")),
      element("h2", {}, subject(row)),
      element("p", {}, badge(row), " ", explanation(row)),
      element("table", {}, ...Object.entries(facts).filter(([, value]) => value)
        .map(([name, value]) => element("tr", {}, element("th", {}, name), element("td", {}, value)))),
      cell && plot(row, cell),
      RESULTS.entry && copyable("citation", citation(row)),
      copyable("the command that reruns it", `sparrow reproduce ${row.paper} --fresh${only}`),
      element("p", {},
        cell ? runsFile(row, cell) : element("a", { href: `../downloads/${row.paper}-runs.csv` }, "The chapter's runs as CSV"),
        " · ", element("a", { href: `../notebooks/${row.paper}.html${anchor}` }, "Read it in the chapter")),
    ].filter(Boolean));
    card.scrollIntoView({ behavior: "instant" });
    card.focus({ preventScroll: true });
  }

  const order = new Intl.Collator("en", { numeric: true }).compare;
  for (const [name, of] of Object.entries(FIELDS)) {
    const values = [...new Set(rows.map(of))].filter(Boolean);
    if (name === "function" || name === "algorithm") values.sort(order);
    form.elements[name].append(...values.map((value) => new Option(value)));
  }
  const RANK = ["mean", "claim", "finding", "result", "experiment"];
  rows.sort((a, b) => RANK.indexOf(a.kind) - RANK.indexOf(b.kind));
  form.oninput = () => { shown = PAGE; list(); };
  form.onsubmit = (event) => event.preventDefault();
  document.getElementById("more").onclick = () => { shown += 4 * PAGE; list(); };
  addEventListener("hashchange", show);
  list();
  show();
  return { arrived(more) { Object.assign(cells, more); show(); } };
})();
