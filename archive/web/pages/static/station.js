// A station's page. Its address keeps the span and the variables, so that a view can be passed on.

import { Chart } from "./chart.js";
import { byId, DAY, element, parseTime, query, stamp, told } from "./common.js";
import { Spectrum } from "./spectrum.js";

const page = told(), chart = new Chart(page), ids = Object.keys(page.series);

let section = byId(location.hash.slice(1));

const boxes = ids.map((id) => element("input", { type: "checkbox", value: id }));
byId("variables").append(...boxes.map((box) => element("label", {}, box, page.series[box.value].label)));
byId("variables").addEventListener("change", () => {
  chart.shown = boxes.filter((box) => box.checked).map((box) => box.value);
  chart.show();
});

chart.addEventListener("change", () => {
  const [from, to] = chart.span.map((ms) => stamp(ms).slice(0, 16));
  if (section) {
    section.scrollIntoView(); // the plots have just pushed it down
    section = null;
  }
  history.replaceState(null, "", `#from=${from}&to=${to}&show=${chart.shown}`);
  byId("span-downloads").replaceChildren(...chart.panels.flatMap(({ series, curves }) => curves.map(({ source }) => {
    const { variable, level, label } = series, end = stamp(chart.span[1] + 1000);
    const asked = query({ source: source.name, variable, level: level ?? "null", from, to: end, format: "csv" });
    const text = page.sources.length > 1 ? `${label} of ${source.label}` : label;
    return element("a", { href: `/api/v1${source.path}/observations?${asked}` }, text);
  })));
});

function showAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const named = ids.filter((id) => asked.get("show")?.split(",").includes(id));
  chart.shown = named.length ? named : page.shown;
  for (const box of boxes) box.checked = chart.shown.includes(box.value);
  const [from, to, at, until] = ["from", "to", "at", "until"].map((name) => parseTime(asked.get(name)));
  if (at <= until) {
    // A flag or a note, with some time on either side.
    const margin = Math.max((until - at) / 2, at < until ? DAY : 15 * DAY);
    scrollTo(0, 0);
    return chart.show([at - margin, until + margin]);
  }
  return from < to ? chart.show([from, to]) : chart.showAll();
}

addEventListener("hashchange", () => location.hash.includes("=") && showAddress());
showAddress();

if (page.spectra.length) {
  let isChosen = false; // the one that the page opens with is not marked
  const spectrum = new Spectrum(page.sources.filter(({ name }) => page.spectra.includes(name)), (ms) => {
    if (!isChosen) return;
    chart.marked = ms;
    chart.draw();
  });
  chart.addEventListener("pick", ({ detail }) => spectrum.near(detail));
  await spectrum.near();
  isChosen = true;
}
