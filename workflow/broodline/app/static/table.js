// Gives a long row of boxes two buttons that tick all of them or none.
for (const set of document.querySelectorAll("fieldset")) {
  const boxes = [...set.querySelectorAll("[type=checkbox]")];
  if (boxes.length < 6) continue;
  const row = set.appendChild(Object.assign(document.createElement("p"), {className: "actions"}));
  for (const [textContent, checked] of [["Tick all", true], ["Tick none", false]]) {
    const button = row.appendChild(Object.assign(document.createElement("button"), {type: "button", textContent}));
    button.addEventListener("click", () => {
      for (const box of boxes) box.checked = checked;
      set.dispatchEvent(new Event("input", {bubbles: true}));
    });
  }
}

// Fetches the plots that are out of sight one at a time, so that they print, and a save need not wait for them.
addEventListener("load", async () => {
  for (const plot of document.querySelectorAll("img[loading=lazy]")) {
    plot.loading = "eager";
    await plot.decode().catch(() => {});
  }
});
