// Small helpers for the document. Text only ever goes in as text.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`#${id} is no ${type.name}`);
  return element;
}

/** @type {(id: string, text: string) => void} */
export function setText(id, text) {
  const element = byId(id, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Fills a group with radio buttons, none of them checked.
 * @type {(id: string, labels: string[], choose: (index: number) => void) => HTMLInputElement[]}
 */
export const offer = (id, labels, choose) =>
  labels.map((text, index) => {
    const label = byId(id, HTMLElement).appendChild(document.createElement("label"));
    const input = Object.assign(document.createElement("input"), { type: "radio", name: id, onchange: () => choose(index) });
    label.append(input, text);
    return input;
  });

/** @type {(canvas: HTMLCanvasElement, picture: ImageData) => void} */
export function paint(canvas, picture) {
  if (canvas.width !== picture.width) canvas.width = picture.width;
  if (canvas.height !== picture.height) canvas.height = picture.height;
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
}

/** @type {(element: HTMLElement, move: (right: number, down: number) => void) => void} */
export function onArrows(element, move) {
  /** @type {Record<string, [number, number] | undefined>} */
  const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  element.addEventListener("keydown", (event) => {
    const step = steps[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const size = event.shiftKey ? 10 : 1;
    move(size * step[0], size * step[1]);
  });
}

/**
 * Calls that come while `task` runs become one further run.
 * @type {(task: () => Promise<void>) => () => Promise<void>}
 */
export function coalesced(task) {
  let isRunning = false;
  let isWanted = false;
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isWanted) {
        isWanted = false;
        await task();
      }
    } finally {
      isRunning = false;
    }
  };
}
