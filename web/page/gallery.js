/** @import { Remark } from "./worker.js" */
import { byId, coalesced, offer, onArrows, paint, setText } from "./elements.js";
import { Engine } from "./engine.js";

const engine = new Engine(60);
const stage = byId("stage", HTMLCanvasElement);
const state = byId("demo-state", HTMLInputElement);

const pose = { demo: 0, time: 0, right: 0, down: 0 };
let widest = 0;
let isPaused = false;
let isVisible = false;
let lastTick = performance.now();

/** @type {(error: Remark) => void} */
const fail = (error) => setText("demo-title", error.text);

const draw = coalesced(async () => {
  const now = await new Promise(requestAnimationFrame);
  if (!widest || !isVisible) return;
  if (!isPaused) pose.time += Math.min(now - lastTick, 250) / 1000;
  lastTick = now;
  const width = 8 * Math.ceil(Math.min(stage.clientWidth * devicePixelRatio, widest) / 8);
  const answer = engine.ask("show", { ...pose, width, isOn: state.checked });
  pose.right = pose.down = 0;
  await answer.then(({ picture, caption: [title, stateName, ...stages] }) => {
    paint(stage, picture);
    setText("demo-title", title);
    setText("demo-state-name", stateName);
    setText("demo-stages", stages.join("\n\n"));
    if (!isPaused) draw();
  }, fail);
});

/** @type {(right: number, down: number) => void} */
function orbit(right, down) {
  pose.right += right;
  pose.down += down;
  draw();
}

/** @type {(paused: boolean) => void} */
function pause(paused) {
  isPaused = paused;
  setText("pause", paused ? "Play" : "Pause");
  draw();
}

state.onchange = draw;
stage.onpointerdown = (event) => stage.setPointerCapture(event.pointerId);
stage.onpointermove = (event) => stage.hasPointerCapture(event.pointerId) && orbit(event.movementX, event.movementY);
onArrows(stage, (right, down) => orbit(15 * right, 15 * down));
byId("pause", HTMLButtonElement).onclick = () => pause(!isPaused);
pause(matchMedia("(prefers-reduced-motion: reduce)").matches);
new IntersectionObserver((changes) => {
  isVisible = changes[changes.length - 1].isIntersecting;
  draw();
}).observe(stage);

engine.ask("describe").then(({ hasGpu, demos }) => {
  const labels = demos.map((name) => name[0].toUpperCase() + name.slice(1).replace("-", " "));
  const [first] = offer("demos", labels, (demo) => {
    Object.assign(pose, { demo, time: 0 });
    state.checked = true;
    draw();
  });
  first.checked = true;
  widest = hasGpu ? 1280 : 320;
  draw();
}, fail);
