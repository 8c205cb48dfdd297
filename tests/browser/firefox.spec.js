// The installed Firefox, through WebDriver BiDi. Playwright drives only a Firefox build of its own.
import { join } from "node:path";
import { PNG } from "pngjs";
import puppeteer from "puppeteer-core";
import { onPath } from "./chromium.js";
import { expect, numbersIn, test } from "./lab.js";

const executablePath = process.env.FIREFOX ?? onPath("firefox-esr", "firefox");
const SCREENS = [
  { width: 1024, height: 768 },
  { width: 1366, height: 768, deviceScaleFactor: 2 },
  { width: 390, height: 844, deviceScaleFactor: 2 },
];

test("Firefox solves, draws and drags at every size", async ({ site }) => {
  test.skip(!executablePath && !process.env.CI, "Firefox is not installed");
  expect(executablePath, "CI needs Firefox").toBeDefined();
  test.slow();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  const control = (key) => `[data-control="${key}"]`;
  const number = async (key) => numbersIn(await page.$eval(control(key), (element) => element.textContent)).at(-1);
  const settled = () =>
    page.waitForSelector('html[data-busy="false"] .workbench:not(:has([data-stale="true"]))', { timeout: 90_000 });
  const pixel = (point) =>
    page.$eval(
      control("shown.picture"),
      (picture, [x, y]) => {
        const [{ left, top }, [origin, unit]] = [picture.getBoundingClientRect(), JSON.parse(picture.dataset.camera)];
        return [Math.round(left + origin[0] + unit[0] * x), Math.round(top + origin[1] + unit[1] * y)];
      },
      point,
    );
  const shot = (name) => page.screenshot({ path: process.env.SHOTS && join(process.env.SHOTS, `firefox-${name}.png`) });

  try {
    for (const screen of SCREENS) {
      await page.setViewport(screen);
      await page.goto(`${site}?example=membrane&lang=en`);
      await settled();
      await page.mouse.move(...(await pixel([0.52, 0.51])));
      await expect.poll(() => number("status.value")).toBeCloseTo(-0.0733, 3);
      const { data, width } = PNG.sync.read(Buffer.from(await shot(screen.width)));
      const [x, y] = (await pixel([0.535, 0.515])).map((value) => value * (screen.deviceScaleFactor ?? 1));
      expect(data[4 * (y * width + x) + 2] - data[4 * (y * width + x) + 1]).toBeGreaterThan(40);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(screen.width);

      await page.mouse.move(...(await pixel([1, 1])));
      await page.mouse.down();
      await page.mouse.move(...(await pixel([0.7, 0.7])), { steps: 3 });
      await page.mouse.up();
      await expect.poll(() => number("status.triangles")).not.toBe(800);
      for (const name of ["line", "residuals", "mixed"]) {
        await page.click(control(`lab.${name}`));
        await page.waitForSelector(".picture .plot canvas");
        await settled();
        await shot(`${name}-${screen.width}`);
      }
    }
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
