// What the scripts share: times in UTC, requests, and text that stays text.

export const HOUR = 3600e3, DAY = 24 * HOUR;
export const INK = "#1c2733", GREY = "#566270", GRID = "#e4e8ec";
export const PLOT_CONFIG = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
export const FONT = { family: '"Helvetica Neue", Arial, "Liberation Sans", sans-serif', size: 12, color: INK };

export const byId = (id) => document.getElementById(id);
export const told = () => JSON.parse(byId("plots").textContent);

// Plotly would read a number as local time, so it is only ever given text.
export const stamp = (ms) => new Date(ms).toISOString().slice(0, 19);
export const minute = (ms) => stamp(ms).slice(0, 16).replace("T", " ");

// A year, a month, a day or a time, in UTC whatever the browser's zone. NaN if it is none.
export function parseTime(text) {
  const parts = /^(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?)?)?)?(?:Z|\+00:00)?$/
    .exec(String(text).trim());
  if (!parts) return NaN;
  const [, year, month = "01", day = "01", hour = "00", minutes = "00", seconds = 0] = parts;
  const whole = `${year}-${month}-${day}T${hour}:${minutes}`;
  const ms = Date.parse(`${whole}Z`);
  return ms === ms && stamp(ms).startsWith(whole) ? ms + 1000 * seconds : NaN;
}

// The time in a field, which is marked if it holds none.
export function typedTime(input) {
  const ms = parseTime(input.value);
  input.setAttribute("aria-invalid", Number.isNaN(ms));
  return ms;
}

// Plotly reads HTML in its labels.
export const asLabel = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

// Children that are strings become text, never markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function query(parameters) {
  return new URLSearchParams(Object.entries(parameters).filter(([, value]) => value != null));
}

// Asks one thing at a time: a new call cancels the last, which then never returns.
export function latestOnly() {
  let last;
  return async (requests) => {
    last?.abort();
    const { signal } = (last = new AbortController());
    const answers = await Promise.allSettled(requests.map((request) => ask(request, signal)));
    if (signal.aborted) await new Promise(() => {});
    const failure = answers.find((answer) => answer.reason);
    if (failure) throw failure.reason;
    return answers.map((answer) => answer.value);
  };
}

async function ask([source, what, parameters], signal) {
  // From the origin, since an address with a password in it cannot be fetched.
  const address = `${location.origin}/plots${source.path}/${what}?${query({ source: source.name, ...parameters })}`;
  const response = await fetch(address, { signal }).catch(() => {
    throw new Error("The service does not answer.");
  });
  const body = await response.json().catch(() => null);
  if (!response.ok || !body) throw new Error(body?.detail ?? `The service failed (${response.status}).`);
  return body;
}
