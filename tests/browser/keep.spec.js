// Links, storage, crashes and files: nothing is lost.
import { readFileSync, writeFileSync } from "node:fs";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { Lab, expect, expectNear, test } from "./lab.js";

async function download(lab, control) {
  const [file] = await Promise.all([lab.page.waitForEvent("download"), control.click()]);
  return readFileSync(await file.path());
}

async function sharedLink(lab) {
  await lab.click("share.title");
  const link = await lab.control("share.link").inputValue();
  await lab.page.keyboard.press("Escape");
  return link;
}

for (const name of ["plane", "line", "residuals", "mixed"]) {
  test(`a link opens exactly what was on screen in the ${name} lab`, async ({ lab, browser }) => {
    await lab.open();
    await lab.click(`lab.${name}`);
    await lab.type("symbol.f", "1 + x^2");
    if (name === "plane") await lab.click("shown.gradient");
    const link = await sharedLink(lab);
    await expect(lab.page).toHaveURL(link);

    const other = new Lab(await browser.newPage({ viewport: lab.page.viewportSize(), locale: "en-GB" }), link);
    await other.open();
    await expect(other.control("symbol.f")).toHaveValue("1 + x^2");
    const shown = ({ page }) => page.locator(".panel, .toolbar, .caption").allInnerTexts();
    expect(await shown(other)).toEqual(await shown(lab));
    expect(await sharedLink(other)).toBe(link);
    await other.page.close();
  });
}

test("the QR code holds the link, and the snippet shows a compact lab", async ({ lab, page }) => {
  await lab.open("?example=disc");
  const triangles = await lab.control("status.triangles").innerText();
  await lab.click("share.title");
  await lab.shot("share");
  const image = PNG.sync.read(await lab.control("share.code").screenshot());
  expect(jsQR(image.data, image.width, image.height).data).toBe(`${lab.url}?example=disc`);
  await page.keyboard.press("Escape");
  await lab.type("symbol.f", "2");
  await lab.click("share.title");
  const edited = PNG.sync.read(await lab.control("share.code").screenshot());
  expect(jsQR(edited.data, edited.width, edited.height).data).toBe(await lab.control("share.link").inputValue());

  const snippet = await lab.control("share.embed").inputValue();
  await page.evaluate((html) => (document.body.innerHTML = `<div style="width: 800px">${html}</div>`), snippet);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator('[data-control="status.triangles"]')).toHaveText(triangles);
  await expect(frame.locator('[data-control="gallery.title"]')).toHaveCount(0);
  await expect(frame.locator("html")).toHaveAttribute("data-busy", "false");
  await lab.shot("embedded");
});

test("work survives a reload, a second tab, an example and a damaged link", async ({ lab, page, context }) => {
  await lab.open();
  await lab.type("symbol.f", "41");
  await page.reload();
  await expect(lab.control("symbol.f")).toHaveValue("41");

  const second = new Lab(await context.newPage(), lab.url);
  await second.open();
  await expect(second.control("symbol.f")).toHaveValue("41");
  await second.type("symbol.f", "42");
  await second.open("?example=disc");
  await second.page.close();

  const link = await sharedLink(lab);
  await page.goto("about:blank");
  await lab.open(link.slice(lab.url.length, -9));
  await expect(lab.control("page.notice")).toContainText("link");
  await expect(lab.control("symbol.f")).toHaveValue("41");
  await lab.click("gallery.title");
  await expect(lab.control("keep.open-work")).toHaveText([/f = 42/, /f = 41/]);
  await lab.shot("own-work");
  await lab.click("keep.open-work");
  await expect(lab.control("symbol.f")).toHaveValue("42");
  await lab.click("page.undo");
  await expect(lab.control("symbol.f")).toHaveValue("41");
});

test("a crashed worker leaves the work, and the next job runs", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  // The first move brings the fast solver, whose arrival would send the failed job again by itself.
  await lab.valueAt([0.4, 0.4]);
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new WebAssembly.RuntimeError("unreachable");
      };
    });
  }
  await lab.control("symbol.f").fill("2");
  await expect(page.locator(".notices .trouble")).toContainText("solver stopped");
  expect(await lab.number("status.triangles")).toBe(800);
  await lab.click("work.retry");
  expectNear(await lab.valueAt([0.5, 0.5]), -2 * 0.0735267, 1e-3);
  await expect(page.locator(".trouble")).toHaveCount(0);
});

test("a problem beyond the limits is refused, and the last picture stays", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  await lab.type("meshing.cells-y", "20");
  const triangles = await lab.number("status.triangles");
  await lab.control("meshing.cells-x").fill("900000");
  await expect(page.locator(".notices .trouble")).toContainText("2,000,000");
  expect(await lab.number("status.triangles")).toBe(triangles);
});

test("files come in by picker, paste and drop, and a user's text stays text", async ({ lab, page }) => {
  await lab.open("?example=bumps");
  await lab.click("files.title");
  await lab.shot("files");
  const saved = await download(lab, lab.control("files.save"));
  await page.keyboard.press("Escape");
  await lab.click("page.new");
  await lab.click("files.title");
  await lab.control("files.paste").fill("x;y\n0;0\n1;0\n0,5;0,866\n");
  await lab.click("files.read-pasted");
  expectNear(await lab.valueAt([0.5, 0.289]), 1 / 36, 0.02);

  await lab.click("files.title");
  const utf16 = Buffer.from(`\ufeff${saved}`, "utf16le");
  await lab.control("files.picker").setInputFiles({ name: "saved.txt", mimeType: "text/plain", buffer: utf16 });
  await expect(lab.control("status.triangles")).toHaveText("1,800 triangles");

  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((text) => {
      const data = new DataTransfer();
      data.items.add(new File([text], "dropped"));
      return data;
    }, text);
    await lab.control("shown.picture").dispatchEvent("drop", { dataTransfer });
  };
  const name = "<img src=x>$x$";
  const mesh = {
    points: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    triangles: [[0, 1, 2]],
    names: { [name]: [[0, 1]] },
    refine: 2,
  };
  await drop(JSON.stringify({ version: 1, lab: "plane", mesh, boundary: [{ on: name, neumann: "0" }] }));
  await expect(lab.control("boundary.select")).toContainText(name);
  await expect(page.locator("main img")).toHaveCount(0);
  await drop("These are not vertices.");
  await expect(lab.control("page.notice")).toBeVisible();
  expect(await lab.number("status.triangles")).toBe(16);
});

test("figures, tables and scripts go out", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  const chart = lab.control("errors.chart");
  await chart.locator('[data-control="takeaway.title"]').click();
  const take = async (format) => download(lab, chart.locator(`[data-control="takeaway.${format}"]`));
  expect(PNG.sync.read(await take("png")).width).toBe(1920);
  expect(String(await take("svg"))).toContain("<svg");
  expect(String(await take("latex"))).toContain("\\begin{tabular}");
  expect(String(await take("csv"))).toContain(String(Math.SQRT2 / 20).slice(0, 8));
  await chart.locator('[data-control="takeaway.numbers"]').click();
  expect((await lab.table("errors.chart")).flat()).toContain(0.07071);
  await lab.shot("chart-menu");

  const [[x, y], stages] = [await lab.pixel([0.52, 0.51]), await page.locator(".stages").boundingBox()];
  await lab.click("files.title");
  const file = await download(lab, lab.control("files.picture"));
  const { data, width } = PNG.sync.read(file);
  const at = 4 * (Math.round(3 * (y - stages.y)) * width + Math.round(3 * (x - stages.x)));
  expect(data[at + 2] - data[at + 1]).toBeGreaterThan(40);
  if (process.env.SHOTS) writeFileSync(`${process.env.SHOTS}/saved-picture.png`, file);
  expect(String(await download(lab, page.getByRole("button", { name: /FreeFEM/ })))).toContain("int2d");
});
