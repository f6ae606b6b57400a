// The page: the gallery, and a design with its form on the left and its answer on the right.

const byId = (id) => document.getElementById(id);
// In milliseconds: the longest wait for more typing before a slow design is sized, and the wait before its model is built.
const LONGEST_PAUSE = 400;
const MODEL_PAUSE = 120;

function selectTab(name) {
  const tab = document.querySelector(`[data-tab=${name}]`);
  for (const other of tab.parentElement.children) {
    other.ariaSelected = other === tab;
    document.querySelector(`[data-panel=${other.dataset.tab}]`).hidden = other !== tab;
  }
}

function showTrouble(error) {
  const isGone = error instanceof TypeError && /fetch|load failed|network/i.test(error.message);
  const advice = "The designer has stopped. To keep your changes, copy them from Text. Then run geargen design again.";
  byId("trouble").textContent = isGone ? advice : error?.message;
  byId("trouble").hidden = !error;
}

class Designer {
  constructor() {
    // Each change has a number. An answer is shown only while its change is the newest.
    this.newest = 0;
    this.sizingTime = 0;
    this.form = new Form(byId("form"), {
      type: (key, text) => this.change(this.draft.type(key, text)),
      reshape: (...edits) => this.change(this.draft.reshape(...edits), { hasForm: true, mayUndo: true }),
    });
    this.teeth = new TeethView(byId("teeth"));
    this.building = new BuildPanel(byId("building"), byId("build"));
    byId("text").addEventListener("input", () => this.change(this.draft.rewrite(byId("text").value), { isText: true }));
    byId("find").addEventListener("input", () => this.form.find(byId("find").value));
    byId("save").addEventListener("click", () => this.save(false));
    byId("save-as").addEventListener("click", () => this.save(true));
    byId("undo").addEventListener("click", () => {
      this.draft.rewrite(this.draft.before);
      this.change(this.draft.reshape(), { hasForm: true });
    });
    byId("build").addEventListener("click", () => this.build());
    for (const tab of document.querySelectorAll("[data-tab]")) tab.addEventListener("click", () => this.choose(tab.dataset.tab));
    addEventListener("keydown", (event) => {
      if (!this.draft || !(event.ctrlKey || event.metaKey) || event.key !== "s") return;
      event.preventDefault();
      if (!byId("ask").open) this.save(false);
    });
    addEventListener("hashchange", () => this.follow());
    addEventListener("beforeunload", (event) => this.draft?.isChanged && event.preventDefault());
    addEventListener("unhandledrejection", (event) => showTrouble(event.reason));
    followRows(byId("checks"), (row) => this.showParts(row));
    this.follow();
  }

  choose(tab) {
    const isFromText = tab === "form" && byId("form").parentElement.hidden;
    selectTab(tab);
    const reshaped = isFromText && this.change(this.draft.reshape(), { hasForm: true });
    if (tab === "teeth" || tab === "model") this.hasChosenView = true;
    this.drawModel();
    return reshaped;
  }

  // Coming from the text, the form is made anew, so its row is looked for only then.
  async goToKey(error) {
    await this.choose("form");
    const row = this.form.showError(error);
    row?.scrollIntoView({ block: "center" });
    row?.querySelector("input, select")?.focus();
  }

  // The address names what is open.
  async follow() {
    if (this.draft?.isChanged) {
      const question = `${this.draft.name} has changes that are not saved.`;
      const { pressed } = await ask(question, { "": "Stay", drop: "Drop them" });
      if (!pressed) return this.showName();
    }
    const wanted = new URLSearchParams(location.hash.slice(1));
    await this.open({ file: wanted.get("file") ?? "", template: wanted.get("template") ?? "" });
  }

  async open(source) {
    const number = ++this.newest;
    const opened = source.file || source.template ? await post("open", { source }) : {};
    if (number !== this.newest) return;
    showTrouble(opened.error);
    this.draft = opened.text === undefined ? null : new Draft(source, opened.text, opened.stamp);
    byId("gallery").hidden = Boolean(this.draft);
    for (const part of document.querySelectorAll("#editor, .editing")) part.hidden = !this.draft;
    this.teeth.roll(false);
    this.building.close();
    if (!this.draft) return this.showGallery();
    byId("head").replaceChildren(element("p", { className: "soft" }, "Sizing…"));
    byId("checks").replaceChildren();
    byId("find").value = "";
    byId("model").classList.add("of-another");
    this.teeth.show([]);
    this.hasChosenView = false;
    this.sizingTime = 0;
    selectTab("form");
    this.building.resume();
    await this.change(this.draft.reshape(), { hasForm: true, isNew: true });
  }

  async showGallery() {
    document.title = "geargen designer";
    const { files } = await (await fetch("files")).json();
    const links = files.map((file) => element("li", {}, element("a", { href: `#${new URLSearchParams({ file })}` }, file)));
    byId("own").querySelector("ul").replaceChildren(...links);
    byId("own").hidden = !files.length;
  }

  showName() {
    const { source, name, isChanged } = this.draft;
    byId("title").textContent = name;
    byId("saved").textContent = !source.file ? "a template, not saved" : isChanged ? "changed" : "saved";
    document.title = `${name} · geargen`;
    const hash = `#${new URLSearchParams(source.file ? { file: source.file } : { template: source.template })}`;
    if (location.hash !== hash) history.replaceState(null, "", hash);
  }

  // `editing` ends when the change is in the draft's text.
  async change(editing, { hasForm = false, isNew = false, isText = false, mayUndo = false } = {}) {
    const number = ++this.newest;
    const draft = this.draft;
    byId("editor").dataset.state = "sizing";
    byId("model").dataset.current = "false";
    byId("undo").hidden = true;
    this.form.outdate();
    // What was typed into a form that is about to be replaced would not show in the new one.
    byId("form").inert ||= hasForm;
    const edited = await editing.finally(() => hasForm && (byId("form").inert = false));
    byId("undo").hidden = !mayUndo || number !== this.newest;
    if (draft !== this.draft) return;
    if (hasForm && edited.text !== undefined) this.form.show(edited.form, isNew);
    if (hasForm) this.form.find(byId("find").value);
    if (!isText) byId("text").value = draft.text;
    this.showName();
    this.building.compare(draft);
    if (this.sizingTime > LONGEST_PAUSE / 2) await pause(Math.min(this.sizingTime, LONGEST_PAUSE));
    const started = performance.now();
    const answer = edited.error ? edited : await this.newestAnswer("check", number);
    if (number !== this.newest) return;
    if (!answer.error && !isNew) this.sizingTime = performance.now() - started;
    this.showAnswer(answer);
    if (!answer.error) await this.showModel(number);
  }

  // Another window of the designer may overtake this one's question, which is then put again.
  async newestAnswer(path, number) {
    while (number === this.newest) {
      const answer = await post(path, { source: this.draft.source, text: this.draft.text });
      if (!answer.overtaken) return answer;
      await pause(1000 + 1000 * Math.random());
    }
    return {};
  }

  showAnswer(answer) {
    const row = this.form.showError(answer.error);
    const refusal = byId("refusal");
    refusal.hidden = !answer.error;
    byId("editor").dataset.state = answer.error ? "refused" : "sized";
    if (answer.error) {
      const goTo = () => this.goToKey(answer.error);
      refusal.lastElementChild.replaceChildren(answer.error.message, " ", row ? smallButton("Go to the key", "", goTo) : "");
      byId("model-state").textContent = "";
      if (!byId("verdict")) byId("head").replaceChildren();
      return;
    }
    const open = [...byId("checks").querySelectorAll(".group[open]")].map((group) => group.dataset.name);
    // The server has escaped all that is in them.
    byId("head").innerHTML = answer.head;
    byId("checks").innerHTML = answer.checks;
    for (const group of byId("checks").querySelectorAll(".group")) group.open ||= open.includes(group.dataset.name);
    this.form.showChosen(answer.chosen, answer.in_effect);
    this.teeth.show(answer.teeth);
    document.querySelector("[data-tab=teeth]").hidden = !answer.teeth.length;
    if (!answer.teeth.length) selectTab("model");
    else if (!this.hasChosenView) selectTab("teeth");
  }

  async showModel(number) {
    const state = byId("model-state");
    if (!hasWebGL()) return state.replaceChildren("This browser cannot show 3D models.");
    state.textContent = "The 3D model is being built…";
    await pause(MODEL_PAUSE);
    const [answer, library] = await Promise.all([this.newestAnswer("model", number), import("./three-cad-viewer.js")]);
    if (number !== this.newest) return;
    state.textContent = answer.error?.message ?? "";
    if (answer.error) return;
    this.waiting = { number, library, data: answer.data };
    this.drawModel();
    byId("model").dataset.current = "true";
  }

  // Only while its tab is in front, since drawing a machine would hold up the typing.
  drawModel() {
    if (this.waiting?.number !== this.newest || document.querySelector("[data-panel=model]").hidden) return;
    this.view ??= new ModelView(document.querySelector(".model-frame"), this.waiting.library);
    this.view.show(new Scene(this.waiting.data));
    this.waiting = null;
    byId("model").classList.remove("of-another");
  }

  showParts(row) {
    this.choose("model");
    byId("model").scrollIntoView({ block: "nearest" });
    if (byId("model").dataset.current === "true") this.view?.showRow(row);
  }

  async save(isRenamed) {
    showTrouble(null);
    const draft = this.draft;
    const before = draft.name;
    const outcome = await draft.save(isRenamed);
    if (outcome === "reload") return this.open(draft.source);
    this.showName();
    if (draft.name !== before) await this.change(draft.queue);
  }

  async build() {
    showTrouble(null);
    const latest = await this.draft.queue;
    if (latest.error) throw new Error(`Nothing was built. ${latest.error.message}`);
    await this.building.start(this.draft);
  }
}

window.designer = new Designer();
