// Teeth in mesh, from the outlines of `designer/teeth.py`.

// In seconds for one pitch, while they roll by themselves.
const ROLL_TIME = 2;
// How many pitches the near view shows across.
const NEAR_PITCHES = 5.5;

function shape(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

// How far its points lie from its centre, or above the X axis if it is straight.
function heightsOf(side) {
  const heights = side.period.map(([x, y]) => (side.radius ? Math.hypot(x, y) : y));
  return [Math.min(...heights), Math.max(...heights)];
}

function outlineOf(side) {
  const points = [];
  for (let index = 0; index < side.count; index++) {
    const step = (index - Math.floor(side.count / 2)) * side.pitch;
    const [cos, sin] = [Math.cos(step), Math.sin(step)];
    for (const [x, y] of side.period) points.push(side.radius ? [x * cos - y * sin, x * sin + y * cos] : [x - step, y]);
  }
  const [low, high] = heightsOf(side);
  const depth = high - low;
  if (!side.radius) points.push([points.at(-1)[0], low - 1.5 * depth], [points[0][0], low - 1.5 * depth]);
  else if (side.count * side.pitch < 2 * Math.PI - 1e-6) points.push([0, 0]);
  const rim = high + 2.5 * depth;
  const ring = side.is_hole ? `M${rim},0A${rim},${rim} 0 1 1 ${-rim},0A${rim},${rim} 0 1 1 ${rim},0Z` : "";
  return `M${points.map((point) => point.map((value) => value.toFixed(4))).join("L")}Z${ring}`;
}

class TeethView {
  constructor(holder) {
    this.picture = holder.querySelector("svg");
    this.choice = holder.querySelector("select");
    this.slider = holder.querySelector("input");
    this.whole = holder.querySelector("[data-do=whole]");
    this.rolling = holder.querySelector("[data-do=roll]");
    this.meshes = [];
    this.choice.addEventListener("input", () => this.draw());
    this.slider.addEventListener("input", () => this.place());
    this.whole.addEventListener("click", () => {
      this.whole.ariaPressed = this.whole.ariaPressed !== "true";
      this.draw();
    });
    this.rolling.addEventListener("click", () => this.roll(this.rolling.ariaPressed !== "true"));
  }

  show(meshes) {
    const chosen = this.choice.value;
    this.meshes = meshes;
    this.choice.replaceChildren(...meshes.map(({ title }) => element("option", { value: title, selected: title === chosen }, title)));
    this.draw();
  }

  draw() {
    const mesh = this.meshes[this.choice.selectedIndex];
    this.sides = mesh?.sides ?? [];
    this.groups = this.sides.map((side) => {
      const group = shape("g", {});
      group.append(shape("path", { d: outlineOf(side), fill: side.color }));
      if (side.radius) group.append(shape("circle", { r: side.radius }));
      return group;
    });
    const upright = shape("g", { transform: "scale(1,-1)" });
    upright.append(...this.groups);
    this.picture.replaceChildren(upright);
    if (!mesh) return;
    this.rolling.disabled = this.slider.disabled = !this.sides[0].rolls;
    this.picture.setAttribute("viewBox", (this.whole.ariaPressed === "true" ? this.wholeBox : this.nearBox).join(" "));
    this.place();
  }

  get nearBox() {
    const [first] = this.sides;
    const [low, high] = heightsOf(first);
    const width = NEAR_PITCHES * first.pitch * (first.radius ?? 1);
    const height = 3 * (high - low);
    return [-width / 2, -(low + high + height) / 2, width, height];
  }

  get wholeBox() {
    const spans = this.sides.map((side) => {
      const [low, high] = heightsOf(side);
      const reach = 1.04 * high + 2.5 * (high - low) * side.is_hole;
      return side.radius ? [side.centre - reach, side.centre + reach, reach] : [2.6 * low - 1.6 * high, high, (side.count * side.pitch) / 2];
    });
    const [bottom, top, half] = [Math.min, Math.max, Math.max].map((pick, index) => pick(...spans.map((span) => span[index])));
    return [-half, -top, 2 * half, top - bottom];
  }

  place(pitches = this.slider.valueAsNumber) {
    this.sides.forEach((side, index) => {
      const travel = (side.phase - side.rolls * pitches) * side.pitch;
      const motion = side.radius ? `rotate(${(travel * 180) / Math.PI})` : `translate(${-travel},0)`;
      this.groups[index].setAttribute("transform", `translate(0,${side.centre}) ${motion}`);
    });
  }

  roll(isOn) {
    this.rolling.ariaPressed = isOn;
    cancelAnimationFrame(this.request);
    const advance = (time) => {
      const pitches = ((time / 1000 / ROLL_TIME) % 2) - 1;
      this.slider.value = pitches;
      this.place(pitches);
      this.request = requestAnimationFrame(advance);
    };
    if (isOn) this.request = requestAnimationFrame(advance);
  }
}
