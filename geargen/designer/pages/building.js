// The panel of a build: its progress, and then its files.

// In milliseconds.
const POLL_TIME = 250;

class BuildPanel {
  constructor(holder, button) {
    this.holder = holder;
    this.button = button;
    this.running = holder.querySelector(".running");
    this.outcome = holder.querySelector(".outcome");
    this.downloads = holder.querySelector(".downloads");
    holder.querySelector("#cancel").addEventListener("click", () => post("cancel", {}));
  }

  async start(draft) {
    await this.follow(await post("build", { source: draft.source, text: draft.text }));
  }

  // A build goes on when its page is loaded again.
  async resume() {
    const state = await (await fetch("build")).json();
    if (state.running && !this.button.disabled) await this.follow(state);
  }

  async follow(state) {
    this.holder.hidden = false;
    this.holder.scrollIntoView({ block: "nearest" });
    this.outcome.replaceChildren();
    this.downloads.replaceChildren();
    this.running.hidden = false;
    this.button.disabled = true;
    try {
      while (state.running) {
        this.running.querySelector("progress").value = state.share;
        this.running.querySelector(".stage").textContent = state.stage;
        await pause(POLL_TIME);
        state = await (await fetch("build")).json();
      }
    } finally {
      this.running.hidden = true;
      this.button.disabled = false;
    }
    if (state.files) this.offer(state);
    else if (state.error) this.outcome.append(element("p", { className: "fail" }, `Nothing was built. ${state.error.message}`));
    else this.outcome.append(element("p", {}, "The build was cancelled. Nothing was written."));
  }

  offer({ number, name, folder, files, verdict, text, source }) {
    this.built = { text, source };
    // The server has escaped all that is in it.
    this.outcome.innerHTML = verdict;
    this.outcome.querySelector("strong").prepend(`${name}, built and measured: `);
    const link = (label, file, how) => {
      const href = `builds/${number}/${file}`.split("/").map(encodeURIComponent).join("/");
      return file in files && element("a", { href, className: "button", onclick: (event) => this.warnIfGone(event), ...how }, label);
    };
    this.downloads.append(...[
      link("Report", "report.html", { target: "_blank" }),
      link("STEP", `${name}.step`, { download: `${name}.step` }),
      link("Drawings", `${name}.pdf`, { download: `${name}.pdf` }),
      link("Parts list", "bom.xlsx", { download: `${name}-bom.xlsx` }),
      element("span", { className: "soft" }, `All ${Object.keys(files).length} files are in ${folder}.`),
      element("b", { className: "warn outdated" }, "These files are not of the design as it stands now. Build again."),
    ].filter(Boolean));
    this.compare(this.current);
  }

  // The server refuses a file that a later build has replaced. A browser would say so only in its list of downloads.
  async warnIfGone({ target }) {
    const response = await fetch(target.href, { method: "HEAD" });
    if (response.ok) return;
    this.downloads.replaceChildren(element("b", { className: "warn" }, "Those files have been replaced or removed since. Build again."));
  }

  // Files of an earlier state of the design must never pass for those of the present one.
  compare(draft) {
    this.current = draft;
    const warning = this.downloads.querySelector(".outdated");
    if (!warning) return;
    const { text, source } = this.built;
    warning.hidden = draft?.text === text && !draft.isUnwritten && draft.names.includes(source.file || source.template);
  }

  close() {
    if (!this.button.disabled) this.holder.hidden = true;
  }
}
