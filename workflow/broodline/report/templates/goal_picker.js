for (const root of document.querySelectorAll(".goal-picker")) {
  const profiles = JSON.parse(root.dataset.profiles), last = profiles.spawners.length - 1, top = profiles.spawners[last];
  const all = selector => [...root.querySelectorAll(selector)];
  const sliders = all("[type=range]"), boxes = all("[type=text]"), buttons = all("button");
  const [plot] = all(".plot"), [fault] = all(".fault");
  const endsOf = button => [Number(button.dataset.lower), Number(button.dataset.upper)];
  let chosen = buttons[0], ends = endsOf(chosen);

  const at = (name, spawners) => {
    const place = spawners / top * last, row = Math.min(Math.floor(place), last - 1);
    return profiles[name][row] + (place - row) * (profiles[name][row + 1] - profiles[name][row]);
  };
  const fish = (value, digits = 12) => value.toLocaleString("en-US", {maximumSignificantDigits: digits});
  const worded = (name, value) =>
    name === "expected_yield" ? fish(value, 3)
    : value < 0.01 ? "under 1%" : value > 0.99 ? "over 99%" : Math.round(100 * value) + "%";

  const show = (typedIn = null) => {
    const [lower, upper] = ends, isShown = button => String(endsOf(button)) === String(ends);
    const named = [chosen, ...buttons].find(isShown);
    const span = lower === upper ? fish(lower) : upper === Infinity ? fish(lower) + " or more" : ends.map(end => fish(end)).join(" to ");
    all(".shown")[0].textContent = (named ? named.textContent : "Your own range") + ": " + span + " spawners";
    buttons.forEach(button => button.ariaPressed = button === named);
    fault.textContent = upper > top ? "The chances were worked out only as far as " + fish(top, 3) + " spawners." : "";
    const [left, right] = ends.map(end => 100 * Math.min(end / top, 1));
    Object.assign(all(".range")[0].style, {left: left + "%", width: right - left + "%"});
    ends.forEach((end, k) => {
      sliders[k].value = Math.min(end, top);
      sliders[k].ariaValueText = fish(end) + " spawners";
      if (!typedIn) boxes[k].value = end === Infinity ? "" : fish(end);
    });
    const across = Array.from({length: 200}, (_, k) => lower + (k + 0.5) / 200 * (upper - lower));
    for (const row of all("[data-column]")) {
      const name = row.dataset.column;
      const over = (places, furthest) => {
        if (furthest > top) return "";
        if (name === "spawners") return fish(places.length > 1 ? (lower + upper) / 2 : furthest);
        return worded(name, places.reduce((sum, x) => sum + at(name, x), 0) / places.length);
      };
      [over([lower], lower), over([upper], upper), over(across, upper)].forEach((text, k) => row.cells[k + 1].textContent = text);
    }
  };
  const slide = k => {
    ends[k] = sliders[k].valueAsNumber;
    if (ends[0] > ends[1]) ends[1 - k] = ends[k];
    show();
  };
  const type = box => {
    const texts = boxes.map(one => one.value.replace(/\s/g, ""));
    const typed = texts.map((text, k) =>
      k && !text ? Infinity : /^(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/.test(text) ? Number(text.replaceAll(",", "")) : NaN);
    if (typed.some(Number.isNaN)) fault.textContent = "Type a number of spawners, such as 4500 or 4,500.";
    else if (typed[0] > typed[1]) fault.textContent = "The first number must not be larger than the second.";
    else {
      ends = typed;
      show(box);
    }
  };

  let held = null;
  const pointed = event => top * (event.clientX - plot.getBoundingClientRect().left) / plot.clientWidth;
  const drag = event => { if (held !== null) { sliders[held].value = pointed(event); slide(held); } };
  plot.addEventListener("pointerdown", event => {
    held = +(2 * pointed(event) > sliders[0].valueAsNumber + sliders[1].valueAsNumber);
    plot.setPointerCapture(event.pointerId);
    drag(event);
  });
  plot.addEventListener("pointermove", drag);
  plot.addEventListener("lostpointercapture", () => held = null);
  sliders.forEach((slider, k) => slider.addEventListener("input", () => slide(k)));
  boxes.forEach(box => box.addEventListener("input", () => type(box)));
  buttons.forEach(button => button.addEventListener("click", () => { ends = endsOf(chosen = button); show(); }));
  show();
}
