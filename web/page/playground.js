/** @import { Remark, View } from "./worker.js" */
import { editor, goTo, markLine, replaceText } from "./editor.js";
import { byId, coalesced, offer, onArrows, paint, setText } from "./elements.js";
import { Engine } from "./engine.js";
import { PREFIX, fromAddress, readFile, toAddress } from "./sources.js";

const LESSONS = ["Sets", "Generation", "Matrix", "Divide", "Wrapping"];
/** @type {View[]} */
const VIEWS = ["gpu", "cpu", "difference"];

const engine = new Engine(10);
const canvas = byId("picture", HTMLCanvasElement);
const pixelMark = byId("marked-pixel", HTMLElement);
const picker = byId("file", HTMLInputElement);

/** Unknown until the engine has loaded. @type {View | undefined} */
let view;
/** The scene that the picture shows. @type {Uint8Array | undefined} */
let drawn;
/** @type {{ x: number, y: number } | undefined} */
let pixel;

/** @type {(kind: string, remark: Remark) => HTMLElement} */
function note(kind, { text, line, column }) {
  const element = Object.assign(document.createElement("div"), { className: kind });
  if (line) {
    const link = { type: "button", textContent: `Line ${line}`, onclick: () => goTo(line, column) };
    element.append(Object.assign(document.createElement("button"), link));
  }
  element.append(text);
  return element;
}

/** @type {(id: "status" | "pixel", ...notes: HTMLElement[]) => void} */
const tell = (id, ...notes) => byId(id, HTMLElement).replaceChildren(...notes);

/** @type {(error: Remark) => void} */
function showError(error) {
  tell("status", note("error", error));
  markLine(error.line);
}

const explain = coalesced(async () => {
  pixelMark.hidden = !pixel;
  if (!drawn || !pixel) return tell("pixel", note("hint", { text: "Click a pixel, or use the arrow keys, to see how it came about." }));
  const { x, y } = pixel;
  pixelMark.style.left = `${(100 * (x + 0.5)) / canvas.width}%`;
  pixelMark.style.top = `${(100 * (y + 0.5)) / canvas.height}%`;
  await engine.ask("explain", drawn, x, y).then(
    (steps) => {
      const text = steps.length ? `Pixel ${x},${y}, as the CPU reference works it out:` : `No draw touched pixel ${x},${y}.`;
      tell("pixel", note("hint", { text }), ...steps.map((step) => note("steps", step)));
    },
    (error) => tell("pixel", note("error", error)),
  );
});

const draw = coalesced(async () => {
  if (!view) return;
  const scene = new TextEncoder().encode(editor.value);
  const slow = setTimeout(() => tell("status", note("hint", { text: "Drawing…" })), 1000);
  await engine.ask("draw", scene, view).then(
    ({ picture, caption, warnings, wgsl }) => {
      drawn = scene;
      paint(canvas, picture);
      canvas.classList.remove("stale");
      byId("frame", HTMLElement).style.setProperty("--shape", `${picture.width / picture.height}`);
      setText("caption", caption);
      setText("wgsl", wgsl || "// The scene draws nothing.");
      markLine();
      tell("status", ...(warnings.length ? warnings.map((warning) => note("warning", warning)) : [note("hint", { text: "No warnings." })]));
      if (pixel && (pixel.x >= picture.width || pixel.y >= picture.height)) pixel = undefined;
      explain();
    },
    (error) => {
      canvas.classList.add("stale");
      showError(error);
    },
  );
  clearTimeout(slow);
});

/** @type {(x: number, y: number) => void} */
function pick(x, y) {
  /** @type {(place: number, size: number) => number} */
  const inside = (place, size) => Math.max(0, Math.min(Math.floor(place), size - 1));
  pixel = { x: inside(x, canvas.width), y: inside(y, canvas.height) };
  explain();
}

/** @type {(source: Promise<string>, lesson?: number) => Promise<void>} */
const open = (source, lesson) =>
  source.then(
    (text) => {
      lessons.forEach((choice, index) => (choice.checked = index === lesson));
      replaceText(text);
      pixel = undefined;
      draw();
    },
    (error) => showError({ text: error.message }),
  );

/** @type {(index: number) => Promise<void>} */
const openLesson = (index) =>
  open(fetch(`lessons/${LESSONS[index].toLowerCase()}.scene`).then((response) => response.text()), index);

/** @type {(source: Promise<string>) => Promise<void>} */
function bringUp(source) {
  byId("playground", HTMLElement).scrollIntoView();
  return open(source);
}

async function share() {
  history.replaceState(null, "", await toAddress(editor.value));
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  setText("share", isCopied ? "Copied" : "Copy the address");
  setTimeout(setText, 3000, "share", "Copy a link");
}

const lessons = offer("lessons", LESSONS, openLesson);
const views = offer("views", ["GPU", "CPU reference", "Difference"], (index) => {
  view = VIEWS[index];
  draw();
});

editor.addEventListener("input", () => {
  // The lesson can then be chosen again, to start afresh.
  for (const choice of lessons) choice.checked = false;
  draw();
});
canvas.onclick = ({ offsetX, offsetY }) =>
  pick((offsetX * canvas.width) / canvas.clientWidth, (offsetY * canvas.height) / canvas.clientHeight);
onArrows(canvas, (right, down) => (pixel ? pick(pixel.x + right, pixel.y + down) : pick(canvas.width / 2, canvas.height / 2)));
byId("share", HTMLButtonElement).onclick = share;
byId("open", HTMLButtonElement).onclick = () => picker.click();
picker.onchange = () => {
  if (picker.files?.length) bringUp(readFile(picker.files[0]));
  picker.value = "";
};
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  bringUp(readFile(event.dataTransfer.files[0]));
});
addEventListener("hashchange", () => location.hash.startsWith(PREFIX) && bringUp(fromAddress(location.hash)));

const opened = location.hash.startsWith(PREFIX) ? bringUp(fromAddress(location.hash)) : openLesson(0);
Promise.all([engine.ask("describe"), opened]).then(([{ hasGpu }]) => {
  view = hasGpu ? "gpu" : "cpu";
  VIEWS.forEach((name, index) => Object.assign(views[index], { checked: name === view, disabled: !hasGpu && name !== view }));
  byId("no-gpu", HTMLElement).hidden = hasGpu;
  if (editor.value) draw();
}, showError);
