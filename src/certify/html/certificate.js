// Shows the report of the file that the address names. packed.rs describes the data. A report is
// markup that mvdcheck wrote, in which a model's text is escaped already.

const holder = document.getElementById("file-report");
const hint = holder?.firstElementChild;

/** @type {Promise<Map<string, string[]>> | undefined} */
let reports;

/** @returns {Promise<Map<string, string[]>>} The pieces of each report, by its anchor. */
async function unpack() {
  const digits = document.getElementById("file-reports")?.textContent ?? "";
  const bytes = Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
  const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
  const unpacked = new Map();
  const known = [];
  for (const line of text.split("\n").filter(Boolean)) {
    const [anchor, ...entries] = JSON.parse(line);
    /** @type {string[]} */
    const pieces = [];
    let expected = 0;
    for (const entry of entries) {
      if (typeof entry === "string") {
        known.push(entry);
        pieces.push(entry);
      } else {
        pieces.push(known[expected + entry]);
        expected += entry + 1;
      }
    }
    unpacked.set(anchor, pieces);
  }
  return unpacked;
}

/** The script of a report starts on what the page holds when it runs, so it runs once more. */
function startReport() {
  const script = document.createElement("script");
  script.type = "module";
  script.textContent = document.querySelector("body > script[type=module]")?.textContent ?? "";
  holder?.append(script);
}

async function show() {
  const anchor = location.hash.slice(1);
  if (!holder || !hint || !/^model-\d+$/.test(anchor)) return;
  reports ??= unpack();
  /** @type {string[]} */
  let pieces;
  try {
    pieces = (await reports).get(anchor) ?? [];
  } catch {
    hint.textContent =
      "The files’ reports cannot be unpacked: this browser is too old, or the page is damaged. The JSON certificate has them all.";
    pieces = [];
  }
  const article = new DOMParser().parseFromString(pieces.join(""), "text/html").querySelector("article");
  holder.replaceChildren(article ?? hint);
  if (article) {
    article.id = anchor;
    startReport();
  }
  holder.scrollIntoView();
}

addEventListener("hashchange", show);
show();
