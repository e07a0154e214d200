// What web/check runs, once the site is built.
import { existsSync, readFileSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { launch, serve } from "./browser.js";

/** @type {(place: string) => string[]} */
function collect(place) {
  const isScene = (/** @type {string} */ name) => /\.scene$/i.test(name);
  const found = statSync(place, { throwIfNoEntry: false })?.isDirectory()
    ? readdirSync(place, { recursive: true, encoding: "utf8" }).filter(isScene).sort().map((name) => path.join(place, name))
    : [place].filter(existsSync);
  if (found.length) return found;
  console.error(`error: ${place} is no scene, and holds none`);
  process.exit(2);
}

/**
 * Runs in the page, and gives the function that judges a scene there.
 * @type {(site: string) => Promise<(file: string, read: (...names: string[]) => Promise<string | null>) => Promise<string[]>>}
 */
async function makeJudge(site) {
  /** @type {typeof import("../page/engine.js")} */
  const { Engine } = await import(`${site}engine.js`);
  const engine = new Engine(120);
  if (!(await engine.ask("describe")).hasGpu) throw new Error("this Chromium has no WebGPU");
  const decode = (/** @type {string | null} */ text) => Uint8Array.from(atob(text ?? ""), (byte) => byte.charCodeAt(0));
  return async (file, read) => {
    try {
      const [scene, images] = [decode(await read(file)), new Map()];
      for (const name of await engine.ask("expectedImages", scene)) {
        const contents = await read(file, "..", name);
        if (contents !== null) images.set(name, decode(contents));
      }
      return await engine.ask("check", scene, images);
    } catch (error) {
      const { line, text } = /** @type {import("../page/worker.js").Remark} */ (error);
      return [line ? `line ${line}: ${text}` : (text ?? String(error))];
    }
  };
}

const scenes = process.argv.slice(2).flatMap(collect);
const [site, browser] = await Promise.all([serve(), launch({ webgpu: true })]);
const page = await browser.newPage();
// Any file of the site gives its origin, without starting the gallery.
await page.goto(`${site}style.css`);
await page.exposeFunction("read", (/** @type {string[]} */ ...names) => {
  const file = path.resolve(...names);
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, "base64") : null;
});
const judge = await page.evaluateHandle(makeJudge, site);

let failed = 0;
for (const [index, scene] of scenes.entries()) {
  if (index % 100 === 0) console.error(`[${index + 1}/${scenes.length}] ${scene}`);
  const failures = await judge.evaluate((run, file) => run(file, Reflect.get(window, "read")), scene);
  for (const failure of failures) console.log(`FAILED ${scene}: ${failure}`);
  failed += Number(failures.length > 0);
}
await browser.close();
console.log(`${scenes.length - failed} passed, ${failed} failed`);
process.exit(failed ? 1 : 0);
