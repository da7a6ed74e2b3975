// Runs in a page that holds the report in frames of several widths, and notes what it finds.
function inspect(frame) {
  const page = frame.contentDocument;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const saved = [];
  frame.contentWindow.HTMLAnchorElement.prototype.click = function () {
    saved.push([this.download, this.href.slice(0, 30)]);
  };
  all("[data-file='return-values.svg']")[0].closest("figure").querySelectorAll("button").forEach((button) => button.click());
  const found = {
    title: page.title,
    spill: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    scrolling: all(".scroll").filter((box) => box.scrollWidth > box.clientWidth + 1).length,
    pictures: all("img").filter((image) => image.complete && image.naturalWidth > 0).length,
    designValuesEnd: page.querySelector("#summary table").getBoundingClientRect().bottom,
    designValuesHidden: all("#summary td").filter((cell) => cell.getBoundingClientRect().right > frame.width).length,
    warningsStart: page.querySelector(".doubts, .warnings").getBoundingClientRect().top,
    saved,
  };
  page.getElementById("all-sql").click();
  return { ...found, queriesShown: all("details.sql[open]").length };
}

addEventListener("load", () => {
  const frames = [...document.querySelectorAll("iframe")];
  const found = Object.fromEntries(frames.map((frame) => [frame.name, inspect(frame)]));
  document.body.textContent = `FOUND${JSON.stringify(found)}FOUND`;
});
