// The plots of series and their controls. Every change of the span asks the service again.

import { byId, DAY, element, HOUR, INK, latestOnly, minute, parseTime, PLOT_CONFIG, stamp, typedTime } from "./common.js";
import { axisOf, band, colourOf, figure, inView, MARKS } from "./figure.js";
import { Flagging } from "./flagging.js";

const SHORTEST = HOUR / 6;
const BEYOND = 0.5; // of the record's length: how far the span may leave it

// Sends "change" when it has drawn another span, and "pick" with the time of a click.
export class Chart extends EventTarget {
  constructor({ series, sources, shown }) {
    super();
    Object.assign(this, { series, sources, shown, panels: [], ask: latestOnly(), plot: byId("series") });
    sources.forEach((source, at) => Object.assign(source, { colour: colourOf(at), isOn: true }));
    this.flagging = new Flagging(() => this.draw());
    this.#connectControls();
  }

  // The first and the last time of what is shown.
  get extent() {
    const own = this.sources.filter((source) => !source.is_elsewhere);
    const shown = this.shown.flatMap((id) => own.filter((source) => source.isOn).map((source) => source.series[id] ?? [])).flat();
    const held = shown.length ? shown : own.flatMap((source) => Object.values(source.series));
    return [Math.min(...held.map(({ first }) => parseTime(first))), Math.max(...held.map(({ last }) => parseTime(last)))];
  }

  showAll() {
    const [first, last] = this.extent, margin = Math.max(0.005 * (last - first), HOUR / 2);
    const step = margin > DAY ? DAY : HOUR;
    return this.show([step * Math.floor((first - margin) / step), step * Math.ceil((last + margin) / step)]);
  }

  async show([from, to] = this.span) {
    const [first, last] = this.extent, beyond = Math.max(BEYOND * (last - first), 366 * DAY);
    const length = Math.min(Math.max(to - from, SHORTEST), last - first + 2 * beyond);
    from = Math.min(Math.max((from + to - length) / 2, first - beyond), last + beyond - length);
    this.span = [from, to] = [from, from + length].map((ms) => 60e3 * Math.round(ms / 60e3));
    for (const [name, ms] of Object.entries({ from, to })) {
      byId("span").elements[name].value = minute(ms);
      typedTime(byId("span").elements[name]);
    }
    const panels = this.shown.map((id) => ({
      id, series: this.series[id],
      curves: this.#holding(id).filter((source) => source.isOn).map((source) => ({ source, held: source.series[id] })),
    }));
    const curves = panels.flatMap(({ series, curves }) => curves.map((curve) => [series, curve]));
    this.plot.setAttribute("aria-busy", true);
    try {
      const answers = await this.ask(curves.map(([{ variable, level }, { source }]) => (
        [source, "series", { variable, level, from: stamp(from), to: stamp(to + 1000) }])));
      curves.forEach(([, curve], at) => (curve.data = answers[at]));
      this.panels = panels;
      await this.draw();
      this.#describe();
    } catch (error) {
      byId("chart-status").replaceChildren(element("span", { className: "bad" }, `The plot is not up to date. ${error.message}`));
    }
    this.dispatchEvent(new Event("change"));
    this.plot.setAttribute("aria-busy", false);
  }

  async draw() {
    this.plot.hidden = !this.panels.length;
    if (this.plot.hidden) return;
    const { traces, layout } = figure(this.panels, this.span, document.querySelector("[name=drag]:checked").value);
    const { id, span } = this.flagging, at = this.panels.findIndex((panel) => panel.id === id);
    if (span && at >= 0) {
      const style = { fillcolor: "rgba(230, 159, 0, 0.2)", line: { color: INK, width: 1, dash: "dot" } };
      layout.shapes.push(band(...span.map(stamp), axisOf(at), style));
    }
    if (this.marked) {
      const time = stamp(this.marked), line = { color: INK, width: 1, dash: "dash" };
      layout.shapes.push(band(time, time, "y", { type: "line", yref: "paper", line }));
    }
    const isNew = !this.plot.on;
    this.plot.style.height = `${layout.height}px`;
    const drawn = Plotly.react(this.plot, traces, layout, PLOT_CONFIG);
    if (isNew) this.#connectPlot();
    await drawn;
  }

  select(id, span) {
    const own = this.#holding(id).filter((source) => !source.is_elsewhere);
    const curves = this.panels.find((panel) => panel.id === id)?.curves ?? [];
    const seen = curves.find(({ source, data }) => own.includes(source) && (data.count || data.failed.count));
    this.flagging.open(id, this.series[id], own, seen?.source ?? own[0], span);
  }

  // Of another station only the height is shown.
  #holding(id) {
    return this.sources.filter((source) => source.series[id] && (id === "hm0" || !source.is_elsewhere));
  }

  #describe() {
    const curves = this.panels.flatMap(({ series, curves }) => curves.map((curve) => ({ ...curve, series })));
    const boxes = this.sources.filter((source) => this.shown.some((id) => this.#holding(id).includes(source)));
    const marks = Object.entries(MARKS).filter(([role]) => (
      curves.some(({ data, held }) => (data[role]?.time ?? inView(held[role], ...this.span)).length)));
    byId("key").replaceChildren(
      ...(this.sources.length > 1 ? boxes.map((source) => this.#switchOf(source)) : []),
      ...marks.map(([, { label, colour, sign }]) => element("span", {}, element("b", { style: `color: ${colour}` }, sign), ` ${label}`)),
    );
    const thinned = curves.filter(({ data }) => data.is_thinned);
    byId("chart-status").textContent = [
      !this.shown.length && "Choose a variable.",
      this.shown.length && !thinned.length && "Every value in the span is shown.",
      thinned.some(({ series }) => !series.is_circular) && "Where values crowd, the highest and the lowest are shown; zoom in for all.",
      thinned.some(({ series }) => series.is_circular) && "Directions are an even sample.",
      this.shown.length && "Drag across a plot to zoom, pan or select, as chosen above. A double click resets the span.",
    ].filter(Boolean).join(" ");
  }

  #switchOf(source) {
    const onchange = ({ target }) => {
      source.isOn = target.checked;
      this.show();
    };
    source.control ??= element("label", {},
      element("input", { type: "checkbox", checked: true, onchange, style: `accent-color: ${source.colour}` }),
      element("span", { style: `border-bottom: 2px ${source.is_elsewhere ? "dotted" : "solid"} ${source.colour}` }, source.label));
    return source.control;
  }

  #connectPlot() {
    this.plot.on("plotly_relayout", (change) => {
      const span = [0, 1].map((end) => parseTime(change[`xaxis.range[${end}]`]));
      if (span.every(Number.isFinite)) this.show(span);
    });
    this.plot.on("plotly_doubleclick", () => (this.home ? this.show(this.home) : this.showAll()));
    this.plot.on("plotly_click", ({ points }) => {
      this.dispatchEvent(new CustomEvent("pick", { detail: parseTime(points[0].x) }));
    });
    this.plot.on("plotly_selected", (selected) => {
      const panel = this.panels.find((_, at) => selected?.range?.[axisOf(at)]);
      // After Plotly has finished with its own outline, which ours replaces.
      if (panel) setTimeout(() => this.select(panel.id, selected.range.x.map(parseTime).sort((a, b) => a - b)));
    });
  }

  #connectControls() {
    byId("chart").querySelector(".controls").addEventListener("click", ({ target }) => {
      const { days, shift, scale } = target.dataset;
      const [from, to] = this.span, middle = (from + to) / 2, half = (to - from) / 2;
      if (days === "all") this.showAll();
      else if (days) this.#showDays(days * DAY);
      else if (shift) this.show([from + shift * half, to + shift * half]);
      else if (scale) this.show([middle - scale * half, middle + scale * half]);
    });
    // A finger must be able to move the page, which the plots may fill.
    const scroll = document.querySelector("[name=drag][value=scroll]");
    if (matchMedia("(pointer: coarse)").matches) [scroll.checked, scroll.parentElement.hidden] = [true, false];
    else scroll.parentElement.remove();
    for (const radio of document.getElementsByName("drag")) radio.addEventListener("change", () => this.draw());
    const form = byId("span");
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("change", ({ target }) => {
      let [from, to] = [form.elements.from, form.elements.to].map(typedTime);
      // One end has passed the other, which then follows it.
      if (from >= to) [from, to] = target.name === "from" ? [from, from + 7 * DAY] : [to - 7 * DAY, to];
      if (from < to) this.show([from, to]);
    });
  }

  // The latest days if the record's end is in view, and else those around the middle.
  #showDays(length) {
    const [from, to] = this.span, last = this.extent[1];
    const end = to >= last ? last + 0.01 * length : (from + to + length) / 2;
    this.show([end - length, end]);
  }
}
