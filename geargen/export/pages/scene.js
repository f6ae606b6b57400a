// An assembly as `export/scene.py` packs it, and the tree of shapes that three-cad-viewer takes.

// The viewer writes names as HTML and finds parts by paths of them, so every other sign becomes a character reference.
function treeName(name) {
  return name.replace(/[^\p{L}\p{N} _-]/gu, (sign) => `&#${sign.codePointAt(0)};`);
}

function boxAround(instances) {
  const extreme = (pick, end) => [0, 1, 2].map((axis) => pick(...instances.map((each) => each.box[end][axis])));
  const low = extreme(Math.min, 0);
  const high = extreme(Math.max, 1);
  const size = Math.hypot(...high.map((value, axis) => value - low[axis]));
  return { low, high, size, middle: low.map((value, axis) => (value + high[axis]) / 2) };
}

class Scene {
  constructor(buffer) {
    const length = new DataView(buffer).getUint32(0, true);
    Object.assign(this, JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))));
    const types = { float32: Float32Array, uint32: Uint32Array, int8: Int8Array };
    const arrayAt = ([type, offset, count]) => new types[type](buffer, 4 + length + offset, count).slice();
    this.meshes = new Map(this.meshes.map(([part, places]) => {
      const mesh = Object.fromEntries(Object.entries(places).map(([key, place]) => [key, arrayAt(place)]));
      mesh.normals = Float32Array.from(mesh.normals, (byte) => byte / 127);
      return [part, mesh];
    }));
    this.root = `/${treeName(this.name)}`;
    for (const instance of this.instances) {
      const folder = this.copiesOf(instance.part).length > 1 ? `/${this.folderName(instance.part)}` : "";
      instance.id = `${this.root}${folder}/${treeName(instance.name)}`;
    }
    this.box = boxAround(this.instances);
  }

  copiesOf(part) {
    return this.instances.filter((each) => each.part === part);
  }

  folderName(part) {
    return treeName(`${part} ×${this.copiesOf(part).length}`);
  }

  // Each name is an instance's, or a part's, which means all its copies.
  named(names) {
    const isInstance = (name) => this.instances.some((each) => each.name === name);
    return this.instances.filter((each) => names.includes(each.name) || (names.includes(each.part) && !isInstance(each.part)));
  }

  get shapes() {
    const leaf = (instance) => ({
      id: instance.id,
      name: treeName(instance.name),
      type: "shapes",
      subtype: "solid",
      shape: this.meshes.get(instance.part),
      state: [1, 1],
      color: instance.color,
      alpha: 1,
      loc: instance.loc,
    });
    const parts = [...this.meshes.keys()].map((part) => {
      const copies = this.copiesOf(part).map(leaf);
      const name = this.folderName(part);
      return copies.length > 1 ? { version: 3, id: `${this.root}/${name}`, name, parts: copies } : copies[0];
    });
    const [xmin, ymin, zmin] = this.box.low;
    const [xmax, ymax, zmax] = this.box.high;
    return { version: 3, id: this.root, name: treeName(this.name), parts, bb: { xmin, ymin, zmin, xmax, ymax, zmax } };
  }
}

