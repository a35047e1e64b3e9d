// A browser prints only as much of a frame as fits on one page. So while it prints, the screen gives way to
// a copy of what the frame shows, under the report's own styles.
let restore = null;

addEventListener("beforeprint", () => {
  const report = document.querySelector("iframe")?.contentDocument;
  if (!report?.body || restore) return;
  const copy = document.createElement("div"), styles = new CSSStyleSheet();
  for (const shown of [...report.body.children].filter(one => one.getClientRects().length)) {
    copy.appendChild(document.importNode(shown, true)).classList.remove("population");
  }
  copy.querySelectorAll("details").forEach(section => section.open = true);
  styles.replaceSync([...report.querySelectorAll("style")].map(style => style.textContent).join("\n"));

  const screen = [...document.body.children], sheets = [...document.styleSheets], title = document.title;
  const giveWay = isPrinting => {
    screen.forEach(part => part.style.display = isPrinting ? "none" : "");
    sheets.forEach(sheet => sheet.disabled = isPrinting);
    document.adoptedStyleSheets = isPrinting ? [styles] : [];
    document.title = isPrinting ? report.title : title;
  };
  giveWay(true);
  document.body.append(copy);
  restore = () => { copy.remove(); giveWay(false); };
});

addEventListener("afterprint", () => {
  restore?.();
  restore = null;
});
