// Turns the embedded model with a trackball. Without WebGL the still picture stays.
(() => {
  const holder = document.getElementById("model"), canvas = document.createElement("canvas");
  const context = canvas.getContext("webgl2", { antialias: true, preserveDrawingBuffer: true });
  if (!context) return;
  const text = atob(document.getElementById("glb").textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  new THREE.GLTFLoader().parse(bytes.buffer, "", ({ scene: model }) => {
    const renderer = new THREE.WebGLRenderer({ canvas, context }), scene = new THREE.Scene();
    renderer.outputEncoding = THREE.sRGBEncoding;
    renderer.setPixelRatio(devicePixelRatio);
    scene.background = new THREE.Color("white");
    model.rotation.x = Math.PI / 2; // back from glTF's axes to those of the STEP file
    const ball = new THREE.Box3().setFromObject(model).getBoundingSphere(new THREE.Sphere());
    const camera = new THREE.PerspectiveCamera(22, 1, ball.radius / 20, ball.radius * 40);
    const lamp = new THREE.DirectionalLight("white", 0.95);
    lamp.position.set(-0.3, 0.55, 0);
    lamp.target.position.set(0, 0, -0.8);
    camera.add(lamp, lamp.target);
    camera.position.set(0.62, 0.42, 0.66).multiplyScalar(4.6 * ball.radius).add(ball.center);
    scene.add(model, camera, new THREE.AmbientLight("white", 0.3));
    holder.append(canvas);
    const controls = new THREE.TrackballControls(camera, canvas), draw = () => renderer.render(scene, camera);
    Object.assign(controls, { rotateSpeed: 3, staticMoving: true, minDistance: ball.radius / 5, maxDistance: ball.radius * 20 });
    controls.target.copy(ball.center);
    controls.addEventListener("change", draw);
    canvas.addEventListener("pointerenter", () => controls.handleResize());
    new ResizeObserver(() => {
      camera.aspect = holder.clientWidth / holder.clientHeight;
      camera.updateProjectionMatrix();
      renderer.setSize(holder.clientWidth, holder.clientHeight, false);
      controls.handleResize();
      controls.update();
      draw();
      holder.dataset.ready = "true";
    }).observe(holder);
    renderer.setAnimationLoop(() => controls.update());
  });
})();
