// The review of storms: the plots open under the storm that is chosen.

import { Chart } from "./chart.js";
import { byId, DAY, element, parseTime, told } from "./common.js";

const chart = new Chart(told()), rows = [...document.querySelectorAll("#storms [data-peak]")];
const selectAll = element("button", { type: "button" }, "Flag this whole storm");
byId("chart-status").after(element("p", { className: "buttons" }, selectAll));
const cell = element("td", { colSpan: byId("storms").rows[0].cells.length }, byId("chart"));
const detail = element("tr", { className: "detail" }, cell);

function toggle(row) {
  const opens = !row.classList.contains("open");
  for (const each of rows) {
    each.classList.toggle("open", opens && each === row);
    each.querySelector("button").setAttribute("aria-expanded", opens && each === row);
  }
  row.after(detail); // it stays in the page, where the scripts look for its parts
  detail.hidden = !opens;
  if (!opens) return;
  const [start, peak, end] = ["start", "peak", "end"].map((name) => parseTime(row.dataset[name]));
  selectAll.onclick = () => chart.select("hm0", [start, end]);
  chart.flagging.close();
  chart.marked = peak;
  chart.home = [start - 1.5 * DAY, end + 1.5 * DAY];
  chart.show(chart.home);
}

for (const row of rows) {
  row.addEventListener("click", () => {
    toggle(row);
    if (row.getBoundingClientRect().top < 0 || detail.getBoundingClientRect().bottom > innerHeight) row.scrollIntoView();
  });
}
if (rows.length) toggle(rows[0]);
