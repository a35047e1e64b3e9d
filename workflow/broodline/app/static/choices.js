// Hides the fields that do not apply.
const source = document.querySelector("[name=source]");
function showWindow() {
  document.querySelector("#window").hidden = !source.value;
  document.querySelector("#gauge").hidden = source.value !== "usgs";
}
source?.addEventListener("change", showWindow);
if (source) showWindow();
