// Takes a dropped file.
const drop = document.querySelector(".drop");
drop?.addEventListener("dragover", event => event.preventDefault());
drop?.addEventListener("drop", event => {
  event.preventDefault();
  drop.querySelector("input").files = event.dataTransfer.files;
});
