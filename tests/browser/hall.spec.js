// The lecture hall: no network, a new version, the projector, and a failing or absent GPU.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Lab, expect, expectNear, meshFile, test } from "./lab.js";
import { root, serve } from "./server.js";

const isPurple = ([, green, blue]) => blue - green > 40;
const stored = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });
  let folder, server;
  test.beforeEach(async () => {
    folder = fs.mkdtempSync(join(tmpdir(), "galerkin-site-"));
    fs.cpSync(join(root, "dist"), folder, { recursive: true });
    server = await serve(folder);
  });
  test.afterEach(() => {
    server.close();
    fs.rmSync(folder, { recursive: true });
  });

  test("after one visit everything works offline, lessons included", async ({ page, context }) => {
    const lab = new Lab(page, server.url);
    await lab.open();
    await stored(page);
    server.close();
    await context.setOffline(true);
    await lab.open("?example=membrane&lang=it");
    expectNear(await lab.valueAt([0.5, 0.5]), -0.0735267, 1e-3);
    const lesson = fs.readdirSync(join(root, "www/lessons/it")).find((file) => file.endsWith(".md"));
    const text = await page.evaluate(async (file) => (await fetch(`lessons/it/${file}`)).text(), lesson);
    expect(text).toBe(fs.readFileSync(join(root, "www/lessons/it", lesson), "utf8"));
  });

  test("a new version waits until it is whole and wanted, and keeps the work", async ({ page, context }) => {
    const lab = new Lab(page, server.url);
    await lab.open();
    await stored(page);
    await lab.openFile("large.msh", meshFile(200));
    await lab.type("symbol.f", "7");
    const other = new Lab(await context.newPage(), server.url);
    await other.open("?example=disc");
    await other.page.evaluate(() => (window.isSameVisit = true));
    const old = fs.readdirSync(folder).find((entry) => entry.startsWith("app-"));
    const base = () => page.evaluate(() => document.baseURI);

    // Undo the last step of the build, change a file, and do that step again.
    fs.cpSync(join(folder, old), folder, { recursive: true });
    fs.rmSync(join(folder, old), { recursive: true });
    fs.copyFileSync(join(root, "www/offline.js"), join(folder, "offline.js"));
    fs.writeFileSync(
      join(folder, "index.html"),
      fs.readFileSync(join(folder, "index.html"), "utf8").replace(/<base.*?>/, ""),
    );
    fs.appendFileSync(join(folder, "boot.js"), "\n");
    execFileSync("node", [join(root, "scripts/finish-site.mjs"), folder]);

    await page.reload();
    await expect(lab.control("page.new-version")).toBeVisible();
    expect(await base()).toContain(old);
    await Promise.all([page.waitForEvent("load"), lab.control("page.restart").click()]);
    await expect(lab.control("symbol.f")).toHaveValue("7");
    await expect(lab.control("status.triangles")).toHaveText("80,000 triangles");
    expect(await base()).not.toContain(old);

    // The other tab is not reloaded, and still finds its own version's files, which the server no longer has.
    await expect(other.control("page.new-version")).toBeVisible();
    await other.click("lesson.index");
    await expect(other.control("lesson.open").first()).toBeVisible();
    expect(await other.page.evaluate(() => window.isSameVisit)).toBe(true);
    await other.page.close();
    await page.reload();
    await expect.poll(() => page.evaluate(async () => (await caches.keys()).length)).toBe(1);
  });
});

test.describe("on a 1024 × 768 projector", () => {
  test.use({ viewport: { width: 1024, height: 768 } });

  test("presenter mode has large type, the full screen and shortcuts", async ({ lab, page }) => {
    await lab.open("?example=membrane");
    await lab.shot("projector");
    const size = () => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
    const usual = await size();
    await lab.click("presenter.mode");
    expect(await size()).toBeGreaterThanOrEqual(1.25 * usual);
    expect(await page.evaluate(() => Boolean(document.fullscreenElement))).toBe(true);
    await page.keyboard.press("r");
    await expect(lab.control("status.triangles")).toHaveText("3,200 triangles");
    await page.keyboard.press("3");
    await expect(lab.control("shown.gradient")).toHaveAttribute("aria-pressed", "true");
    await lab.settled();
    await lab.shot("presenter");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1024);
    await page.keyboard.press("p");
    await expect.poll(size).toBe(usual);
  });
});

test("the picture survives a lost WebGL context", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  const field = page.locator("canvas.field");
  const context = await field.evaluateHandle((canvas) =>
    canvas.getContext("webgl2").getExtension("WEBGL_lose_context"),
  );
  await context.evaluate((extension) => extension.loseContext());
  await expect(field).toBeHidden();
  await lab.settled();
  expect(isPurple(await lab.colourAt([0.52, 0.51]))).toBe(true);
  await context.evaluate((extension) => extension.restoreContext());
  await expect(field).toBeVisible();
  await lab.settled();
  expect(isPurple(await lab.colourAt([0.52, 0.51]))).toBe(true);
});

test("without WebGL the flat picture is the same", async ({ lab, page }) => {
  const points = [
    [0.52, 0.51],
    [0.13, 0.31],
    [0.83, 0.96],
  ];
  const colours = async () => {
    await lab.open("?example=membrane");
    const found = [];
    for (const point of points) found.push(...(await lab.colourAt(point)));
    return found;
  };
  const accelerated = await colours();
  await page.addInitScript(() => {
    const real = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind === "2d" ? real.call(this, kind, ...rest) : null;
    };
  });
  (await colours()).forEach((channel, index) => expect(Math.abs(channel - accelerated[index])).toBeLessThan(8));
  await expect(lab.control("shown.surface")).toBeDisabled();
  await lab.shot("no-webgl");
});

test("a small example needs no solver, and a solver that fails to arrive can be fetched again", async ({
  page,
  site,
}) => {
  const lab = new Lab(page, site);

  await page.route(/worker_bg/, (route) => route.abort());
  await lab.open("?example=membrane");
  expect(await lab.number("status.triangles")).toBe(800);
  await lab.open();
  const shown = async () => ({
    colour: await lab.colourAt([0.5, 0.8]),
    triangles: await lab.number("status.triangles"),
    error: await lab.number("norm.l2"),
    orders: await lab.table("errors.orders"),
  });
  const precomputed = await shown();
  expect(precomputed.error).toBeGreaterThan(0);
  await expect(lab.control("status.time")).toBeHidden();

  await lab.ask("conditioning");
  await expect(page.locator(".trouble")).toContainText("could not");
  await page.unrouteAll();
  await lab.click("work.retry");
  await expect(lab.control("conditioning.table")).toBeVisible();
  // The solver has now solved the example itself, and agrees.
  await lab.ask("errors");
  expect(await shown()).toEqual(precomputed);
  await expect(lab.control("status.time")).toBeVisible();
  expect(await lab.valueAt([0.5, 0.8])).toBeGreaterThan(1);
});

test("a server that does not know the type of wasm files will do", async ({ page, site }) => {
  await page.route("**/*.wasm", async (route) =>
    route.fulfill({ response: await route.fetch(), contentType: "text/plain" }),
  );
  const lab = new Lab(page, site);
  await lab.open("?example=conditioning");
  await expect(lab.control("conditioning.table")).toBeVisible();
});

test("a slow network gets a progress bar, and a broken one or an old browser is told so", async ({ page }) => {
  let finish;
  const held = new Promise((resolve) => (finish = resolve));
  const server = await serve(join(root, "dist"), async (response, file) => {
    const bytes = fs.readFileSync(file);
    if (!/page.*wasm$/.test(file)) return response.end(bytes);
    response.write(bytes.subarray(0, bytes.length / 2));
    await held;
    response.end(bytes.subarray(Math.floor(bytes.length / 2)));
  });
  await page.goto(server.url, { waitUntil: "commit" });
  await expect.poll(() => page.locator("progress").evaluate((bar) => bar.value)).toBeCloseTo(0.5, 1);
  await expect(page.locator(".splash p").filter({ visible: true })).toHaveCount(0);
  finish();
  await page.locator(".workbench").waitFor();

  await page.route(/page.*wasm$/, (route) => route.abort());
  await page.reload();
  await expect(page.getByText("could not be loaded")).toBeVisible();
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.reload();
  await expect(page.getByText("needs Chrome")).toBeVisible();
  server.close();
});

for (const limit of [512, 32]) {
  test(`the picture is right if WebGL's textures have only ${limit} texels a side`, async ({ lab, page }) => {
    await page.addInitScript((limit) => {
      const { getParameter, texImage2D } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.getParameter = function (name) {
        return name === this.MAX_TEXTURE_SIZE ? limit : getParameter.call(this, name);
      };
      WebGL2RenderingContext.prototype.texImage2D = function (...words) {
        if (Math.max(words[3], words[4]) > limit) throw new Error("The texture is too large.");
        texImage2D.apply(this, words);
      };
    }, limit);
    await lab.open("?example=membrane");
    expect(isPurple(await lab.colourAt([0.52, 0.51]))).toBe(true);
    await expect(page.locator("canvas.field")).toBeVisible({ visible: limit > 32 });
  });
}
