// The `flag` command for a selected span. The service writes it, and so does the quoting.

import { byId, element, latestOnly, minute, stamp, typedTime } from "./common.js";

export class Flagging {
  constructor(redraw) {
    Object.assign(this, { redraw, form: byId("flagging"), ask: latestOnly() });
    this.form.addEventListener("input", () => this.#write());
    this.form.addEventListener("submit", (event) => event.preventDefault());
    byId("flag-copy").addEventListener("click", copy);
  }

  open(id, series, sources, chosen, [from, to]) {
    Object.assign(this, { id, series, sources });
    const fields = this.form.elements;
    fields.from.value = minute(from);
    fields.to.value = minute(to + 60e3);
    fields.source.replaceChildren(...sources.map((source) => element("option", { selected: source === chosen }, source.label)));
    fields.source.parentElement.hidden = sources.length < 2;
    byId("flag-series").textContent = series.label;
    this.form.hidden = false;
    this.form.scrollIntoView({ block: "nearest" });
    this.#write();
  }

  close() {
    this.form.hidden = true;
    this.span = null;
  }

  async #write() {
    const fields = this.form.elements, { variable, level } = this.series;
    const span = [fields.from, fields.to].map(typedTime), isSpan = span[0] < span[1];
    // No command stands while it may differ from the fields.
    show("", "");
    const was = String(this.span);
    this.span = isSpan ? span : null;
    if (String(this.span) !== was || this.drawnIn !== this.id) this.redraw();
    this.drawnIn = this.id;
    try {
      const [from, to] = isSpan ? span.map(stamp) : [];
      const asked = { variable, level, from, to, as: fields.as.value, reason: fields.reason.value };
      const [{ command, covers }] = await this.ask([[this.sources[fields.source.selectedIndex], "flag", asked]]);
      show(command, covers);
    } catch (error) {
      show("", error.message);
    }
  }
}

function show(command, remark) {
  byId("flag-command").textContent = command;
  byId("flag-covers").textContent = remark;
  byId("flag-covers").className = command ? "" : "bad";
  Object.assign(byId("flag-copy"), { disabled: !command, textContent: "Copy" });
}

// Over plain HTTP to another machine a page has no clipboard, and the text is left selected.
async function copy({ target }) {
  const command = byId("flag-command");
  getSelection().selectAllChildren(command);
  const isCopied = await navigator.clipboard?.writeText(command.textContent).then(() => true, () => false);
  target.textContent = isCopied || document.execCommand("copy") ? "Copied" : "Selected";
}
