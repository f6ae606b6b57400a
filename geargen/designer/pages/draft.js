// The design that is open: its text, the edits that the form has made to it, and its file.

const pause = (time) => new Promise((done) => setTimeout(done, time));

async function post(path, body) {
  const response = await fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
  if (!response.ok) return { error: { key: "", message: await response.text() } };
  if (response.headers.get("Content-Type").includes("json")) return response.json();
  return { data: await response.arrayBuffer() };
}

// Gives the value of the button that was pressed, or "" for Escape. With a `name`, the dialog asks for one too.
function ask(question, buttons, name = null) {
  const dialog = document.getElementById("ask");
  const input = dialog.querySelector("input");
  dialog.querySelector("p").textContent = question;
  input.hidden = input.disabled = name === null;
  input.value = name ?? "";
  dialog.querySelector("div").replaceChildren(
    ...Object.entries(buttons).map(([value, text]) => element("button", { value, formNoValidate: !value }, text)),
  );
  dialog.returnValue = "";
  dialog.showModal();
  input.select();
  return new Promise((done) => {
    dialog.addEventListener("close", () => done({ pressed: dialog.returnValue, name: input.value }), { once: true });
  });
}

// Edits are kept apart from the text that they apply to. So a key that is emptied and typed again keeps its place
// and its comment.
class Draft {
  constructor(source, text, stamp) {
    Object.assign(this, { source, stamp, base: text, text, savedText: text, edits: new Map() });
    // Its name, and those that it had before it was saved under another.
    this.names = [this.name];
    this.queue = Promise.resolve({});
  }

  get name() {
    return this.source.file || this.source.template;
  }

  get isChanged() {
    return this.text !== this.savedText || Boolean(this.isUnwritten);
  }

  // Changes reach the text in the order in which they were made.
  inTurn(change) {
    this.queue = this.queue.catch(() => ({})).then(change);
    return this.queue;
  }

  async applied(edits, wantsForm) {
    const answer = await post("edit", { text: this.base, edits, wants_form: wantsForm });
    if (answer.text !== undefined) this.text = answer.text;
    this.isUnwritten = answer.text === undefined || answer.unwritten;
    return answer;
  }

  get typed() {
    return [...this.edits].map(([key, text]) => ({ key, text }));
  }

  type(key, text) {
    return this.inTurn(() => {
      this.edits.set(key, text);
      return this.applied(this.typed, false);
    });
  }

  // For edits that add or remove tables, and so change the form.
  reshape(...edits) {
    return this.inTurn(async () => {
      this.before = this.text;
      const answer = await this.applied([...this.typed, ...edits], true);
      if (answer.text !== undefined) this.start(answer.text);
      return answer;
    });
  }

  rewrite(text) {
    return this.inTurn(() => {
      this.start(text);
      return {};
    });
  }

  start(text) {
    this.base = this.text = text;
    this.edits.clear();
    this.isUnwritten = false;
  }

  // Gives "saved", "reload" if the user would rather have the file from the disk, or "" if nothing was done.
  async save(isRenamed) {
    const latest = await this.queue;
    if (this.isUnwritten) throw new Error(`Nothing was saved. ${latest.error.message}`);
    let name = "";
    if (isRenamed || !this.source.file) {
      const suggested = this.source.file ? this.source.file.split("/").pop() : `${this.source.template}.toml`;
      const given = await ask("Save the design as", { save: "Save", "": "Cancel" }, suggested);
      if (!given.pressed) return "";
      name = given.name;
    }
    const request = { source: this.source, text: this.text, name };
    let answer = await post("save", { ...request, stamp: this.stamp });
    if (answer.conflict) {
      const reload = name ? {} : { reload: "Drop mine, and open that" };
      const { pressed } = await ask(answer.conflict, { "": "Cancel", ...reload, replace: "Replace it with mine" });
      if (pressed !== "replace") return pressed;
      answer = await post("save", { ...request, stamp: null });
    }
    if (answer.error) throw new Error(answer.error.message);
    Object.assign(this, { source: answer.source, stamp: answer.stamp, savedText: request.text });
    this.names.push(this.name);
    return "saved";
  }
}
