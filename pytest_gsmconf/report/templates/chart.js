// Draws the chart of a test item. Text enters the page only as text nodes.
const {values, items} = JSON.parse(document.getElementById("gsm-data").textContent);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const PHASES = {"start-up": "Start-up", preamble: "Preamble", body: "Test body", postamble: "Postamble"};
const PREFIXES = {action: "User: ", check: "Seen: ", wait: "Wait: ", timer: "Timer: "};

function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.filter(Boolean));
  return element;
}

function* events(rows) {
  for (let i = 0; i < rows.length; i += 3) {
    const [phase, step, channel, failed] = values[rows[i + 1]];
    const [kind, text, hex, elements, gist] = values[rows[i + 2]];
    yield {time: rows[i] / 1000, phase, step, channel, failed, kind, text, hex, elements, gist};
  }
}

// The value of a structured element is a list of its parts.
function pairs(elements) {
  return elements.filter(([, value]) => value.length).flatMap(([name, value]) =>
    [make("dt", "", name), make("dd", "", Array.isArray(value) ? make("dl", "", ...pairs(value)) : value)]);
}

function row(event) {
  const opens = event.hex || event.elements.length;
  const prefix = event.failed && event.kind === "check" ? "Expected " : PREFIXES[event.kind];
  const line = make(opens ? "summary" : "div", `row ${event.kind}${event.failed ? " failed" : ""}`,
    make("span", "time", event.time.toFixed(3)),
    make("span", "step", event.failed && "\u2717 ", event.step),
    make("span", "between",
      make("span", "text", prefix, event.text), " ", event.gist && make("span", "gist", event.gist)),
    make("span", "channel", event.channel));
  if (!opens) return line;
  const octets = event.hex ? [make("dt", "", "Octets"), make("dd", "", make("code", "", event.hex))] : [];
  return make("details", "message", line, make("dl", "elements", ...pairs(event.elements), ...octets));
}

function finding(item, rule) {
  // What the list shows is not said twice.
  const reason = item.reason?.replace(`expected ${item.expected}; received ${item.received}`, "the MS did not do as expected");
  return make("div", "finding",
    reason && make("p", "", item.step && make("b", "", `Step ${item.step}: `), reason),
    (item.expected || item.received) && make("dl", "",
      make("dt", "", "Expected"), make("dd", "", item.expected),
      make("dt", "", "Received"), make("dd", "", item.received || "nothing")),
    rule && make("p", "", make("b", "", "Rule: "), rule),
    item.known && make("p", "", make("b", "", "Listed as a known failure: "), item.known));
}

// The finding follows the failing row, or else the last row before the postamble.
function chart(item, rule) {
  const list = [...events(item.rows ?? [])];
  const note = (item.reason || item.known) && finding(item, rule);
  if (!list.length) return [note];
  const last = list.find((event) => event.failed) ??
    list.findLast((event) => event.phase !== "postamble") ?? list.at(-1);
  const phases = [];
  for (const event of list) {
    if (phases.at(-1)?.[0].phase === event.phase) phases.at(-1).push(event);
    else phases.push([event]);
  }
  const hint = make("span", "hint", "Select a message to see its elements");
  const head = make("div", "row head", make("span", "time", "Air time, s"), make("span", "step", "Step"),
    make("span", "between", make("b", "", "SS"), hint, make("b", "", "MS")), make("span", "channel", "Channel"));
  return [head, ...phases.map((phase) => {
    const name = phase[0].phase;
    const section = make("details", `phase ${name}`, make("summary", "", PHASES[name]),
      ...phase.flatMap((event) => [row(event), event === last && note]));
    section.open = name === "body" || Boolean(note) && phase.includes(last);
    return section;
  })];
}

async function saveCapture(item) {
  const deflated = Uint8Array.from(atob(item.pcap), (character) => character.charCodeAt(0));
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const headers = {"Content-Type": "application/vnd.tcpdump.pcap"};
  const href = URL.createObjectURL(await new Response(stream, {headers}).blob());
  Object.assign(make("a"), {href, download: item.name}).click();
}

function evidence(item, element) {
  const rule = element.dataset.verdict === "fail" && element.parentElement.querySelector("dd.rule")?.textContent;
  const save = item.pcap && make("button", "capture", "Capture for Wireshark");
  if (save) save.onclick = () => saveCapture(item);
  const link = Object.assign(make("a", "link", "Link to this test item"), {href: `#${element.id}`});
  return make("div", "evidence",
    make("div", "source", make("code", "", item.id), link, save),
    !item.rows && make("p", "faint", "The report had no room for this chart. Run the case alone to see it."),
    item.pcap === null && make("p", "faint", "The report had no room for this capture. See the folder captures/."),
    ...chart(item, rule),
    item.log && make("details", "phase", make("summary", "", "Output"), make("pre", "", item.log)));
}
