// The form, from the fields that `designer/form.py` describes. Users' text only ever becomes text nodes.

const FLAG_WORDS = { true: "yes", false: "no" };

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

function smallButton(text, title, onclick) {
  // The second click of a double click would land on the next item's button.
  const once = (event) => (event.detail > 1 ? event.preventDefault() : onclick(event));
  return element("button", { type: "button", className: "small", title, onclick: once }, text);
}

class Form {
  // `changes.type(key, text)` hears what is typed, and `changes.reshape(...edits)` what adds or removes tables.
  constructor(holder, changes) {
    this.holder = holder;
    this.changes = changes;
    this.rows = new Map();
    this.chosen = [];
    this.help = holder.nextElementSibling;
    holder.addEventListener("submit", (event) => event.preventDefault());
    for (const type of ["focusin", "pointerover"]) holder.addEventListener(type, (event) => this.explain(event.target.closest(".field")));
  }

  // A field has room for one line of its help. The whole stands under the form, where it moves nothing.
  explain(row) {
    if (row) this.help.replaceChildren(element("b", {}, row.dataset.key), " ", row.querySelector(".help").textContent);
  }

  // Groups stay open or closed as they were, unless the design `isNew`.
  show(form, isNew) {
    const before = isNew ? [] : [...this.holder.querySelectorAll("details")];
    this.wasOpen = new Map(before.map((group) => [group.dataset.group, group.open]));
    this.rows.clear();
    this.pinAll = element("p", { className: "pin-all", hidden: true }, element("span"), " ",
      smallButton("Pin all", "Write every chosen value into the file", () => this.pin(this.chosen)));
    const about = element("p", { className: "soft about" }, form?.about ?? "This file has no form until it is mended under Text.");
    this.holder.replaceChildren(about, this.pinAll, ...(form ? this.fields(form.fields, "") : []));
    if (isNew) this.holder.scrollTop = 0;
    if (isNew) this.help.textContent = "Point at a key to read all of its help. Grey values hold unless you give one. A value may carry its own unit, as in 1 in.";
    this.showChosen(isNew ? [] : this.chosen, {});
    this.outdate();
    this.rows.get(this.wasOpened)?.scrollIntoView({ block: "nearest" });
    this.wasOpened = null;
  }

  fields(fields, key) {
    const rare = fields.filter((field) => !field.is_common);
    const common = fields.filter((field) => field.is_common);
    // A table with nothing in common use shows all of its keys when it is opened.
    if (!common.length || rare.length < 3) return [...common, ...rare].map((field) => this.field(field));
    const more = this.group(`${key}:more`, false, element("summary", {}, `${rare.length} more keys `, element("span", { className: "badge" })), ...rare.map((field) => this.field(field)));
    more.className = "more";
    const rows = common.map((field) => this.field(field));
    return rows.toSpliced(common.filter((field) => field.type === "value").length || common.length, 0, more);
  }

  group(name, isOpen, ...children) {
    const group = element("details", { open: this.wasOpen.get(name) ?? isOpen }, ...children);
    group.dataset.group = name;
    return group;
  }

  field(field) {
    const row = { value: this.value, table: this.table, list: this.list }[field.type].call(this, field);
    row.dataset.key = field.key;
    row.dataset.words = `${field.key.replaceAll("_", " ")} ${field.key} ${field.type === "value" ? field.help : ""}`.toLowerCase();
    this.rows.set(field.key, row);
    return row;
  }

  input(field) {
    const id = `key-${field.key}`;
    const onInput = (event) => {
      event.target.classList.toggle("empty", !event.target.value);
      this.changes.type(field.key, event.target.value);
    };
    if (!field.is_closed) {
      const isLong = field.text.includes("\n") || field.key === "notes";
      const input = element(isLong ? "textarea" : "input", { id, name: field.key, value: field.text, spellcheck: false, oninput: onInput });
      if (field.choices.length) input.setAttribute("list", `${id}-choices`);
      return input;
    }
    const choices = new Set(["", ...field.choices, field.text]);
    const options = [...choices].map((value) => element("option", { value, selected: value === field.text }, FLAG_WORDS[value] ?? value));
    return element("select", { id, name: field.key, className: field.text ? "" : "empty", oninput: onInput }, ...options);
  }

  value(field) {
    const input = this.input(field);
    const help = element("div", { className: "help", id: `${input.id}-help` }, `${field.help} ${field.form}`);
    input.setAttribute("aria-describedby", help.id);
    // The unit is that of a bare number. It gives way to one that the user writes.
    const unit = element("span", {}, field.unit);
    const showUnit = () => { unit.hidden = /\d\s*[^\d\s.,;\]e+-]/.test(input.value) && !/^Ø?[\d. ]+[a-zA-Z]{1,2}\d+$/.test(input.value); };
    input.addEventListener("input", showUnit);
    showUnit();
    const row = element("div", { className: "field" },
      element("label", { htmlFor: input.id, title: field.key }, field.label),
      input,
      element("span", { className: "unit" }, unit,
        field.may_be_table && smallButton("…", "Give its details", () => this.open(field.key))),
      element("datalist", { id: `${input.id}-choices` }, ...field.choices.map((value) => element("option", { value }))),
      help);
    row.usual = FLAG_WORDS[field.default] ?? (field.default || (field.is_needed ? "needed" : ""));
    return row;
  }

  open(key) {
    this.wasOpened = key;
    this.changes.reshape({ key, action: "add" });
  }

  titled(key, label, help, isOpen, mayGo, children) {
    const remove = smallButton("Remove", `Remove ${key} from the design`, (event) => {
      event.preventDefault();
      this.changes.reshape({ key });
    });
    remove.hidden = !mayGo;
    const summary = element("summary", {}, element("span", {}, label), element("span", { className: "badge" }), remove);
    const group = this.group(key, isOpen, summary, help && element("div", { className: "help" }, help), ...children);
    group.open ||= key === this.wasOpened;
    group.className = "table";
    return group;
  }

  table(field) {
    const group = this.titled(field.key, field.label, field.help, field.is_given || field.is_needed,
      field.is_given && !field.is_needed, this.fields(field.fields, field.key));
    // Typing in a table makes it, and from then on it can be removed.
    group.addEventListener("input", () => { group.querySelector("summary button").hidden = field.is_needed; });
    return group;
  }

  list(field) {
    const items = field.items.map((fields, index) => {
      const key = `${field.key}.${index + 1}`;
      const item = this.titled(key, `${field.item_label} ${index + 1}`, "", true, true, this.fields(fields, key));
      item.dataset.key = key;
      this.rows.set(key, item);
      return item;
    });
    const add = smallButton(`Add a ${field.item_label}`, `Add to ${field.label}`, () => this.open(field.key));
    return this.titled(field.key, field.label, field.help, field.is_given || field.is_needed, false, [...items, add]);
  }

  // Choices that one key asked for are pinned together, and that key goes.
  pin(wanted) {
    const replaced = [...new Set(wanted.map((each) => each.replaces).filter(Boolean))];
    const chosen = this.chosen.filter((each) => wanted.includes(each) || replaced.includes(each.replaces));
    const keys = chosen.map((each) => each.key);
    const whole = chosen.filter((each) => !keys.some((key) => each.key.startsWith(`${key}.`)));
    this.changes.reshape(...whole.map(({ key, text }) => ({ key, text })), ...replaced.map((key) => ({ key })));
  }

  // Until the next answer, what was chosen and worked out may no longer hold.
  outdate() {
    for (const pin of this.holder.querySelectorAll(".choice button, .pin-all button")) pin.disabled = true;
    this.holder.classList.add("outdated-values");
  }

  // An empty field shows what holds there: the value that geargen chose, the default, or the one that it worked out.
  showChosen(chosen, inEffect) {
    this.holder.classList.remove("outdated-values");
    this.pinAll.lastElementChild.disabled = false;
    this.chosen = chosen;
    for (const note of this.holder.querySelectorAll(".choice")) note.remove();
    const byKey = new Map(chosen.map((each) => [each.key, each]));
    for (const [key, row] of this.rows) {
      const choice = byKey.get(key);
      const isValue = row.usual !== undefined;
      row.classList.toggle("chosen", Boolean(choice));
      if (isValue) {
        const input = row.children[1];
        const shown = choice ? FLAG_WORDS[choice.text] ?? choice.text : row.usual || (inEffect[key] ?? "");
        row.classList.toggle("worked-out", Boolean(choice) || !row.usual);
        if (input instanceof HTMLSelectElement) input.options[0].textContent = shown && `(${shown})`;
        else input.placeholder = shown;
      } else {
        const count = chosen.filter((each) => `${each.key}.`.startsWith(`${key}.`)).length;
        row.querySelector(".badge").textContent = count ? `${count} chosen` : "";
      }
      if (choice && (isValue || !chosen.some((each) => each.key.startsWith(`${key}.`)))) {
        const note = element("div", { className: "choice" },
          smallButton("Pin", "Write this value into the file, so that it stays", () => this.pin([choice])),
          element("span", {}, element("b", {}, "Chosen: "), isValue && !row.children[1].value ? "" : `${choice.text}. `, choice.reason));
        if (isValue) row.append(note);
        else row.firstElementChild.after(note);
      }
    }
    for (const more of this.holder.querySelectorAll(".more")) {
      const count = more.querySelectorAll(".choice").length;
      more.querySelector(".badge").textContent = count ? `· ${count} chosen` : "";
    }
    this.pinAll.hidden = !chosen.length;
    this.pinAll.firstElementChild.textContent = "geargen chose the blue values. Type over one, or pin it, to fix it.";
  }

  // At the field of its key, or of the nearest table around that. Gives that field.
  showError(error) {
    for (const note of this.holder.querySelectorAll(".error")) note.remove();
    for (const input of this.holder.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    const parts = (error?.key ?? "").split(".");
    const keys = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("."));
    // A key at the top serves each table that lacks it.
    const shared = this.rows.get(parts.at(-1));
    const own = this.rows.get(keys[0]);
    const isShared = shared?.children[1]?.value && own?.usual !== undefined && !own.children[1].value;
    const row = isShared ? shared : keys.map((key) => this.rows.get(key)).find(Boolean);
    if (!row) return null;
    const note = element("div", { className: "error" }, error.message);
    if (row.usual === undefined) row.firstElementChild.after(note);
    else row.append(note);
    if (row.usual !== undefined) row.children[1].setAttribute("aria-invalid", "true");
    for (let group = note.closest("details"); group; group = group.parentElement.closest("details")) group.open = true;
    return row;
  }

  find(text) {
    const words = text.toLowerCase().split(/\s+/).filter(Boolean);
    const groups = [...this.holder.querySelectorAll("details")];
    if (words.length && !this.beforeFinding) this.beforeFinding = groups.filter((group) => group.open);
    for (const row of this.holder.querySelectorAll(".field")) row.hidden = !words.every((word) => row.dataset.words.includes(word));
    for (const group of groups) {
      const isNamed = words.every((word) => group.dataset.words?.includes(word));
      group.hidden = words.length > 0 && !isNamed && !group.querySelector(".field:not([hidden])");
      if (this.beforeFinding) group.open = words.length ? !group.hidden : this.beforeFinding.includes(group);
    }
    if (!words.length) this.beforeFinding = null;
  }
}
