// The installed Firefox and WebKit behind one small interface. Playwright drives only builds of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import puppeteer from "puppeteer-core";
import { onPath } from "./chromium.js";
import { expect } from "./lab.js";

export const FIREFOX = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
export const WEBKIT = onPath("xvfb-run") && onPath("WebKitWebDriver");

/** Through WebDriver BiDi. */
export async function firefox() {
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: FIREFOX, timeout: 120_000 });
  const page = await browser.newPage();
  return {
    resize: (width, height) => page.setViewport({ width, height }),
    goto: (url) => page.goto(url),
    evaluate: (action, ...values) => page.evaluate(action, ...values),
    screenshot: async () => Buffer.from(await page.screenshot()),
    move: ([x, y]) => page.mouse.move(x, y),
    down: () => page.mouse.down(),
    up: () => page.mouse.up(),
    press: (key) => page.keyboard.press(key),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Through the classic WebDriver protocol, on a display of its own. */
export async function webkit() {
  const port = await freePort();
  const words = ["--auto-servernum", "--server-args=-screen 0 1600x1100x24", WEBKIT, `--port=${port}`];
  const driver = spawn("xvfb-run", words, { detached: true, stdio: "ignore" });
  const stop = () => process.kill(-driver.pid);
  let path = "";
  const send = async (method, command, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}${command}`, {
      method,
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${command}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    await expect(() => send("GET", "/status")).toPass({ timeout: 60_000 });
    path = `/session/${(await send("POST", "/session", { capabilities: {} })).sessionId}`;
  } catch (error) {
    stop();
    throw error;
  }
  const evaluate = (action, ...args) =>
    send("POST", "/execute/sync", { script: `return (${action})(...arguments)`, args });
  const act = (type, ...actions) => send("POST", "/actions", { actions: [{ type, id: type, actions }] });
  const KEYS = { PageDown: "\ue00f", Enter: "\ue007", Escape: "\ue00c" };
  return {
    resize: (width, height) => send("POST", "/window/rect", { width, height: height + 40 }),
    goto: (url) => send("POST", "/url", { url }),
    evaluate,
    screenshot: async () => Buffer.from(await send("GET", "/screenshot"), "base64"),
    move: ([x, y]) => act("pointer", { type: "pointerMove", x, y }),
    down: () => act("pointer", { type: "pointerDown", button: 0 }),
    up: () => act("pointer", { type: "pointerUp", button: 0 }),
    press: (key) => act("key", ...["keyDown", "keyUp"].map((type) => ({ type, value: KEYS[key] ?? key }))),
    close: () => send("DELETE", "").finally(stop),
  };
}
