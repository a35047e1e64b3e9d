// Follows a run, and says that a refresh is under way.
const running = document.querySelector("#running");
let isCancelling = false;
async function follow() {
  try {
    const run = await (await fetch(running.dataset.progress)).json();
    if (isCancelling) return;
    if (run.state !== "running") return location.assign(run.state === "finished" ? running.dataset.finished : running.action);
    running.querySelector("#line").textContent = run.line || "starting";
    if (run.fits) Object.assign(running.querySelector("progress"), {value: run.fits[0], max: run.fits[1] + 1});
  } catch {
    if (isCancelling) return;
    running.querySelector("#line").textContent = "the app has stopped, but the run goes on. Start the app again to see it.";
  }
  setTimeout(follow, 700);
}
if (running) follow();
running?.addEventListener("submit", () => {
  isCancelling = true;
  running.querySelector("#line").textContent = "stopping";
});
document.querySelector("#downloads")?.addEventListener("submit", () => {
  document.querySelector("#waiting").hidden = false;
});
