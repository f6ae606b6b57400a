// Unpacks the viewer and the model that the report carries. Without WebGL the still picture stays.
async function unpacked(id) {
  const text = atob(document.getElementById(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function showModel() {
  if (!hasWebGL()) return;
  const script = new Blob([await unpacked("three-cad-viewer")], { type: "text/javascript" });
  const library = await import(URL.createObjectURL(script));
  const view = new ModelView(document.querySelector(".model-frame"), library);
  view.show(new Scene(await unpacked("scene")));
  followRows(document.body, (row) => {
    view.frame.scrollIntoView({ block: "center" });
    view.showRow(row);
  });
}

// The verdict is painted first.
requestAnimationFrame(() => setTimeout(showModel));
