// three-cad-viewer in the frame of `model.html`, with buttons for what a designer does most.

const TREE_WIDTH = 230;
// A narrower frame has no room for the tree beside the model.
const LEAST_WIDTH_FOR_TREE = 640;
const TOOLBAR_HEIGHT = 48;
// In milliseconds: how long a part takes to reach its place.
const STEP_TIME = 900;

// Asked only once: a browser has few contexts, and would end the viewer's to make room.
function hasWebGL() {
  hasWebGL.answer ??= Boolean(document.createElement("canvas").getContext("webgl2"));
  return hasWebGL.answer;
}

// `show` hears each row that is chosen, of those that name parts or a step.
function followRows(page, show) {
  const choose = (event) => {
    const row = event.target.closest("[data-parts], [data-step]");
    const isSelectingText = event.type === "click" && row?.contains(getSelection().anchorNode) && String(getSelection());
    if (row && !isSelectingText && (event.type === "click" || event.key === "Enter")) show(row);
  };
  page.addEventListener("click", choose);
  page.addEventListener("keydown", choose);
  page.classList.add("has-model");
}

class ModelView {
  constructor(frame, library) {
    this.frame = frame;
    this.library = library;
    this.holder = frame.querySelector("#model");
    this.caption = frame.querySelector(".showing");
    this.slider = frame.querySelector(".stepper input");
    const options = { ...this.sizes, theme: "light", tools: true, pinning: false, measureTools: true, explodeTool: true,
      selectTool: false, zscaleTool: false, zebraTool: false, studioTool: false };
    const display = new library.Display(this.holder.querySelector(".viewer"), options);
    this.viewer = new library.Viewer(display, options, () => this.showPressed());
    for (const name of ["show", "cut", "explode", "only", "step", "resize"]) this[name] = this.drawnOnce(this[name]);
    const actions = {
      cut: () => this.cut(!this.isCut),
      explode: () => this.explode(!this.isExploded),
      play: () => this.play(!this.isPlaying),
      back: () => this.step(this.slider.valueAsNumber ? this.slider.valueAsNumber - 1 : this.scene.steps.length),
      next: () => this.step((this.slider.valueAsNumber + 1) % (this.scene.steps.length + 1)),
    };
    for (const [name, action] of Object.entries(actions)) this.button(name).addEventListener("click", action);
    this.slider.addEventListener("input", () => this.step(this.slider.valueAsNumber));
    this.caption.querySelector("button").addEventListener("click", () => this.showAll());
    new ResizeObserver(() => this.resize()).observe(this.holder);
  }

  // The viewer draws after each thing that it is told, which is slow for a machine. This draws after the last.
  drawnOnce(method) {
    return (...given) => {
      const draw = this.viewer.update;
      this.viewer.update = () => {};
      try {
        method.apply(this, given);
      } finally {
        this.viewer.update = draw;
      }
      this.viewer.update(true);
    };
  }

  button(name) {
    return this.frame.querySelector(`[data-do=${name}]`);
  }

  get sizes() {
    const width = Math.max(this.holder.clientWidth, 300) - 22;
    const glass = width < LEAST_WIDTH_FOR_TREE;
    const height = Math.max(this.holder.clientHeight, 250) - TOOLBAR_HEIGHT;
    return { cadWidth: glass ? width : width - TREE_WIDTH, treeWidth: TREE_WIDTH, treeHeight: height - 45, height, glass };
  }

  resize() {
    if (!this.scene || !this.holder.clientWidth) return;
    const { cadWidth, treeWidth, height, glass } = this.sizes;
    this.viewer.resizeCadView(cadWidth, treeWidth, height, glass);
    this.viewer.showToolsPanel(!glass || this.isCut);
  }

  // A changed design keeps the direction of view, and stays cut if it was.
  show(scene) {
    const viewer = this.viewer;
    const wasCut = this.scene && this.isCut;
    const options = { up: "Y", control: "trackball", collapse: this.library.CollapseState.ROOT, clipObjectColors: true, zoom: 1 };
    if (this.scene) {
      const target = viewer.getCameraTarget();
      const towards = viewer.getCameraPosition().map((value, axis) => value - target[axis]);
      const reach = (5 * scene.box.size) / Math.hypot(...towards) / 2;
      options.position = towards.map((value, axis) => scene.box.middle[axis] + value * reach);
      options.quaternion = viewer.getCameraQuaternion();
      this.endStep();
      viewer.clear();
    }
    this.scene = scene;
    this.holder.dataset.ready = "true";
    viewer.render(scene.shapes, { ambientIntensity: 1.1, directIntensity: 1.3, metalness: 0.15, edgeColor: 0x404850 }, options);
    viewer.showInfoPanel(false);
    this.loadMotion();
    this.caption.hidden = true;
    this.slider.max = scene.steps.length;
    this.slider.value = 0;
    this.frame.querySelector(".stepper").hidden = !scene.steps.length;
    this.button("play").hidden = !scene.tracks.length;
    this.button("explode").hidden = scene.instances.length < 2;
    const slower = Math.round(1 / scene.speed);
    this.frame.querySelector(".pace").textContent = scene.tracks.length && slower > 1 ? `${slower} times slower than life` : "";
    this.frame.querySelector(".controls").hidden = false;
    this.resize();
    this.frameAround(scene.instances);
    if (wasCut) this.cut(true);
    this.showPressed();
  }

  loadMotion() {
    const { tracks, duration, speed } = this.scene;
    for (const [name, action, times, values] of tracks) {
      const id = this.scene.instances.find((each) => each.name === name).id;
      if (action === "t") this.viewer.addPositionTrack(id, times, values);
      else this.viewer.addQuaternionTrack(id, times, values);
    }
    if (tracks.length) this.viewer.initAnimation(duration, speed);
  }

  get isCut() {
    return this.viewer.state.get("activeTab") === "clip";
  }

  get isExploded() {
    return this.viewer.state.get("animationMode") === "explode";
  }

  get isPlaying() {
    return !this.isExploded && Boolean(this.viewer.clipAction?.isRunning());
  }

  showPressed() {
    if (!this.scene) return;
    for (const [name, isOn] of [["cut", this.isCut], ["explode", this.isExploded], ["play", this.isPlaying]]) {
      this.button(name).setAttribute("aria-pressed", isOn);
    }
    this.button("play").textContent = this.isPlaying ? "Pause" : "Play";
  }

  // At first through the plane of X or Y that holds the most axes. The viewer's sliders move it from there.
  cut(isOn) {
    this.viewer.setActiveTab(isOn ? "clip" : "tree");
    if (isOn) {
      const planes = this.scene.instances.flatMap((each) => [0, 1].map((axis) => ({ axis, at: each.loc[0][axis] })));
      const partsIn = ({ axis, at }) =>
        new Set(this.scene.instances.filter((each) => Math.abs(each.loc[0][axis] - at) < 1e-3).map((each) => each.part)).size;
      const { axis, at } = planes.reduce((best, plane) => (partsIn(plane) > partsIn(best) ? plane : best));
      const side = this.viewer.getCameraPosition()[axis] > at ? 1 : -1;
      const normal = [0, 1, 2].map((each) => (each === axis ? -side : 0));
      // A hair off the plane, which may hold a face or a seam.
      this.viewer.setClipNormal(axis, normal, side * (at - this.scene.box.middle[axis]) + 1e-4 * this.scene.box.size);
    }
    this.resize();
    this.showPressed();
  }

  explode(isOn) {
    this.rest();
    if (isOn) {
      this.viewer.setExplode(true);
      this.viewer.setRelativeTime(0.6);
    }
    this.frameAround(this.scene.instances, isOn ? 0.55 : 1);
    this.showPressed();
  }

  play(isOn) {
    if (this.isExploded || this.slider.valueAsNumber) this.showAll();
    if (isOn && this.viewer.state.get("animationMode") !== "animation") {
      // The viewer's measuring tools put the motion away.
      this.rest();
      this.viewer.clearAnimation();
      this.loadMotion();
    }
    this.viewer.controlAnimation(isOn ? "play" : "pause");
    this.showPressed();
  }

  // Every part stands where the files have it.
  rest() {
    this.endStep();
    this.viewer.setExplode(false);
    this.viewer.controlAnimation("stop");
  }

  frameAround(instances, zoom = 1) {
    const box = boxAround(instances);
    const target = this.viewer.getCameraTarget();
    const position = this.viewer.getCameraPosition().map((value, axis) => value - target[axis] + box.middle[axis]);
    this.viewer.setCameraLocationSettings(position, null, box.middle, (zoom * 2 * this.viewer.bb_radius) / box.size);
  }

  // If the view is from the far side, it turns to where a part that travels in `direction` comes from.
  lookAlong(direction) {
    const { Vector3, Matrix4, Quaternion } = window.THREE;
    const target = new Vector3(...this.viewer.getCameraTarget());
    const eye = new Vector3(...this.viewer.getCameraPosition()).sub(target);
    const travel = new Vector3(...direction);
    if (eye.dot(travel) <= 0) return;
    eye.reflect(travel);
    const turn = new Quaternion().setFromRotationMatrix(new Matrix4().lookAt(eye, new Vector3(), new Vector3(0, 1, 0)));
    this.viewer.setCameraLocationSettings(eye.add(target).toArray(), turn.toArray());
  }

  only(instances, text, zoom = 1) {
    this.rest();
    const states = this.scene.instances.map((each) => [each.id, instances.includes(each) ? [1, 1] : [0, 0]]);
    this.viewer.setStates(Object.fromEntries(states));
    this.frameAround(instances, zoom);
    this.caption.firstElementChild.textContent = text;
    this.caption.hidden = !text;
    this.holder.dataset.shown = instances.length;
    this.slider.value = 0;
    this.showPressed();
  }

  showAll() {
    this.only(this.scene.instances, "");
  }

  showParts(names, about) {
    const instances = this.scene.named(names);
    if (!instances.length) return;
    const parts = [...new Set(instances.map((each) => each.part))].join(", ");
    this.only(instances, about ? `${parts} · ${about}` : parts);
  }

  // Steps count from 1, and 0 is the whole machine.
  step(number) {
    const step = this.scene.steps[number - 1];
    if (!step) return this.showAll();
    const among = (names) => this.scene.instances.filter((each) => names.includes(each.name));
    const shown = among([...step.parts, ...step.onto]);
    this.lookAlong(step.direction);
    this.only(shown, `Step ${number} of ${this.scene.steps.length}: ${step.text}`, 0.85);
    this.slider.value = number;
    const travel = boxAround(among(step.parts)).size + 0.3 * boxAround(shown).size;
    const started = performance.now();
    this.placeMoving = (left) => {
      for (const each of among(step.parts)) {
        const position = each.loc[0].map((value, axis) => value - left * travel * step.direction[axis]);
        this.viewer.nestedGroup.groups[each.id].position.set(...position);
      }
      this.viewer.update(true, false);
    };
    const advance = () => {
      const left = Math.max(1 - (performance.now() - started) / STEP_TIME, 0);
      this.placeMoving(left * left);
      if (left) this.request = requestAnimationFrame(advance);
    };
    advance();
  }

  endStep() {
    cancelAnimationFrame(this.request);
    this.placeMoving?.(0);
    this.placeMoving = null;
  }

  showRow(row) {
    if (row.dataset.step) this.step(Number(row.dataset.step));
    else this.showParts(JSON.parse(row.dataset.parts), row.matches(".check") ? row.querySelector(".name").firstChild.textContent : "");
  }
}

