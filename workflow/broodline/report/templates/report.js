// Links to files beside the page exist only while it lies in its project.
if (decodeURIComponent(location.pathname).endsWith(document.currentScript.dataset.home)) {
  for (const spare of document.querySelectorAll("[data-beside]")) {
    spare.replaceWith(Object.assign(document.createElement("a"), {href: spare.dataset.beside, textContent: spare.textContent}));
  }
}

const unfold = hash => {
  for (let at = document.getElementById(hash.slice(1)); at; at = at.parentElement) {
    if (at.matches("details")) at.open = true;
  }
};
unfold(location.hash);
addEventListener("hashchange", () => unfold(location.hash));

// The page holds each figure and table once. A caption's link saves that one copy.
addEventListener("click", event => {
  const link = event.target.closest("a[href^='#']");
  if (!link) return;
  if (!("saves" in link.dataset)) return unfold(link.hash);
  event.preventDefault();
  const held = document.getElementById(link.hash.slice(1));
  Object.assign(document.createElement("a"), {href: held.href ?? held.src, download: held.download ?? held.dataset.name}).click();
});

const folded = [];
addEventListener("beforeprint", () => {
  folded.push(...document.querySelectorAll("details:not([open])"));
  folded.forEach(section => section.open = true);
});
addEventListener("afterprint", () => folded.splice(0).forEach(section => section.open = false));

document.querySelectorAll(".roster th").forEach((heading, column, headings) => {
  heading.addEventListener("click", () => {
    const sign = heading.ariaSort === "ascending" ? -1 : 1, body = heading.closest("table").tBodies[0];
    const key = row => row.cells[column].dataset.key;
    const order = (a, b) => column && !isNaN(a - b) ? a - b : a.localeCompare(b, undefined, {numeric: true});
    headings.forEach(other => other.removeAttribute("aria-sort"));
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    body.append(...[...body.rows].sort((a, b) => !key(a) - !key(b) || sign * order(key(a), key(b))));
  });
});
