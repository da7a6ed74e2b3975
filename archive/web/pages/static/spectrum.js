// The spectrum at a chosen time, and its directions where the source has any.

import { byId, element, FONT, GREY, GRID, latestOnly, minute, parseTime, PLOT_CONFIG, stamp, typedTime } from "./common.js";

const HEIGHT = 320;
const SHADES = ["#dcefc4", "#a9dcb6", "#62c1bf", "#2a9cc1", "#2263aa", "#14246e"]; // as in the report
const LAYOUT = { height: HEIGHT, font: FONT, showlegend: false, dragmode: false };

// Calls `shown` with the time of each spectrum that it has drawn.
export class Spectrum {
  constructor(sources, shown) {
    Object.assign(this, { sources, shown, form: byId("spectrum-choice"), ask: latestOnly() });
    const fields = this.form.elements;
    fields.source.append(...sources.map((source) => element("option", {}, source.label)));
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("change", () => Number.isFinite(typedTime(fields.time)) && this.near(typedTime(fields.time)));
    this.buttons = this.form.querySelectorAll("button");
    for (const button of this.buttons) button.addEventListener("click", () => this.#show({ time: this.time, side: button.value }));
  }

  // The latest one without a time.
  near(ms) {
    return this.#show({ time: ms && stamp(ms) }, ms);
  }

  async #show(asked, wanted) {
    const section = byId("spectrum"), fields = this.form.elements;
    section.setAttribute("aria-busy", true);
    try {
      const [found] = await this.ask([[this.sources[fields.source.selectedIndex], "spectrum", asked]]);
      const ms = parseTime((this.time = found.time));
      fields.time.value = minute(ms);
      [this.buttons[0].disabled, this.buttons[1].disabled] = [found.is_first, found.is_last];
      const remark = Math.abs(wanted - ms) > 3 * 3600e3 ? `There is none at ${minute(wanted)}. The nearest: ` : "";
      byId("spectrum-caption").replaceChildren(element("span", { className: "bad" }, remark), found.caption);
      await Promise.all([drawDensity(found), drawDirections(found.directional)]);
      this.shown(ms);
    } catch (error) {
      byId("spectrum-caption").replaceChildren(element("span", { className: "bad" }, error.message));
    }
    section.setAttribute("aria-busy", false);
  }
}

function drawDensity({ frequency, density }) {
  const trace = {
    x: frequency, y: density, customdata: frequency.map((each) => 1 / each), mode: "lines",
    line: { color: "#0072b2", width: 1.5 }, fill: "tozeroy", fillcolor: "rgba(0, 114, 178, 0.12)",
    hovertemplate: "<b>%{y:.3~r} m²/Hz</b><br>%{x:.4~f} Hz, %{customdata:.1f} s<extra></extra>",
  };
  const axis = (text) => ({ title: { text, font: FONT }, rangemode: "tozero", gridcolor: GRID, zeroline: false, fixedrange: true });
  const layout = {
    ...LAYOUT, margin: { l: 56, r: 12, t: 12, b: 44 }, hovermode: "x",
    xaxis: axis("Frequency (Hz)"), yaxis: axis("Spectral density (m²/Hz)"),
  };
  return Plotly.react(byId("density"), [trace], layout, PLOT_CONFIG);
}

function drawDirections(cells) {
  byId("directional-caption").textContent = cells
    ? `Directions ${cells.method}, down to 1% of the peak. Waves come from the direction shown, and frequency grows outwards.`
    : "This spectrum has no directions.";
  if (!cells) return Plotly.purge(byId("directional"));
  const { frequency, bandwidth, direction, density } = cells, peak = Math.max(...density);
  const ticks = [0.01, 0.1, 1];
  const trace = {
    type: "barpolar", theta: direction, width: cells.sector_width, r: bandwidth,
    base: frequency.map((each, at) => each - bandwidth[at] / 2), hoverinfo: "text",
    hovertext: density.map((each, at) => (
      `<b>${each.toPrecision(3)} m²/Hz per degree</b><br>from ${direction[at].toFixed(0)}°, ${(1 / frequency[at]).toFixed(1)} s`)),
    marker: {
      color: density.map((each) => Math.log10(each / peak)), cmin: -2, cmax: 0, line: { width: 0 },
      colorscale: SHADES.map((shade, at) => [at / (SHADES.length - 1), shade]),
      colorbar: {
        title: { text: "m²/Hz per degree", side: "right", font: FONT }, thickness: 10, len: 0.8, outlinewidth: 0, x: 1.08,
        tickvals: ticks.map(Math.log10), ticktext: ticks.map((share) => String(Number((share * peak).toPrecision(2)))),
      },
    },
  };
  const isEast = direction[density.indexOf(peak)] < 180; // the scale goes where the waves are not
  const polar = {
    barmode: "overlay", bargap: 0,
    angularaxis: {
      direction: "clockwise", rotation: 90, gridcolor: GRID, linecolor: GREY,
      tickvals: [0, 45, 90, 135, 180, 225, 270, 315], ticktext: ["N", "NE", "E", "SE", "S", "SW", "W", "NW"],
    },
    radialaxis: {
      range: [0, 1.15 * Math.max(...frequency)], angle: isEast ? 180 : 0, tickangle: isEast ? 180 : 0, nticks: 4, gridcolor: GRID,
      showline: false, ticks: "", ticksuffix: " Hz", showticksuffix: "last", tickfont: { size: 10, color: GREY },
    },
  };
  const layout = { ...LAYOUT, margin: { l: 28, r: 28, t: 26, b: 26 }, polar };
  return Plotly.react(byId("directional"), [trace], layout, PLOT_CONFIG);
}
