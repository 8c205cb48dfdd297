// The page, driven as a user drives it. Every test fails on a console error, or a request to another host.
import { test as base, expect } from "@playwright/test";
import { join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { root, serve } from "./server.js";

export { expect };

export const SQUARE = {
  outer: {
    polygon: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
  },
};

/** The part of an address that holds a scene. */
export const link = (scene) => `#v1.${deflateSync(JSON.stringify({ version: 1, ...scene })).toString("base64url")}`;

export class Lab {
  constructor(page, url) {
    this.page = page;
    this.url = url;
  }

  async open(query = "") {
    await this.page.goto(this.url + query);
    await this.page.locator(".workbench").waitFor();
    await this.settled();
  }

  async openScene(scene) {
    await this.page.goto("about:blank");
    await this.open(link(scene));
  }

  async reload() {
    await this.page.reload();
    await this.page.locator(".workbench").waitFor();
    await this.settled();
  }

  /** The open scene, from the link that Share offers. */
  async scene() {
    const shared = await this.page.evaluate(() => {
      const focused = document.activeElement;
      document.querySelector('[data-control="share.title"]').click();
      const link = document.querySelector('[data-control="share.link"]').value;
      // The dialog is taken away before it is shown, so the focus stays where it is.
      document.querySelector('[data-dialog="share.title"]').dispatchEvent(new Event("close"));
      focused.focus();
      return link;
    });
    return JSON.parse(inflateSync(Buffer.from(shared.split("#v1.")[1], "base64url")));
  }

  /** Waits until the edits so far are in the browser's database. */
  async saved() {
    await this.page.locator('html:not([data-saved="false"])').waitFor({ state: "attached" });
  }

  /** The titles of the cards of stored work, the newest first. */
  async cards() {
    await this.saved();
    await this.control("gallery.title").click();
    await this.control("gallery.open").first().waitFor();
    while (await this.control("keep.older").count()) await this.control("keep.older").click();
    const titles = await this.control("keep.open-work").locator("strong").allInnerTexts();
    await this.page.keyboard.press("Escape");
    await this.page.locator("dialog").waitFor({ state: "detached" });
    return titles;
  }

  async openFile(name, text) {
    await this.click("files.title");
    await this.control("files.picker").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
    await this.page.locator("dialog").waitFor({ state: "detached" });
    await this.settled();
  }

  /** Waits until no worker has a job and what they sent has been drawn. */
  async settled() {
    await this.page.evaluate(async () => {
      for (let quiet = 0; quiet < 3;) {
        await new Promise(requestAnimationFrame);
        const busy = document.documentElement.dataset.busy === "true";
        quiet = busy ? 0 : quiet + 1;
        if (busy) await new Promise((resolve) => setTimeout(resolve, 15));
      }
    });
  }

  /** A control, by its label's key in the catalogue. */
  control(key) {
    return this.page.locator(`[data-control="${key}"]`);
  }

  async click(key) {
    await this.control(key).first().click();
    await this.settled();
  }

  async type(key, text) {
    const box = this.page.locator(`input[data-control="${key}"], [data-control="${key}"] input[type="text"]`).first();
    await box.click();
    await box.press("ControlOrMeta+a");
    await (text ? box.pressSequentially(text) : box.press("Delete"));
    await box.press("Enter");
    await this.settled();
  }

  async ask(question) {
    await this.control("page.question").selectOption(question);
    await this.settled();
  }

  /** The last number in a control's text. */
  async number(key) {
    return numbersIn(await this.control(key).first().innerText()).at(-1);
  }

  /** The numbers of a table, a row at a time, with undefined for an empty cell. */
  async table(key) {
    const rows = await this.control(key).locator("tbody tr").all();
    const cells = await Promise.all(rows.map((row) => row.locator("td").allInnerTexts()));
    return cells.map((row) => row.map((cell) => numbersIn(cell).at(-1)));
  }

  /** Where a point of the plane is on the screen. */
  async pixel([x, y], picture = "shown.picture") {
    const box = await this.control(picture).boundingBox();
    const [origin, unit] = JSON.parse(await this.control(picture).getAttribute("data-camera"));
    return [box.x + origin[0] + unit[0] * x, box.y + origin[1] + unit[1] * y];
  }

  async clickAt(...points) {
    for (const point of points) await this.page.mouse.click(...(await this.pixel(point)));
    await this.settled();
  }

  /** Drags between two points of the plane, and runs `during` before letting go. */
  async drag(from, to, during) {
    const [start, end] = [await this.pixel(from), await this.pixel(to)];
    await this.page.mouse.move(...start);
    await this.page.mouse.down();
    await this.page.mouse.move(...end, { steps: 4 });
    await this.settled();
    await during?.();
    await this.page.mouse.up();
    await this.settled();
  }

  async valueAt(point, picture) {
    await this.page.mouse.move(...(await this.pixel(point, picture)));
    await this.settled();
    return this.number("status.value");
  }

  /** The median colour of a few pixels round a point of the plane, which passes over thin lines. */
  async colourAt(point, picture) {
    const [x, y] = await this.pixel(point, picture);
    const { data } = PNG.sync.read(await this.page.screenshot({ clip: { x: x - 3, y: y - 3, width: 7, height: 7 } }));
    const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];
    return [0, 1, 2].map((channel) => median([...data].filter((_, index) => index % 4 === channel)));
  }

  /** Saves a screenshot to look at, if SHOTS names a folder. */
  async shot(name) {
    if (process.env.SHOTS) await this.page.screenshot({ path: join(process.env.SHOTS, `${name}.png`), fullPage: true });
  }
}

export function numbersIn(text) {
  const lower = (digit) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".indexOf(digit)];
  const plain = text
    .replaceAll("−", "-")
    .replace(/(?<=\d)[,\u202f](?=\d{3})/g, "")
    .replace(/×10([⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+)/g, (_, power) => `e${[...power].map(lower).join("")}`);
  return (plain.match(/-?\d+(\.\d+)?(e-?\d+)?/g) ?? []).map(Number);
}

/** A FreeFEM mesh file of the unit square, with `cells` cells each way. */
export function meshFile(cells) {
  const index = (i, j) => j * (cells + 1) + i + 1;
  const lines = [`${(cells + 1) ** 2} ${2 * cells ** 2} 0`];
  for (let j = 0; j <= cells; j++) for (let i = 0; i <= cells; i++) lines.push(`${i / cells} ${j / cells} 0`);
  for (let j = 0; j < cells; j++) {
    for (let i = 0; i < cells; i++) {
      const [a, b, c, d] = [index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j + 1)];
      lines.push(`${a} ${b} ${c} 0`, `${a} ${c} ${d} 0`);
    }
  }
  return lines.join("\n");
}

export function expectNear(found, expected, relative) {
  expect(Math.abs(found / expected - 1), `${found} against ${expected}`).toBeLessThan(relative);
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve(join(root, "dist"));
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  lab: async ({ page, site }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^http/.test(request.url()) && !request.url().startsWith(site) && faults.push(request.url()),
    );
    await use(new Lab(page, site));
    expect(faults).toEqual([]);
  },
});
