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
    this.draft = draft;
    this.text = draft.text;
    await this.follow(await post("build", { source: draft.source, text: draft.text }));
    this.compare(this.current);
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
        await new Promise((done) => setTimeout(done, POLL_TIME));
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

  offer({ name, folder, files, verdict }) {
    // The server has escaped all that is in it.
    this.outcome.innerHTML = verdict;
    this.outcome.querySelector("strong").prepend("Built and measured: ");
    const link = (text, file, how) => {
      const href = `${folder}/${file}`.split("/").map(encodeURIComponent).join("/");
      return files.includes(file) && element("a", { href, className: "button", ...how }, text);
    };
    this.downloads.append(...[
      link("Report", "report.html", { target: "_blank" }),
      link("STEP", `${name}.step`, { download: `${name}.step` }),
      link("Drawings", `${name}.pdf`, { download: `${name}.pdf` }),
      link("Parts list", "bom.xlsx", { download: `${name}-bom.xlsx` }),
      element("span", { className: "soft" }, `All ${files.length} files are in ${folder}.`),
      element("b", { className: "warn outdated", hidden: true }, "These files are not of the keys as they stand now. Build again."),
    ].filter(Boolean));
  }

  // Files of an earlier state of the design must never pass for those of the present one.
  compare(draft) {
    this.current = draft;
    const warning = this.downloads.querySelector(".outdated");
    if (warning) warning.hidden = draft === this.draft && draft.text === this.text;
  }

  close() {
    if (!this.button.disabled) this.holder.hidden = true;
  }
}
