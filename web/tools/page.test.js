// Drives the built page as a person would. Screenshots go to target/web-screenshots.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { launch, serve } from "./browser.js";

const site = await serve();
const browser = await launch({ webgpu: true });
after(() => browser.close());

const RED = "Scene 1\nTarget 8 4\nClear D3DCLEAR_TARGET 0x00ff0000 1 0\n";
const address = (text) => `#scene=${deflateSync(text).toString("base64url")}`;

/** Visits the page, which must raise no error and ask no other site for anything. */
function visit(name, { hash = "", width = 1280, on = async () => browser, ...options }, use) {
  test(name, async () => {
    const chosen = await on();
    const page = await chosen.newPage({ viewport: { width, height: 900 }, reducedMotion: "reduce", ...options });
    const troubles = [];
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith(site) || troubles.push(request.url()));
    try {
      await page.goto(site + hash);
      await use(page);
      assert.deepEqual(troubles, []);
    } finally {
      await (chosen === browser ? page : chosen).close();
    }
  });
}

const says = (page, id, text) => page.locator(`#${id}`, { hasText: text }).waitFor();
const choose = (page, name) => page.getByRole("radio", { name, exact: true }).check();
const photograph = (page, name) =>
  page.screenshot({ fullPage: true, path: fileURLToPath(new URL(`../../target/web-screenshots/${name}.png`, import.meta.url)) });

const shows = (page, x, y, colour) =>
  page.waitForFunction(
    ([x, y, colour]) => document.getElementById("picture").getContext("2d").getImageData(x, y, 1, 1).data.join() === colour,
    [x, y, [...colour, 255].join()],
  );

/** The gallery's picture becomes another, rich one. */
async function changes(page, action) {
  const before = await page.evaluate(() => document.getElementById("stage").toDataURL());
  await action();
  const isNew = (before) => ((now) => now !== before && now.length > 20_000)(document.getElementById("stage").toDataURL());
  await page.waitForFunction(isNew, before, { polling: 200 });
}

async function drop(page, bytes) {
  const dataTransfer = await page.evaluateHandle((base64) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], "dropped.scene"));
    return transfer;
  }, bytes.toString("base64"));
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

visit("every demo draws, moves and takes input", {}, async (page) => {
  await says(page, "demo-stages", "stage 0");
  await photograph(page, "wide");
  await page.getByRole("radio", { name: "Projector" }).focus();
  const demos = await page.locator("#demos input").count();
  for (let demo = 1; demo < demos; demo++) await changes(page, () => page.keyboard.press("ArrowRight"));
  await choose(page, "Wrap");
  await says(page, "demo-state-name", "D3DWRAP_U");
  await changes(page, () => page.locator("#demo-state").uncheck());
  await changes(page, () => page.locator("#stage").press("ArrowLeft"));
  await changes(page, () => page.getByRole("button", { name: "Play" }).click());
  await changes(page, () => {});
});

visit("typing redraws, an error points to its line, and a click explains", { hash: "#playground" }, async (page) => {
  await shows(page, 20, 20, [255, 217, 160]);
  await page.locator("#text").fill(RED);
  await shows(page, 0, 0, [255, 0, 0]);
  await page.keyboard.type("Claer D3DCLEAR_TARGET 0xff0000ff 1 0");
  await says(page, "status", /Line 4.*Claer.*Clear/);
  await photograph(page, "error");
  await page.getByRole("button", { name: "Line 4" }).click();
  await page.keyboard.type("# ");
  await says(page, "status", "No warnings");

  await choose(page, "Matrix");
  await shows(page, 24, 20, [255, 176, 96]);
  const lesson = await page.inputValue("#text");
  await page.locator("#text").fill(lesson.replace("0.25  0    1", "0     0    1").replace("0     0    0  1", "0.25  0    0  1"));
  await says(page, "status", "translates in row 4");
  const { width } = await page.locator("#picture").boundingBox();
  await page.locator("#picture").click({ position: { x: Math.ceil((width * 24) / 256), y: Math.ceil((width * 20) / 256) } });
  await says(page, "pixel", /Pixel 24,20.*matrix output.*0xffffd9a0/s);
  await page.keyboard.press("Shift+ArrowDown");
  await says(page, "pixel", "Pixel 24,30");
  await page.getByText("Generated WGSL").click();
  await says(page, "wgsl", "@fragment");
  await photograph(page, "pixel");
  await choose(page, "Difference");
  await says(page, "caption", "pixels differ by more than 4");
});

visit("scenes come from files and addresses, and stay text", { hash: address(RED) }, async (page) => {
  await shows(page, 0, 0, [255, 0, 0]);
  const markup = `${RED}# é\nSetTexture 0 "<img src=x onerror=alert(1)>"`;
  await drop(page, Buffer.from(`\ufeff${markup}`, "utf16le"));
  await says(page, "status", "<img src=x");
  assert.equal(await page.locator("main img").count(), 0);
  await page.getByRole("button", { name: "Copy a link" }).click();
  await page.waitForURL((url) => url.hash !== address(RED));
  await page.reload();
  await says(page, "status", "<img src=x");
  assert.equal(await page.inputValue("#text"), markup);
  await page.goto(site + address(RED).slice(0, -9));
  await says(page, "status", "damaged");
});

visit("huge and slow scenes get a message, and the page lives", { hash: address(" ".repeat(50e6)) }, async (page) => {
  await says(page, "status", "more than 2 MB");
  await page.locator("#text").fill("Scene 1\nTarget 8192 8192");
  await says(page, "status", "too large for this page");
  await choose(page, "CPU reference");
  const cover = "DrawPrimitiveUP D3DPT_TRIANGLELIST 1 12 { -1 -1 0  -1 3 0  3 -1 0 }\n";
  await drop(page, Buffer.from(`Scene 1\nTarget 2048 2048\nSetFVF D3DFVF_XYZ\n${cover.repeat(200)}`));
  await says(page, "status", "was stopped");
  await drop(page, Buffer.from(RED));
  await shows(page, 0, 0, [255, 0, 0]);
});

visit("without WebGPU, and in a narrow window", { width: 380, on: () => launch({ webgpu: false }) }, async (page) => {
  await page.locator("#no-gpu").waitFor();
  await says(page, "demo-stages", "stage 0");
  await choose(page, "Divide");
  await shows(page, 140, 110, [56, 144, 224]);
  assert.ok(await page.getByRole("radio", { name: "GPU" }).isDisabled());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 380);
  await photograph(page, "narrow");
});
