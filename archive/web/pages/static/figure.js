// Series as one Plotly figure: a panel for each, with their sources over each other.

import { asLabel, FONT, GREY, GRID, INK, minute, parseTime, stamp } from "./common.js";

// Okabe and Ito's, less the vermilion and the orange, which mark quality.
const COLOURS = ["#0072b2", "#009e73", "#cc79a7", "#1c2733", "#56b4e9", "#8c6d31"];
export const MARKS = {
  failed: { label: "Failed", colour: "#d55e00", symbol: "x-thin", sign: "×" },
  suspect: { label: "Suspect", colour: "#e69f00", symbol: "circle-open", sign: "○" },
  flags: { label: "Manual flag", colour: "#d55e00", sign: "■" },
  notes: { label: "Deployment or note", colour: "#6a3d9a", sign: "◆" },
};
const VERDICT_COLOURS = { fail: "#d55e00", suspect: "#e69f00", good: "#009e73", ice: "#56b4e9" };
const TITLE = 28, MARGIN = { l: 44, r: 12, t: TITLE, b: 40 }; // px
const MOST_DOTS = 150; // on a line
const LINE_LENGTH = 40; // letters of a hover label

export const colourOf = (number) => COLOURS[number % COLOURS.length];

// A panel is { series, curves }, and a curve { source, held, data }.
export function figure(panels, [from, to], dragmode) {
  const height = [300, 220, 170][panels.length - 1] ?? 140;
  const total = panels.length * (height + TITLE) - TITLE;
  const traces = [];
  const layout = {
    height: total + MARGIN.t + MARGIN.b, margin: MARGIN, font: FONT, showlegend: false,
    dragmode: dragmode === "scroll" ? false : dragmode, selectdirection: "h", selections: [], hovermode: "closest", shapes: [], annotations: [],
    hoverlabel: { bgcolor: "#fff", font: FONT, align: "left" },
    xaxis: {
      type: "date", range: [stamp(from), stamp(to)], anchor: axisOf(panels.length - 1), gridcolor: GRID,
      showspikes: true, spikemode: "across", spikethickness: 1, spikedash: "solid", spikecolor: GREY,
      tickangle: 0, ticks: "outside", tickcolor: GRID,
    },
  };
  panels.forEach(({ series, curves }, at) => {
    const axis = axisOf(at), range = valueRange(series, curves);
    const top = 1 - (at * (height + TITLE)) / total;
    layout[axis.replace("y", "yaxis")] = {
      domain: [Math.max(top - height / total, 0), top], range, fixedrange: true, zeroline: false,
      gridcolor: GRID, dtick: series.is_circular ? 90 : undefined, exponentformat: "none",
    };
    layout.annotations.push(...captions(series, curves, axis));
    // The first source is drawn last, and so on top.
    for (const curve of [...curves].reverse()) {
      const own = [...lines(series, curve, curves.length), ...marks(series, curve, range), ...spans(curve, range, from, to)];
      traces.push(...own.filter((trace) => trace.x.length).map((trace) => ({
        ...trace, yaxis: axis, hoverinfo: trace.text ? "text" : "skip", unselected: { marker: { opacity: 1 } },
      })));
      layout.shapes.push(...bands(curve.held, axis, from, to));
    }
  });
  return { traces, layout };
}

export const axisOf = (at) => (at ? `y${at + 1}` : "y");

export function band(start, end, axis, style) {
  return { type: "rect", xref: "x", yref: `${axis} domain`, x0: start, x1: end, y0: 0, y1: 1, ...style };
}

// Failed values widen it only so far: a code such as 99 would flatten all the rest.
function valueRange(series, curves) {
  if (series.is_circular) return [-10, 400];
  const failed = curves.flatMap(({ data }) => data.failed.value).filter(Number.isFinite);
  const usable = curves.flatMap(({ data }) => data.value).filter(Number.isFinite);
  const ends = (values) => [Math.min(...values, series.is_from_zero ? 0 : Infinity), Math.max(...values)];
  if (!usable.length && !failed.length) return [0, 1];
  let [low, high] = ends(usable.length ? usable : failed);
  const reach = high - low || 1;
  [low, high] = ends([low, high, ...failed.filter((value) => value > low - reach && value < high + reach)]);
  const span = high - low || 1;
  return [low - 0.04 * span, high + 0.14 * span];
}

function captions(series, curves, axis) {
  const place = { xref: "paper", yref: `${axis} domain`, showarrow: false };
  const datums = curves.filter(({ held }) => held.datum).map(({ source, held }) => (
    curves.length > 1 ? `${source.label}: ${held.datum}` : held.datum));
  const title = `<b>${asLabel(series.label)}</b> (${asLabel(series.unit)})  ${asLabel(datums.join(" "))}`;
  const found = [{ ...place, text: title, x: 0, y: 1, xanchor: "left", yanchor: "bottom" }];
  if (!curves.some(({ data }) => data.count || data.failed.count)) {
    found.push({ ...place, text: "No values in this span", x: 0.5, y: 0.5, font: { color: GREY } });
  }
  return found;
}

function hover(series, source, time, value, remark = "") {
  const number = value === null ? "no number" : `${value.toFixed(series.digits)} ${series.unit}`;
  return `<b>${asLabel(number)}</b> ${asLabel(source.label)}<br>${minute(parseTime(time))} UTC${remark}`;
}

function wrapped(text) {
  const pieces = text.match(new RegExp(`.{1,${LINE_LENGTH}}(\\s|$)|.{${LINE_LENGTH}}`, "gu")) ?? [];
  return pieces.map(asLabel).join("<br>");
}

function lines(series, { source, data }, count) {
  const { time, value } = data, color = source.colour;
  const text = time.map((each, at) => hover(series, source, each, value[at]));
  const meta = { role: "line", source: source.label, label: series.label };
  if (series.is_circular) return [{ meta, x: time, y: value, text, mode: "markers", marker: { color, size: 3 } }];
  // One or two values between gaps have next to no line to show them.
  const run = (at, step) => (value[at + step] == null ? 0 : value[at + 2 * step] == null ? 1 : 2);
  const lone = [...value.keys()].filter((at) => value[at] !== null && run(at, -1) + run(at, 1) < 2);
  return [
    {
      meta, x: time, y: value, text, mode: time.length > MOST_DOTS ? "lines" : "lines+markers",
      opacity: count > 1 && data.is_thinned ? 0.7 : 1, marker: { color, size: 4 },
      line: { color, width: data.is_thinned ? 1 : 1.5, simplify: false, dash: source.is_elsewhere ? "dot" : "solid" },
    },
    { x: lone.map((at) => time[at]), y: lone.map((at) => value[at]), mode: "markers", marker: { color, size: 4 } },
  ];
}

// One that is off the scale stands at its edge, as an arrow.
function marks(series, { source, data }, [low, high]) {
  const inset = 0.03 * (high - low);
  return ["suspect", "failed"].map((role) => {
    const { time, value, reason } = data[role], { label, colour, symbol } = MARKS[role];
    return {
      meta: { role }, mode: "markers", x: time,
      y: value.map((each) => Math.min(Math.max(each ?? high, low + inset), high - inset)),
      text: time.map((each, at) => hover(series, source, each, value[at], `<br>${wrapped(`${label}: ${reason[at] ?? "no reason given"}`)}`)),
      marker: {
        color: colour, size: 6, line: { color: colour, width: 1.3 },
        symbol: value.map((each) => (each > high ? "triangle-up" : each < low ? "triangle-down" : symbol)),
      },
    };
  });
}

export function inView(all, from, to) {
  return all.filter(({ start, end }) => parseTime(start) <= to && parseTime(end ?? start) >= from);
}

// A mark at the top for each flag and note, with its words on hovering: at its start, if in view.
function spans({ source, held }, [low, high], from, to) {
  return ["flags", "notes"].map((role) => {
    const shown = inView(held[role], from, to);
    const when = ({ start, end }) => [start, end].filter(Boolean).map((time) => minute(parseTime(time))).join(" to ");
    const title = ({ verdict }) => (verdict ? `Flagged ${verdict}` : "Note");
    return {
      meta: { role }, mode: "markers", cliponaxis: false,
      x: shown.map(({ start, end }) => (parseTime(start) < from ? stamp((from + Math.min(parseTime(end), to)) / 2) : start)),
      y: shown.map(() => high - (role === "notes" ? 0.02 : 0.08) * (high - low)),
      text: shown.map((each) => `<b>${title(each)}</b> ${asLabel(source.label)}<br>${when(each)}<br>${wrapped(each.text)}`),
      marker: {
        size: 9, symbol: role === "notes" ? "diamond" : "square",
        color: shown.map(({ verdict }) => VERDICT_COLOURS[verdict] ?? MARKS.notes.colour),
      },
    };
  });
}

function bands(held, axis, from, to) {
  const color = MARKS.notes.colour;
  const flags = inView(held.flags, from, to).map(({ start, end, verdict }) => (
    band(start, end, axis, { fillcolor: VERDICT_COLOURS[verdict] ?? INK, opacity: 0.15, line: { width: 0 }, layer: "below" })));
  const notes = inView(held.notes, from, to).flatMap(({ start, end }) => [
    ...[start, end].filter(Boolean).map((time) => band(time, time, axis, { type: "line", line: { color, width: 1, dash: "dot" } })),
    ...(end ? [band(start, end, axis, { type: "line", y0: 0.98, y1: 0.98, line: { color, width: 2 } })] : []),
  ]);
  return [...flags, ...notes];
}
