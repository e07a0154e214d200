// The scene's text, with line numbers and a mark on the line of an error.
import { byId } from "./elements.js";

export const editor = byId("text", HTMLTextAreaElement);
const numbers = byId("line-numbers", HTMLElement);
const mark = byId("marked-line", HTMLElement);

/** @type {number | undefined} */
let markedLine;

/** @type {() => number} */
const lineHeight = () => parseFloat(getComputedStyle(editor).lineHeight);

/** Only the lines in view get a number, however long the text is. */
function layOut() {
  const height = lineHeight();
  const above = Math.floor(editor.scrollTop / height);
  const length = Math.min(editor.value.split("\n").length - above, Math.ceil(editor.clientHeight / height) + 1);
  numbers.textContent = Array.from({ length }, (_, row) => above + row + 1).join("\n");
  numbers.style.translate = `0 ${above * height - editor.scrollTop}px`;
  mark.hidden = !markedLine;
  mark.style.translate = `0 ${((markedLine ?? 1) - 1) * height - editor.scrollTop}px`;
}

/** @type {(line?: number) => void} */
export function markLine(line) {
  markedLine = line;
  layOut();
}

/** @type {(text: string) => void} */
export function replaceText(text) {
  editor.value = text;
  editor.setSelectionRange(0, 0);
  editor.scrollTo(0, 0);
  markLine();
}

/** Both count from 1, and a column is a character. @type {(line: number, column?: number) => void} */
export function goTo(line, column = 1) {
  const lines = editor.value.split("\n", line);
  const before = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  const place = [...lines, before].join("\n").length;
  editor.focus();
  editor.setSelectionRange(place, place);
  editor.scrollTop = line * lineHeight() - editor.clientHeight / 2;
}

editor.addEventListener("input", layOut);
editor.addEventListener("scroll", layOut);
new ResizeObserver(layOut).observe(editor);
