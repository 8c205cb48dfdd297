// A lecture with a clicker: slides, lessons, the main stage, the pointer, the lock, the keys and the QR code.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { Lab, SQUARE, expect, expectNear, link, test } from "./lab.js";
import { root } from "./server.js";

test.use({ viewport: { width: 1024, height: 768 } });

async function key(lab, ...keys) {
  for (const name of keys) {
    await lab.page.keyboard.press(name);
    await lab.settled();
  }
}
const isPresenting = (page) => page.evaluate(() => document.documentElement.dataset.presenter === "true");
const caption = (lab) => lab.control("slides.caption");

async function scan(page) {
  const { data, width, height } = PNG.sync.read(await page.screenshot());
  return jsQR(new Uint8ClampedArray(data), width, height)?.data;
}

test("a clicker steps through the worked examples, whatever was used last", async ({ lab, page }) => {
  await lab.open();
  await lab.click("lesson.index");
  await lab.click("slides.for-lecturers");
  await lab.click("slides.worked-examples");
  await expect(lab.control("slides.count")).toHaveText("1 / 16");
  await lab.click("presenter.mode");
  await lab.shot("slide-1");
  await key(lab, "Space");
  await expect(lab.control("shown.surface")).toHaveAttribute("aria-pressed", "true");
  await lab.control("page.question").focus();
  await key(lab, "PageDown");
  await expect(lab.control("status.triangles")).toHaveText("5,000 triangles");
  await expect(lab.control("page.question")).toHaveValue("errors");
  await key(lab, "c", "PageUp", "PageDown");
  const left = await lab.number("status.triangles");
  expect(left).toBeLessThan(5000);
  await lab.reload();
  expect([await isPresenting(page), await lab.number("status.triangles")]).toEqual([true, left]);
  await lab.click("slides.reset");
  await expect(lab.control("status.triangles")).toHaveText("5,000 triangles");

  for (let slide = 4; slide <= 16; slide++) {
    await key(lab, "PageDown");
    await expect(lab.control("slides.count")).toHaveText(`${slide} / 16`);
    await expect(page.locator(".trouble")).toHaveCount(0);
    await expect(lab.control("page.problem-line")).toContainText("f=");
    await expect(page.locator("[data-enlarged]")).toHaveCount([9, 16].includes(slide) ? 1 : 0);
    await lab.shot(`slide-${slide}`);
  }
  await key(lab, "PageDown", "ControlOrMeta+z");
  await expect(lab.control("slides.count")).toHaveText("15 / 16");
});

test("slides are made on the page, and outlast a reload, a second tab, a link and a file", async ({
  lab,
  page,
  browser,
}) => {
  await lab.open("?example=membrane");
  await lab.click("lesson.index");
  await lab.click("slides.for-lecturers");
  await lab.click("slides.new");
  await expect(lab.control("slides.name")).toBeFocused();
  await page.keyboard.type("Week 1");
  await lab.type("slides.caption-box", "<b>First</b> $x$");
  await key(lab, "Escape");
  await lab.type("symbol.f", "5");
  await lab.click("slides.add");
  await page.keyboard.type("Five times u_h");
  await key(lab, "Enter", "PageUp");
  await expect(caption(lab)).toHaveText("<b>First</b> $x$");
  await expect(lab.control("symbol.f")).toHaveValue("1");

  const other = new Lab(await page.context().newPage(), lab.url);
  await other.open(page.url().slice(lab.url.length));
  await lab.reload();
  await lab.click("slides.edit");
  await lab.click("slides.later");
  await expect(other.control("slides.count")).toHaveText("2 / 2");
  await lab.click("slides.remove");
  await expect(lab.control("slides.go")).toHaveCount(1);
  await lab.click("slides.undo");
  await lab.shot("slides-dialog");
  const address = await lab.control("slides.link").inputValue();
  const [download] = await Promise.all([page.waitForEvent("download"), lab.click("slides.save")]);

  for (const way of ["link", "file"]) {
    const student = new Lab(await (await browser.newContext()).newPage(), lab.url);
    await student.open(way === "link" ? address.slice(lab.url.length) : "");
    if (way === "file") await student.openFile("lecture.json", readFileSync(await download.path()));
    await student.reload();
    await expect(caption(student)).toContainText("Five times");
    await expect(student.control("symbol.f")).toHaveValue("5");
    await key(student, "Space");
    await expect(student.control("symbol.f")).toHaveValue("1");
    await student.page.context().close();
  }
});

test("a change to the site's lecture makes a copy, and a deleted slide can be brought back", async ({ lab, page }) => {
  await lab.open("?lecture=worked-examples&slide=10&present=1");
  await lab.click("share.title");
  await expect(lab.control("share.link")).toHaveValue(`${lab.url}?slide=10&lecture=worked-examples`);
  await key(lab, "Escape");
  await lab.click("slides.edit");
  await lab.control("slides.remove").nth(9).dblclick();
  await expect(lab.control("slides.count")).toHaveText("10 / 15");
  await expect(caption(lab)).toContainText("annulus");
  await expect(lab.control("slides.name")).toHaveValue("The worked examples (my copy)");
  await expect(lab.control("slides.undo")).toBeInViewport();
  await lab.shot("slide-deleted");
  await key(lab, "Escape");
  await lab.click("slides.edit");
  await key(lab, "ControlOrMeta+z", "Escape", "w", "PageUp");
  await expect(caption(lab)).toContainText("unit disc");
  await expect(page.locator("html")).toHaveAttribute("data-whole-screen", "true");
  await key(lab, "PageUp", "2");
  await expect(lab.control("shown.picture")).toBeVisible();
});

test("a stored lecture of version 1 opens; a damaged one, or another browser's, is explained", async ({
  lab,
  page,
}) => {
  const text = readFileSync(join(root, "tests/fixtures/lecture-v1.json"), "utf8");
  await lab.open("?lecture=own-1");
  await expect(lab.control("page.notice")).toContainText("not kept in this browser");
  await page.evaluate((text) => localStorage.setItem("galerkin-lab.lecture.own-1", text), text);
  await lab.open("?lecture=own-1&slide=1");
  await expect(page.locator('[data-enlarged][data-control="errors.chart"]')).toBeVisible();
  await lab.click("files.title");
  const buffer = Buffer.from(text.replace('"bar"', '"nowhere"'));
  await lab.control("files.picker").setInputFiles({ name: "lecture.json", mimeType: "text/plain", buffer });
  await expect(page.locator("dialog").getByRole("alert")).toContainText("Slide 3");
  await expect(lab.control("slides.count")).toHaveText("2 / 3");
});

test("a clicker shows all of a lesson, and the answers to its predictions", async ({ lab, page }) => {
  await lab.open("?lesson=membranes&present=1");
  const text = page.locator(".lesson-text");
  await expect(text).toHaveAttribute("data-step", "square");
  await lab.shot("lesson-presented");
  const seen = [];
  while ((await text.getAttribute("data-step")) !== "maximum") {
    expect(seen.length).toBeLessThan(20);
    const atEnd = await text.evaluate((text) => text.scrollHeight - text.scrollTop - text.clientHeight < 25);
    seen.push([await text.getAttribute("data-step"), atEnd, await page.locator("[data-right=true]").count()].join());
    await key(lab, "PageDown");
  }
  expect(seen).toEqual(expect.arrayContaining(["square,true,0", "bumps,true,0", "bumps,true,1"]));
  await key(lab, "PageUp");
  await expect(text).toHaveAttribute("data-step", "bumps");
  await lab.click("share.title");
  for (const box of ["share.link", "share.embed"])
    expect(await lab.control(box).inputValue()).toMatch(/lesson=membranes&(amp;)?step=bumps/);
  await lab.click("share.enlarge");
  await expect.poll(() => scan(page)).toBe(`${lab.url}?lesson=membranes&step=bumps`);
});

test("every chart and table of every question can take the main stage", async ({ lab, page }) => {
  test.slow();
  await lab.open("?example=membrane&present=1");
  await expect(page.locator('[data-control="errors.chart"] .legend')).toBeInViewport({ ratio: 1 });
  for (const name of ["plane", "line", "residuals", "mixed"]) {
    await lab.click(`lab.${name}`);
    for (const question of await page
      .locator(".questions > .menu option")
      .evaluateAll((all) => all.map((one) => one.value))) {
      await lab.ask(question);
      const stage = await page.locator(".picture").boundingBox();
      await expect(page.locator("main :is(.plot, table):not([data-figure] *)"), question).toHaveCount(0);
      for (let count = await page.locator('[data-figure]:not([data-figure=""])').count(); count > 0; count--) {
        await key(lab, "z");
        expect(await page.locator("[data-enlarged]").boundingBox(), question).toEqual(stage);
        await lab.shot(`enlarged-${name}-${question}-${count}`);
      }
      await key(lab, "z");
      await expect(page.locator("[data-enlarged]")).toHaveCount(0);
    }
  }
});

test("the two discs fill a small projector, and Esc takes back one thing at a time", async ({ lab, page }) => {
  await lab.open("?example=non-elliptic&present=1");
  const diameter = async () => (await lab.pixel([1, 0]))[0] - (await lab.pixel([-1, 0]))[0];
  expect(await diameter()).toBeGreaterThan(370);
  await lab.shot("two-discs");
  await key(lab, "z");
  await lab.shot("two-discs-chart");
  for (const left of ["[data-enlarged]", "[data-whole-screen=true]", "[data-presenter=true]"]) {
    await expect(page.locator(left)).toHaveCount(1);
    await key(lab, "Escape");
    await expect(page.locator(left)).toHaveCount(0);
  }
});

test("while presenting, the value stands at the pointer and the domain is locked", async ({ lab, page }) => {
  await lab.open("?example=membrane&present=1");
  await lab.drag([1, 1], [0.7, 0.7]);
  await page.mouse.dblclick(...(await lab.pixel([0.5, 0])));
  await expect(lab.control("page.undo")).toBeDisabled();
  await lab.click("tool.unlock");
  await page.mouse.move(...(await lab.pixel([0.5, 0.5])));
  await lab.settled();
  expectNear(await lab.number("shown.readout"), -0.07353, 1e-3);
  await lab.shot("pointer");
  await lab.drag([1, 1], [0.7, 0.7]);
  await expect(lab.control("page.undo")).toBeEnabled();

  await lab.open("?example=string");
  expect(await isPresenting(page)).toBe(true);
  const chart = await page.locator(".sheet .plot").first().boundingBox();
  for (let y = chart.y + 20; y < chart.y + chart.height && !(await lab.control("shown.readout").count()); y += 40) {
    await page.mouse.move(chart.x + chart.width / 2, y);
  }
  await expect(lab.control("shown.readout")).toHaveText(/^\(0\.\d+, .*\)$/);
});

test("the keys work after a menu or a box, and the QR code comes and goes", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  await lab.click("presenter.mode");
  await key(lab, "q");
  await expect.poll(() => scan(page)).toBe(`${lab.url}?example=membrane.800`);
  expect((await lab.control("share.code").boundingBox()).height).toBeGreaterThan(680);
  await lab.shot("code");
  await key(lab, "Escape");
  await expect(page.locator("dialog")).toHaveCount(0);

  // Most browsers keep Esc from the page, and leave the full screen.
  await page.waitForTimeout(1600);
  await key(lab, "PageDown", "q");
  await page.evaluate(() => document.exitFullscreen());
  await expect(page.locator("dialog")).toHaveCount(0);
  expect(await isPresenting(page)).toBe(true);

  await lab.control("page.question").focus();
  await key(lab, "r", "h");
  await expect(lab.control("status.triangles")).toHaveText("3,200 triangles");
  await expect(lab.control("page.question")).toHaveValue("errors");
  await lab.type("symbol.f", "r");
  await key(lab, "c");
  await expect(lab.control("status.triangles")).toHaveText("800 triangles");
  await expect(lab.control("page.problem-line")).toContainText("f=r");
  await key(lab, "p");
  await lab.reload();
  expect(await isPresenting(page)).toBe(false);
});

test("a link that is too long for mail or for a QR code comes with a warning", async ({ lab }) => {
  for (const [count, warnings] of [
    [0, []],
    [90, ["share.dense-code"]],
    [600, ["share.long-link"]],
  ]) {
    const vertex = (_, i) =>
      [Math.cos, Math.sin].map((along) => +((1 + i / 1e4) * along((2 * Math.PI * i) / count)).toFixed(7));
    const domain = count ? { outer: { polygon: Array.from({ length: count }, vertex) } } : SQUARE;
    await lab.open(link({ lab: "plane", domain, mesh: { size: 0.3 } }));
    await lab.click("share.title");
    for (const warning of ["share.dense-code", "share.long-link"])
      await expect(lab.control(warning)).toHaveCount(+warnings.includes(warning));
    await expect(lab.control("share.code")).toHaveCount(+(count < 600));
    await lab.page.keyboard.press("Escape");
  }
});
