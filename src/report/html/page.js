// Lists the findings of each model. Only what is on show is in the document, which keeps a page of
// 100,000 findings quick. A model's text reaches the page as text nodes, never as markup.

/**
 * @typedef {{texts: string[], topics: number[][], causes: number[][], elements: number[][],
 *   findings: number[][]}} Data
 * @typedef {{title: string, entity: string}} Topic
 * @typedef {{topic: Topic, severity: string, text: string, source: string, advice: string,
 *   exchanges: string[], severities: string[], words: string}} Cause
 * @typedef {{label: string, entity: string, id: string, name: string, storey: string, type: string,
 *   tag: string, line: number, words: string}} Subject
 * @typedef {{cause: Cause, subject: Subject, state: string, detail: string, words: string}} Finding
 * @typedef {{groups: number, causes: number, rows: number}} Limits
 */

const FEW_GROUPS = { groups: 5, causes: 10, rows: 8 };
const MANY_GROUPS = { groups: 50, causes: 6, rows: 2 };
const ON_PAPER = { groups: 200, causes: 10, rows: 10 };
const MAX_PRINTED_FINDINGS = 2000;
const MAX_ADVICE = 240;
const STEP = 100;
const NO_TYPE = "(no type)";

/** The states of a finding that is not to be fixed. */
const CLOSED = ["waived", "fixed", "removed"];

/** @param {Finding} finding */
function isClosed(finding) {
  return CLOSED.includes(finding.state);
}

/** What each filter compares its choice with. @type {Record<string, (f: Finding) => string[]>} */
const FILTERS = {
  state: (finding) => [finding.state],
  severity: (finding) => (isClosed(finding) ? [] : [finding.cause.severity]),
  exchange: (finding) => finding.cause.exchanges,
  concept: (finding) => [finding.cause.topic.title],
  entity: (finding) => [finding.subject.entity],
  type: (finding) => [finding.subject.type],
  storey: (finding) => [finding.subject.storey],
};

/** @param {Data} data @returns {Finding[]} New findings first. */
function unpack({ texts, ...data }) {
  const lower = texts.map((text) => text.toLowerCase());
  const words = (/** @type {number[]} */ ...indexes) => indexes.map((i) => lower[i]).join("\n");
  const topics = data.topics.map(([title, entity]) => ({ title: texts[title], entity: texts[entity] }));
  const causes = data.causes.map(([topic, severity, text, source, advice, ...pairs]) => ({
    topic: topics[topic],
    severity: texts[severity],
    text: texts[text],
    source: texts[source],
    advice: texts[advice],
    exchanges: pairs.filter((_, i) => i % 2 === 0).map((name) => texts[name]),
    severities: pairs.filter((_, i) => i % 2 === 1).map((word) => texts[word]),
    words: words(data.topics[topic][0], text),
  }));
  const subjects = data.elements.map((row) => {
    const [label, entity, id, name, storey, type, tag] = row.slice(0, 7).map((index) => texts[index]);
    return { label, entity, id, name, storey, type, tag, line: row[7], words: words(...row.slice(0, 7)) };
  });
  const findings = data.findings.map(([cause, subject, state, detail]) => ({
    cause: causes[cause],
    subject: subjects[subject],
    state: texts[state],
    detail: texts[detail],
    words: lower[detail],
  }));
  return findings.sort((a, b) => Number(b.state === "new") - Number(a.state === "new"));
}

/** The findings of one exchange, with the severity that they have there.
 * @param {Finding[]} findings @param {string} exchange */
function inExchange(findings, exchange) {
  return groupBy(findings, (finding) => finding.cause).flatMap((ofCause) => {
    const { exchanges, severities } = ofCause[0].cause;
    const cause = { ...ofCause[0].cause, severity: severities[exchanges.indexOf(exchange)] };
    return cause.severity ? ofCause.map((finding) => ({ ...finding, cause })) : [];
  });
}

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} label @param {string} className @param {(button: HTMLElement) => unknown} act */
function button(label, className, act) {
  const element = make("button", className, label);
  element.addEventListener("click", () => act(element));
  return element;
}

const badge = (/** @type {string} */ word) => make("span", `badge ${word}`, word);
const newBadge = (/** @type {Finding} */ finding) => (finding.state === "new" ? badge("new") : "");
const grouped = (/** @type {number} */ count) => count.toLocaleString("en");

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Finding[]} findings @param {(finding: Finding) => unknown} key */
function groupBy(findings, key) {
  /** @type {Map<unknown, Finding[]>} */
  const groups = new Map();
  for (const finding of findings) {
    const group = groups.get(key(finding));
    if (group) group.push(finding);
    else groups.set(key(finding), [finding]);
  }
  return [...groups.values()];
}

/**
 * The first items, and a button that adds more.
 * @template T
 * @param {T[]} items @param {number} first @param {string} noun @param {(item: T) => Node} render
 */
function paged(items, first, noun, render) {
  let shown = 0;
  const more = button("", "more", () => show(STEP));
  const list = make("div", "list", more);
  /** @param {number} count */
  function show(count) {
    more.before(...items.slice(shown, (shown += count)).map(render));
    if (shown < items.length) more.textContent = `… and ${counted(items.length - shown, `more ${noun}`)}`;
    else more.remove();
  }
  // One more item takes no more room than the button for it.
  show(items.length === first + 1 ? items.length : first);
  return list;
}

/** @param {string} text @returns {Promise<boolean>} Whether it is on the clipboard. */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page from a plain http server, or in a frame, has only the older way.
    const area = make("textarea", "offscreen", text);
    document.body.append(area);
    if (area instanceof HTMLTextAreaElement) area.select();
    const isCopied = document.execCommand("copy");
    area.remove();
    return isCopied;
  }
}

/** @param {Finding[]} findings */
function copyButton(findings) {
  if (!findings.some((finding) => finding.subject.id)) return "";
  const label = findings.every((f) => f.subject === findings[0].subject) ? "Copy GlobalId" : "Copy GlobalIds";
  return button(label, "copy", async (element) => {
    const ids = [...new Set(findings.map((finding) => finding.subject.id))].filter(Boolean);
    element.textContent = (await copy(ids.join("\n"))) ? `Copied ${grouped(ids.length)}` : "Not copied";
    setTimeout(() => (element.textContent = label), 2000);
  });
}

const nameOf = (/** @type {Subject} */ s) => s.name || (s.label ? "(no name)" : "The model as a whole");
const placeOf = (/** @type {Subject} */ s) => (s.line ? `${s.label}, line ${s.line}`.replace(/^, /, "") : "");
const tagOf = (/** @type {Subject} */ s) => (s.tag ? `tag ${s.tag}` : "");

/** A view's definitions may run to pages. @param {Cause} cause */
function adviceOf({ source, advice }) {
  if (!advice) return "";
  const paragraph = make("p", "advice", advice);
  paragraph.dataset.source = source;
  if (advice.length > MAX_ADVICE) {
    const start = advice.slice(0, MAX_ADVICE).replace(/\s+\S*$/, "");
    paragraph.replaceChildren(`${start}… `, button("Read on", "unfold", () => paragraph.replaceChildren(advice)));
  }
  return paragraph;
}

/** @param {Finding} finding */
function subjectRow(finding) {
  const { subject, detail } = finding;
  return make(
    "div",
    "finding row",
    make("span", "", newBadge(finding), make("bdi", "", nameOf(subject)), subject.tag && make("span", "muted tag", tagOf(subject))),
    make("span", "muted", subject.entity),
    make("span", "muted", subject.storey),
    make("code", "", subject.id),
    make("span", "muted place", placeOf(subject)),
    detail && make("span", "detail", detail),
  );
}

/** @param {Finding[]} findings Those of one cause. @param {string} title @param {Node | string} advice
 * @param {Limits} limits */
function causeBlock(findings, title, advice, limits) {
  const { cause } = findings[0];
  const count = make("b", cause.severity, `${grouped(findings.length)} × `);
  const sentence = make("span", "", count, title && make("strong", "", title, ": "), cause.text);
  const heading = make("p", "sentence", sentence, copyButton(findings));
  return make("div", "cause", heading, advice, paged(findings, limits.rows, "element", subjectRow));
}

/** How many findings mending their type may clear. @param {Finding[]} findings Those of one type. */
function weightOfType(findings) {
  return findings[0].subject.type === NO_TYPE ? 0 : findings.length;
}

/** @param {Finding[]} findings Those of one type. @param {Limits} limits */
function typeGroup(findings, limits) {
  const entities = [...new Set(findings.map((finding) => finding.subject.entity))];
  const elements = new Set(findings.map((finding) => finding.subject)).size;
  const facts = [entities.slice(0, 3).join(", ") + (entities.length > 3 ? ", …" : ""), counted(elements, "element")];
  const heading = [make("bdi", "", findings[0].subject.type), make("span", "muted", facts.join(" · "))];
  const causes = groupBy(findings, (finding) => finding.cause);
  const list = paged(causes, limits.causes, "cause", (ofCause) =>
    causeBlock(ofCause, ofCause[0].cause.topic.title, adviceOf(ofCause[0].cause), limits),
  );
  return group(findings, [...heading, copyButton(findings)], list);
}

/** @param {Finding[]} findings Those of one concept. @param {Limits} limits */
function conceptGroup(findings, limits) {
  const { topic } = findings[0].cause;
  const causes = groupBy(findings, (finding) => finding.cause);
  const hasOneAdvice = causes.every((cause) => cause[0].cause.advice === findings[0].cause.advice);
  const block = (/** @type {Finding[]} */ ofCause) =>
    causeBlock(ofCause, "", hasOneAdvice ? "" : adviceOf(ofCause[0].cause), limits);
  const facts = [topic.entity, counted(findings.length, "finding")].filter(Boolean).join(" · ");
  return group(
    findings,
    [make("bdi", "", topic.title), make("span", "muted", facts)],
    hasOneAdvice ? adviceOf(findings[0].cause) : "",
    paged(causes, limits.causes, "cause", block),
  );
}

/** @param {Finding[]} findings Those of one element. @param {Limits} limits */
function elementGroup(findings, limits) {
  const { subject } = findings[0];
  const row = (/** @type {Finding} */ finding) => {
    const { cause, detail } = finding;
    const title = make("b", "", cause.topic.title, ": ");
    const sentence = make("p", "", badge(cause.severity), newBadge(finding), title, cause.text);
    return make("div", "finding cause", sentence, detail && make("p", "detail", detail), adviceOf(cause));
  };
  const facts = [subject.entity, subject.type, tagOf(subject), subject.storey, placeOf(subject)].filter(Boolean).join(" · ");
  const heading = [make("bdi", "", nameOf(subject)), make("span", "muted", facts), make("code", "", subject.id)];
  return group(findings, [...heading, copyButton(findings)], paged(findings, limits.causes, "finding", row));
}

/** @param {Finding[]} findings @param {(Node | string)[]} heading @param {(Node | string)[]} body */
function group(findings, heading, ...body) {
  const hasError = findings.some((finding) => finding.cause.severity === "error");
  const severity = hasError ? "error" : findings[0].cause.severity;
  return make("section", "group", make("h3", "", badge(severity), ...heading), ...body);
}

/** @type {Record<string, {key: (f: Finding) => unknown, renderGroup: typeof conceptGroup}>} */
const GROUPINGS = {
  concept: { key: (finding) => finding.cause.topic, renderGroup: conceptGroup },
  type: { key: (finding) => finding.subject.type, renderGroup: typeGroup },
  element: { key: (finding) => finding.subject, renderGroup: elementGroup },
};

/** @param {Element} explorer */
function start(explorer) {
  const [tally, results, source] = [".tally", ".results", "script"].map((s) => explorer.querySelector(s));
  const form = explorer.querySelector("form");
  if (!form || !tally || !results || !source) return;
  const findings = unpack(JSON.parse(source.textContent ?? ""));
  const field = (/** @type {string} */ name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

  for (const [name, valuesOf] of Object.entries(FILTERS)) {
    const all = name === "severity" ? ["error", "warning"] : findings.flatMap(valuesOf);
    const values = [...new Set(all)].filter(Boolean);
    values.sort(new Intl.Collator("en", { numeric: true }).compare);
    for (const value of values) field(name).append(new Option(value, value));
    field(name).hidden = values.length === 0;
  }

  const render = (isForPaper = false) => {
    const chosen = Object.keys(FILTERS).filter((name) => field(name).value);
    const tests = chosen.map((name) => ({ valuesOf: FILTERS[name], value: field(name).value }));
    const search = field("search").value.trim();
    const terms = search.toLowerCase().split(/\s+/).filter(Boolean);
    const exchange = field("exchange").value;
    const shown = (exchange ? inExchange(findings, exchange) : findings).filter(
      (f) =>
        tests.every(({ valuesOf, value }) => valuesOf(f).includes(value)) &&
        terms.every((term) => f.subject.words.includes(term) || f.cause.words.includes(term) || f.words.includes(term)),
    );
    const criteria = [...tests.map((test) => test.value), search].filter(Boolean).join(", ");
    const clear = button("Clear filters", "clear", () => {
      for (const name of [...chosen, "search"]) field(name).value = "";
      render();
    });
    const open = shown.filter((finding) => !isClosed(finding));
    const status = make("span", "muted", counted(open.length, "finding"));
    for (const fate of CLOSED) {
      const count = shown.filter((finding) => finding.state === fate).length;
      status.append(count > 0 ? `, and ${grouped(count)} ${fate}` : "");
    }
    status.append(criteria && ` for ${criteria}`);
    tally.replaceChildren(status, criteria && clear, copyButton(open.length ? open : shown));

    const noun = field("grouping").value;
    const { key, renderGroup } = GROUPINGS[noun];
    const groups = groupBy(shown, key);
    if (noun === "type") groups.sort((a, b) => weightOfType(b) - weightOfType(a));
    const onScreen = groups.length <= FEW_GROUPS.groups ? FEW_GROUPS : MANY_GROUPS;
    const limits = isForPaper ? paperLimits(shown.length) : onScreen;
    results.replaceChildren(paged(groups, limits.groups, noun, (members) => renderGroup(members, limits)));
  };

  form.addEventListener("input", () => render());
  form.addEventListener("submit", (event) => event.preventDefault());
  addEventListener("beforeprint", () => render(true));
  addEventListener("afterprint", () => render());
  for (const row of explorer.closest("article")?.querySelectorAll("button[data-filter]") ?? []) {
    row.addEventListener("click", () => {
      field(row.getAttribute("data-filter") ?? "").value = row.getAttribute("value") ?? "";
      render();
      explorer.scrollIntoView();
    });
  }
  form.hidden = false;
  explorer.querySelector(".preview")?.remove();
  render();
}

/** Paper has no buttons, so it gets every finding unless that makes a book. @param {number} count */
function paperLimits(count) {
  return count <= MAX_PRINTED_FINDINGS ? { groups: count, causes: count, rows: count } : ON_PAPER;
}

document.querySelectorAll(".explorer").forEach(start);
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll(".breakdown details")) folded.setAttribute("open", "");
});
