// The body of a function that lists what is wrong with the open page.
const MOST_CELLS = 100; // A larger table is sorted by two of its columns only, to save time.
const faults = [];
const all = selector => [...document.querySelectorAll(selector)];
// The page fits its tables to their boxes a frame after their size changes.
const settled = () => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))));

async function checkWidth(when) {
  await settled();
  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`sideways scroll ${when}: ${scrollWidth} px in ${clientWidth}`);
}

function checkPictures() {
  for (const image of all("img")) if (!image.naturalWidth) faults.push(`failed image: ${image.src}`);
  for (const figure of all("figure")) {
    const size = figure.querySelector("svg")?.getBoundingClientRect();
    if (!size?.width || !size.height) faults.push(`failed image: ${figure.querySelector("h3").textContent}`);
  }
}

// The first column stays in view, so a wide one would hide all the others.
function checkFirstColumns() {
  for (const box of all(".scroll").filter(box => box.scrollWidth > box.clientWidth)) {
    const cell = box.querySelector("thead tr:last-child th");
    const covers = getComputedStyle(cell).left === "0px" && cell.offsetWidth > 0.5 * box.clientWidth;
    if (covers) faults.push(`covered table: ${cell.textContent} takes ${cell.offsetWidth} px`);
  }
}

// Numbers come before failures, and blanks last in either direction.
function checkSorting(heading) {
  const table = heading.closest("table");
  const kind = heading.classList.contains("number") ? "number" : "text";
  const cells = () => [...table.tBodies[0].rows].map(row => row.cells[heading.cellIndex]);
  const number = cell => Number(cell.dataset.value ?? cell.textContent);
  const rank = cell => (isNaN(number(cell)) ? Infinity : number(cell));
  const names = new Intl.Collator("en", { numeric: true });
  const compare = kind === "number" ? (a, b) => rank(a) - rank(b) : (a, b) => names.compare(a.textContent, b.textContent);
  const isBlank = cell => cell.classList.contains("blank");
  const count = cells().length;
  for (const [sign, direction] of [[1, "ascending"], [-1, "descending"]]) {
    heading.querySelector("button").click();
    const isAfter = (a, b) => !isBlank(b) && (isBlank(a) || sign * compare(a, b) > 0);
    const isWrong = cells().length !== count || cells().some((cell, k, sorted) => k > 0 && isAfter(sorted[k - 1], cell));
    if (isWrong) faults.push(`wrong order of ${kind}s: ${heading.textContent}, ${direction}`);
  }
}

return (async () => {
  await checkWidth("as loaded");
  for (const part of all("details")) part.open = true;
  await checkWidth("with folded parts open");
  checkPictures();
  checkFirstColumns();
  for (const table of all("table")) {
    const headings = [...table.tHead.lastElementChild.cells];
    const isSmall = headings.length * table.rows.length <= MOST_CELLS;
    (isSmall ? headings : [headings[0], headings.findLast(heading => heading.matches(".number")) ?? headings[1]]).forEach(checkSorting);
  }
  await checkWidth("after sorting");
  return faults;
})();
