// The pages are plain forms. This only follows a run, and hides fields that do not apply.
const running = document.querySelector("#running");
async function follow() {
  try {
    const run = await (await fetch(running.dataset.progress)).json();
    if (run.state !== "running") return location.assign(running.dataset[run.state === "finished" ? "report" : "run"]);
    running.querySelector("#line").textContent = run.line || "starting";
    if (run.fits) Object.assign(running.querySelector("progress"), {value: run.fits[0], max: run.fits[1] + 1});
  } catch {
    running.querySelector("#line").textContent = "the app has stopped, but the run goes on. Start the app again to see it.";
  }
  setTimeout(follow, 700);
}
if (running) follow();

const source = document.querySelector("[name=source]");
function showWindow() {
  document.querySelector("#window").hidden = !source.value;
  document.querySelector("#gauge").hidden = source.value !== "usgs";
}
source?.addEventListener("change", showWindow);
if (source) showWindow();

const drop = document.querySelector(".drop");
drop?.addEventListener("dragover", event => event.preventDefault());
drop?.addEventListener("drop", event => {
  event.preventDefault();
  drop.querySelector("input").files = event.dataTransfer.files;
});
