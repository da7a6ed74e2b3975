// The page reads in full without this. It adds the buttons that save figures and open what is folded.
const PNG_SCALE = 3;

function asPng(image) {
  const canvas = document.createElement("canvas");
  canvas.width = PNG_SCALE * image.getAttribute("width");
  canvas.height = PNG_SCALE * image.getAttribute("height");
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}

for (const button of document.querySelectorAll("[data-save]")) {
  button.parentElement.hidden = false;
  button.addEventListener("click", () => {
    const image = button.closest("figure").querySelector("img");
    const link = document.createElement("a");
    link.download = image.dataset.file.replace(/svg$/, button.dataset.save);
    link.href = button.dataset.save === "png" ? asPng(image) : image.src;
    link.click();
  });
}

function toggles(id, selector, closed, opened) {
  const button = document.getElementById(id);
  button.hidden = !document.querySelector(selector);
  button.addEventListener("click", () => {
    const open = button.classList.toggle("open");
    for (const details of document.querySelectorAll(selector)) details.open = open;
    button.textContent = open ? opened : closed;
  });
}

toggles("all-detail", "details.topic", "Open all detail", "Fold all detail");
toggles("all-sql", "details.sql", "Show all SQL", "Hide all SQL");

// Paper cannot unfold, so all of the report is printed.
let folded = [];
addEventListener("beforeprint", () => {
  folded = [...document.querySelectorAll("details.topic:not([open])")];
  for (const details of folded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of folded) details.open = false;
});
