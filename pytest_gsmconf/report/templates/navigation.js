
// Opens cases and test items, follows links to them, and filters them.
const byId = (id) => document.getElementById(id);
const cases = all("#gsm .case");
const dataOf = new Map(all("#gsm .item").map((element, index) => [element, items[index]]));
const unfinished = (element) => ["fail", "inconclusive"].includes(element.dataset.verdict);
const narrow = matchMedia("(max-width: 1099px)");

document.title = byId("gsm-top").dataset.title;
// pytest-html puts these first. The keyboard must reach them last, where they are shown.
addEventListener("DOMContentLoaded", () =>
  document.body.append(...all("body > :is(#environment-header, #environment)"), ...all("body > #title + p")));

// Opening

function draw(item) {
  if (!item.querySelector(".evidence")) item.append(evidence(dataOf.get(item), item));
}

// The test item that explains the verdict of a case, or its only one.
function telling(element) {
  const explains = unfinished(element) || all(".item", element).length === 1;
  return explains ? element.querySelector("[data-deciding]") : null;
}

function open(element) {
  element.open = true;
  const item = element.matches(".item") ? element : telling(element);
  if (!item) return element;
  item.parentElement.open = item.open = true;
  draw(item);
  return item;
}

const setAddress = (element) =>
  history.replaceState(null, "", element ? `#${encodeURI(element.id)}` : location.href.split("#")[0]);

// The browser also opens an element by itself, to show text that the user has searched for.
byId("gsm-cases").addEventListener("toggle", ({target}) => {
  if (target.open && target.matches(".item")) draw(target);
}, true);

// Enter and the space bar give a click too.
byId("gsm-cases").addEventListener("click", (event) => {
  const summary = event.target.closest(":is(.case, .item) > summary");
  if (!summary) return;
  event.preventDefault();
  const element = summary.parentElement;
  if (!element.open) return setAddress(open(element));
  element.open = false;
  summary.scrollIntoView({block: "nearest"});
  if (element.contains(addressed(location.hash))) setAddress(element.parentElement.closest(".case"));
});

byId("gsm-open")?.addEventListener("click", () => cases.filter(unfinished).forEach(open));
byId("gsm-close").onclick = () => {
  all("#gsm :is(.case, .item)").forEach((element) => { element.open = false; });
  setAddress(null);
};

// Searching and filtering

const search = byId("gsm-search");
const boxes = all("#gsm-filter input");
let texts;

function searchedText(element) {
  const parts = all(":scope > summary > *, :scope > .outline dd, .item > summary > *", element);
  const ids = all(".item", element).map((item) => dataOf.get(item).id);
  return [...parts.map((part) => part.textContent), ...ids].join("\n").toLowerCase();
}

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const verdicts = boxes.filter((box) => box.checked).map((box) => box.value);
  if (words.length) texts ??= cases.map(searchedText);
  cases.forEach((element, index) => {
    element.hidden = !(verdicts.includes(element.dataset.verdict) && words.every((word) => texts[index].includes(word)));
  });
  sayWhatIsHidden();
}

function sayWhatIsHidden() {
  const hidden = cases.filter((element) => element.hidden);
  const counts = ["fail", "inconclusive", "pass", "not-applicable"]
    .map((verdict) => [hidden.filter((element) => element.dataset.verdict === verdict).length, verdict])
    .filter(([count]) => count).map((pair) => pair.join(" "));
  const text = `A filter hides ${hidden.length} of ${cases.length} cases: ${counts.join(", ")}.`;
  for (const notice of all("#gsm .filtered")) {
    const reset = Object.assign(make("button", "", "Show all"), {onclick: showAll});
    notice.replaceChildren(text, " ", reset);
    notice.hidden = !hidden.length;
  }
  byId("gsm-shown").textContent = hidden.length ? `${cases.length - hidden.length} of ${cases.length} shown` : "";
  // For the foot of each printed page.
  document.documentElement.style.setProperty("--filtered", hidden.length ? `"${text}"` : '""');
}

function showAll() {
  search.value = "";
  boxes.forEach((box) => { box.checked = true; });
  filter();
  search.focus({preventScroll: true});
}

for (const control of [search, ...boxes]) {
  control.addEventListener("input", () => {
    filter();
    byId("gsm-list").scrollIntoView();
  });
}
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();  // or the same key press would reach the case
  cases.find((element) => !element.hidden)?.firstElementChild.focus();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input[type=search]")) return;
  event.preventDefault();
  search.focus();
});

// Links

function addressed(hash) {
  try {
    return byId(decodeURIComponent(hash.slice(1)));
  } catch {
    return byId(hash.slice(1));  // a stray percent sign
  }
}

function focus(element) {
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({preventScroll: true});
}

// Shows as much of the case as fits above its failing step and the box that explains the step.
function scrollToCase(element, shown) {
  const finding = shown.matches(".item") && shown.querySelector(".finding");
  const heading = element.firstElementChild;
  element.scrollIntoView();
  const top = heading.getBoundingClientRect().bottom;
  const first = (finding && finding.previousElementSibling) || shown;
  const wanted = (finding || shown).getBoundingClientRect().bottom + 24 - innerHeight;
  if (shown !== element) scrollBy(0, Math.max(0, Math.min(wanted, first.getBoundingClientRect().top - top)));
  focus(finding || shown.firstElementChild);
}

function reveal(target) {
  if (!target || !byId("gsm").contains(target)) return;
  const element = target.closest(".case");
  const needed = element ? [element] : target.matches(".chapter") ? all(".case", target) : [];
  if (needed.length && needed.every((each) => each.hidden)) {
    needed.forEach((each) => { each.hidden = false; });
    sayWhatIsHidden();
  }
  if (!element) {
    target.scrollIntoView();
    return focus(target);
  }
  const shown = open(target);
  const finding = shown !== element && shown.querySelector(".finding");
  if (finding) finding.parentElement.open = true;  // the user may have folded its phase
  scrollToCase(element, shown);
}

byId("gsm").addEventListener("click", (event) => {
  const link = event.target.closest('a[href^="#"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (narrow.matches) byId("gsm-contents").open = false;
  if (link.hash !== location.hash) history.pushState(null, "", link.hash);
  reveal(addressed(link.hash));
});

// The browser scrolls to the top of the target after these events, so ours must come later.
const followAddress = () => requestAnimationFrame(() => reveal(addressed(location.hash)));
addEventListener("popstate", followAddress);
addEventListener("load", followAddress);

narrow.onchange = () => { byId("gsm-contents").open = !narrow.matches; };
narrow.onchange();
