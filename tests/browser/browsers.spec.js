// The main journeys in Firefox and in WebKit, which is Safari's engine.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { findClipping } from "./clipping.js";
import { FIREFOX, WEBKIT, firefox, webkit } from "./drivers.js";
import { expect, numbersIn, test } from "./lab.js";

const control = (key) => `[data-control="${key}"]`;

/** What the journeys do, in terms of a driver. */
function user(driver, site, name) {
  const read = (selector, property) =>
    driver.evaluate((selector, property) => document.querySelector(selector)?.[property] ?? null, selector, property);
  const wait = (selector) =>
    expect.poll(() => read(selector, "tagName"), { message: selector, timeout: 90_000 }).not.toBeNull();
  const settled = async () => {
    await wait('html[data-busy="false"] .workbench:not(:has([data-stale="true"]))');
    await driver.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  };
  const faults = () => driver.evaluate(() => window.faults ?? []);
  const pixel = (point) =>
    driver.evaluate(([x, y]) => {
      const picture = document.querySelector('[data-control="shown.picture"]');
      const [{ left, top }, [origin, unit]] = [picture.getBoundingClientRect(), JSON.parse(picture.dataset.camera)];
      return [Math.round(left + origin[0] + unit[0] * x), Math.round(top + origin[1] + unit[1] * y)];
    }, point);
  return {
    read,
    wait,
    settled,
    faults,
    pixel,
    number: async (key) => numbersIn((await read(control(key), "textContent")) ?? "").at(-1),
    async open(query) {
      expect(await faults()).toEqual([]);
      await driver.goto("about:blank");
      await driver.goto(site + query);
      await driver.evaluate(() => {
        window.faults = [];
        addEventListener("error", (event) => window.faults.push(event.message));
        addEventListener("unhandledrejection", (event) => window.faults.push(String(event.reason)));
      });
      await settled();
    },
    async click(key) {
      await wait(control(key));
      const middle = await driver.evaluate((selector) => {
        const element = document.querySelector(selector);
        element.scrollIntoView({ block: "nearest" });
        const { left, top, width, height } = element.getBoundingClientRect();
        return [left + width / 2, top + height / 2].map(Math.round);
      }, control(key));
      await driver.move(middle);
      await driver.down();
      await driver.up();
    },
    async shot(title) {
      const png = await driver.screenshot();
      if (process.env.SHOTS) writeFileSync(join(process.env.SHOTS, `${name}-${title}.png`), png);
      return PNG.sync.read(png);
    },
  };
}

async function solveAndDrag(driver, lab) {
  await lab.open("?example=membrane&lang=en");
  await driver.move(await lab.pixel([0.52, 0.51]));
  await expect.poll(() => lab.number("status.value")).toBeCloseTo(-0.0733, 3);
  const { data, width } = await lab.shot(await driver.evaluate(() => innerWidth));
  const [x, y] = await lab.pixel([0.535, 0.515]);
  expect(data[4 * (y * width + x) + 2] - data[4 * (y * width + x) + 1]).toBeGreaterThan(40);
  await driver.move(await lab.pixel([1, 1]));
  await driver.down();
  for (const along of [0.9, 0.8, 0.7]) await driver.move(await lab.pixel([along, along]));
  await driver.up();
  await expect.poll(() => lab.number("status.triangles")).not.toBe(800);
  for (const name of ["line", "residuals", "mixed", "plane"]) {
    await lab.click(`lab.${name}`);
    await lab.wait(`${control(`lab.${name}`)}[aria-pressed="true"]`);
    await lab.settled();
    expect.soft(await driver.evaluate(findClipping), name).toEqual([]);
  }
}

async function keepWork(driver, lab) {
  await lab.open("?example=membrane");
  await lab.click("symbol.f");
  await driver.press("7");
  await expect.poll(() => lab.read(control("symbol.f"), "value")).toBe("17");
  await expect
    .poll(() => driver.evaluate(() => location.hash.length > 0 && document.documentElement.dataset.saved))
    .toBe("true");
  const link = await driver.evaluate(() => location.hash);
  // A later visit has only the database to go by.
  await lab.open("?example=disc");
  await driver.evaluate(() => addEventListener("pagehide", () => sessionStorage.clear()));
  for (const address of ["", link]) {
    await lab.open(address);
    expect(await lab.read(control("symbol.f"), "value")).toBe("17");
  }
  await lab.click("gallery.title");
  await expect.poll(() => lab.read(control("keep.open-work"), "textContent")).toContain("f = 17");
}

async function followLessonAndLecture(driver, lab) {
  await lab.open("?lesson=membranes");
  await lab.click("lesson.next");
  await lab.click("lesson.option");
  await lab.open("?lesson=membranes");
  await lab.wait('.lesson-text[data-step="bumps"] [data-right]');
  await lab.open("?lecture=worked-examples&slide=8&present=1");
  await driver.evaluate(() => Object.defineProperty(document, "fullscreenEnabled", { value: false }) && null);
  await driver.press("PageDown");
  await lab.wait("[data-enlarged]");
  await lab.settled();
  const boxes = () =>
    ["[data-enlarged]", ".picture"].map((part) => JSON.stringify(document.querySelector(part).getBoundingClientRect()));
  expect(new Set(await driver.evaluate(boxes)).size).toBe(1);
  await lab.shot("slide");
  await lab.open("?example=one-triangle&present=0");
  await lab.wait(".inspector math");
  await lab.shot("hats");
  const rise = () => {
    const hatted = document.querySelector("mover");
    const top = (element) => element.getBoundingClientRect().top;
    return (top(hatted.firstChild) - top(hatted)) / parseFloat(getComputedStyle(hatted).fontSize);
  };
  expect(await driver.evaluate(rise)).toBeLessThan(0.5);
  expect.soft(await driver.evaluate(findClipping)).toEqual([]);
}

for (const [name, program, launch, narrow] of [
  ["Firefox", FIREFOX, firefox, 390],
  // Its window is never narrower.
  ["WebKit", WEBKIT, webkit, 500],
]) {
  test(`${name} solves, draws, keeps work, and follows a lesson and a lecture`, async ({ site }) => {
    test.skip(!program && !process.env.CI, `${name} is not installed`);
    expect(program, `CI needs ${name}`).toBeDefined();
    test.slow();
    const driver = await launch();
    try {
      const lab = user(driver, site, name);
      for (const width of [narrow, 1024]) {
        await driver.resize(width, 768);
        await solveAndDrag(driver, lab);
      }
      await driver.resize(1366, 768);
      await keepWork(driver, lab);
      await followLessonAndLecture(driver, lab);
      expect(await lab.faults()).toEqual([]);
    } finally {
      await driver.close();
    }
  });
}
