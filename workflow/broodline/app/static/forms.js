// What every form gets, so that no work is lost and nothing is done twice.
{
  const forms = [...document.querySelectorAll("form[method=post]")];
  // A form is saved when a link is followed if it says so, or if it has "Save and go on".
  const saves = form => form.matches("[data-saves], :has([name=next])");
  const contents = form => JSON.stringify(
    [...new FormData(form)].filter(([name]) => !["once", "then"].includes(name)).map(([name, x]) => [name, x.name ?? x]));
  const first = new Map(forms.map(form => [form, contents(form)]));
  const wasRefused = document.querySelector("#unsaved") !== null;
  const isEdited = form => contents(form) !== first.get(form) || (wasRefused && saves(form));
  let settled = [];  // the forms whose edits are being saved, or given up on purpose

  function hidden(form, name) {
    return form.querySelector(`[name=${name}]`)
      ?? form.appendChild(Object.assign(document.createElement("input"), {type: "hidden", name}));
  }

  function showWhatApplies(form) {
    for (const part of form.querySelectorAll("[data-when]")) {
      const [menu, ...values] = JSON.parse(part.dataset.when);
      if (form.elements[menu]) part.hidden = !values.includes(form.elements[menu].value);
    }
  }

  for (const form of forms) {
    // After Back, a browser would put its ticks back by position, on whichever item is there now.
    form.setAttribute("autocomplete", "off");
    // The server acts once on each mark, however often it is sent.
    const renew = () => { hidden(form, "once").value = crypto.randomUUID(); showWhatApplies(form); };
    renew();
    form.addEventListener("input", renew);
    form.addEventListener("submit", () => { settled = [form]; });
  }

  document.addEventListener("click", event => {
    const target = event.target.closest("button, a[href]");
    if (!target) return;
    // The second click of two may land on the next page.
    if (event.detail > 1) return event.preventDefault();
    if (target.matches("[data-discards]")) return void (settled = forms);
    const isElsewhere = event.ctrlKey || event.metaKey || event.shiftKey || target.matches("[target], [download]");
    const form = forms.find(form => saves(form) && isEdited(form));
    if (!form || !target.matches("a") || isElsewhere || target.origin !== location.origin) return;
    event.preventDefault();
    const then = Object.assign(hidden(form, "then"), {value: target.pathname + target.search});
    form.requestSubmit();
    then.remove();
  });

  // Any other way out, such as Back or closing the tab, asks first.
  addEventListener("beforeunload", event => {
    if (forms.some(form => !settled.includes(form) && isEdited(form))) event.preventDefault();
    settled = [];
  });
  addEventListener("pageshow", event => { if (event.persisted) location.reload(); });
}
