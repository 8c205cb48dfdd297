// A plain static server on the loopback address. It serves under a sub-path, as a course page would.
import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";

const PREFIX = "/course/lab/";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

export const root = join(import.meta.dirname, "../..");

/** @type {(response: import("node:http").ServerResponse, file: string) => Promise<unknown>} */
const sendAtOnce = async (response, file) => response.end(await readFile(file));

export async function serve(folder, send = sendAtOnce) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, "http://localhost").pathname;
    const file = path.slice(PREFIX.length) || "index.html";
    const found = path.startsWith(PREFIX) && (await stat(join(folder, file)).catch(() => null))?.isFile();
    if (!found) return void response.writeHead(404).end();
    response.setHeader("Content-Type", TYPES[extname(file)] ?? "text/plain");
    await send(response, join(folder, file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}${PREFIX}`, close };
}
