"use strict";
document.documentElement.classList.add("scripted");

const FILTER_FROM = 20; // rows
const UNBOXED_UP_TO = 120; // rows
const FIRST_ROWS = 300; // as in the style sheet

function enhance(box) {
  const body = box.querySelector("tbody");
  const headings = [...box.querySelectorAll("thead tr:last-child th")];
  const original = [...body.rows];
  const collator = new Intl.Collator("en", { numeric: true });
  let rows = original;

  const tools = Object.assign(document.createElement("p"), { className: "tools" });
  const filter = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter rows", ariaLabel: "Filter rows" });
  const count = document.createElement("span");
  const more = Object.assign(document.createElement("button"), { textContent: "Show all" });
  tools.append(filter, count, more);
  if (original.length >= FILTER_FROM) box.prepend(tools);

  // A table that fits is spared a scroll bar of its own.
  const fits = () => original.length <= UNBOXED_UP_TO && box.querySelector("table").offsetWidth <= box.clientWidth;
  new ResizeObserver(() => requestAnimationFrame(() => box.classList.toggle("unboxed", fits()))).observe(box);

  function showCount() {
    const matching = body.rows.length;
    more.hidden = matching <= FIRST_ROWS || box.classList.contains("whole");
    count.textContent = `${more.hidden ? matching : FIRST_ROWS} of ${original.length} rows`;
  }

  function show() {
    const wanted = filter.value.trim().toLowerCase();
    const matches = row => [...row.cells].some(cell => cell.textContent.toLowerCase().includes(wanted));
    body.replaceChildren();
    for (const row of wanted ? rows.filter(matches) : rows) body.append(row);
    showCount();
  }

  // In a column of numbers a failure counts as the largest. Blanks come last in either direction.
  function sort(heading, column) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of headings) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const numeric = heading.classList.contains("number");
    const keyed = original.map(row => {
      const cell = row.cells[column];
      const value = numeric ? Number(cell.dataset.value ?? cell.textContent) : NaN;
      return { row, blank: cell.classList.contains("blank"), value: isNaN(value) ? Number.MAX_VALUE : value, text: cell.textContent };
    });
    keyed.sort((a, b) => a.blank - b.blank || sign * (a.value - b.value || (numeric ? 0 : collator.compare(a.text, b.text))));
    rows = keyed.map(key => key.row);
    show();
  }

  headings.forEach((heading, column) => heading.addEventListener("click", () => sort(heading, column)));
  filter.addEventListener("input", show);
  more.addEventListener("click", () => { box.classList.add("whole"); showCount(); });
  showCount();
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".table").forEach(enhance));
