// The preview. Its coordinates fill a cube of side 1 round the origin.
import * as THREE from "three";
import { OrbitControls } from "three/orbit";

const { run, preview } = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const themed = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

function decode(base64, Type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Type(bytes.buffer);
}

function places(base64) {
  return new THREE.BufferGeometry().setAttribute("position", new THREE.BufferAttribute(decode(base64, Float32Array), 3));
}

function surface() {
  const geometry = places(preview.positions).setIndex(new THREE.BufferAttribute(decode(preview.corners, Uint32Array), 1));
  if (preview.colours) {
    const colour = new THREE.Color();
    const linear = Float32Array.from(decode(preview.colours, Uint8Array), (level) => colour.setScalar(level / 255).convertSRGBToLinear().r);
    geometry.setAttribute("color", new THREE.BufferAttribute(linear, 3));
  }
  geometry.computeBoundingSphere();
  return geometry;
}

function model(geometry) {
  // Pushed back a little, so that the edges and the marks that lie on it show.
  const shaded = { flatShading: true, polygonOffset: true, polygonOffsetFactor: 3, polygonOffsetUnits: 3 };
  const front = preview.colours ? { vertexColors: true } : { color: "#cfcac0" };
  const group = new THREE.Group().add(
    new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ ...shaded, ...front })),
    new THREE.Mesh(geometry, new THREE.MeshLambertMaterial({ ...shaded, color: themed("back"), side: THREE.BackSide })),
  );
  const marks = (name, size) =>
    new THREE.Points(places(preview[name]), new THREE.PointsMaterial({ color: themed(name), size, sizeAttenuation: false }));
  const layers = {
    edges: new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color: themed("ink"), wireframe: true })),
    sparse: marks("sparse", 3),
    holes: marks("holes", 3),
  };
  return { group: group.add(...Object.values(layers)), layers };
}

function show(canvas) {
  const renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
  renderer.setPixelRatio(devicePixelRatio);
  const geometry = surface();
  const { group, layers } = model(geometry);
  const camera = new THREE.PerspectiveCamera(35);
  const lamp = new THREE.DirectionalLight("white", 2.3);
  lamp.position.set(-0.6, 0.8, 1);
  camera.add(lamp, lamp.target);
  const scene = new THREE.Scene().add(group, camera, new THREE.AmbientLight("white", 0.8));
  scene.background = new THREE.Color("#e9edf2");
  camera.position.set(0.4, 0.75, 1).setLength(2.9 * geometry.boundingSphere.radius);
  const controls = new OrbitControls(camera, canvas);
  controls.zoomToCursor = true;
  controls.listenToKeyEvents(canvas);

  function draw() {
    Object.entries(layers).forEach(([name, layer]) => (layer.visible = byId(`show-${name}`).checked));
    group.rotation.x = byId("up").value === "z" ? -Math.PI / 2 : 0;
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.near = controls.getDistance() / 100;
    camera.far = camera.position.length() + 2;
    camera.updateProjectionMatrix();
    renderer.render(scene, camera);
  }

  function fit() {
    renderer.setSize(canvas.clientWidth, canvas.clientHeight, false);
    draw();
  }

  controls.addEventListener("change", draw);
  byId("switches").addEventListener("change", draw);
  addEventListener("resize", fit);
  fit();
  const faces = geometry.index.count / 3;
  const reduced = faces < run.topology.faces ? `Reduced to ${faces.toLocaleString("en")} faces. ` : "";
  return `${reduced}Drag to turn, scroll to zoom, and drag with the right button to move.`;
}

try {
  byId("view-note").textContent = show(byId("view"));
} catch (error) {
  byId("view").hidden = true;
  byId("view-note").textContent = `The preview needs WebGL 2, which this browser did not provide (${error.message}).`;
}
