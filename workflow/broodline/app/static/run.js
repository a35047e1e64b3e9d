// Follows a run.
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
