// Serves the built site on loopback, and opens it in headless Chromium.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const SITE = fileURLToPath(new URL("../../target/web", import.meta.url));
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };
const WEBGPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];

/** The address of the site. The server ends with the process. @type {() => Promise<string>} */
export async function serve() {
  const server = createServer((request, response) => {
    const file = path.join(SITE, new URL(request.url ?? "", "http://localhost").pathname.replace(/\/$/, "/index.html"));
    readFile(file).then(
      (body) => response.writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "text/plain" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  await new Promise((resolve) => server.unref().listen(0, "127.0.0.1", () => resolve(null)));
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/`;
}

/** @type {(options: { webgpu: boolean }) => Promise<import("playwright-core").Browser>} */
export function launch({ webgpu }) {
  const name = process.env.CHROMIUM ?? "chromium";
  const executablePath = process.env.PATH?.split(path.delimiter).map((folder) => path.resolve(folder, name)).find(existsSync);
  if (!executablePath) throw new Error(`${name} was not found; install Chromium, or set CHROMIUM`);
  return chromium.launch({ executablePath, args: ["--disable-quic", ...(webgpu ? WEBGPU : ["--disable-gpu"])] });
}
