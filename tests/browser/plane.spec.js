import { expect, expectNear, numbersIn, test } from "./lab.js";

const VIRIDIS_TOP = [253, 231, 37];
const VIRIDIS_BOTTOM = [68, 1, 84];
const PAPER = [255, 255, 255];
const gap = (a, b) => Math.max(...a.map((channel, index) => Math.abs(channel - b[index])));

test("a student draws a polygon with a hole, types f, drags, refines and undoes", async ({ lab, page }) => {
  await lab.open();
  await lab.shot("first-screen");
  await lab.click("tool.snap");
  await lab.click("tool.polygon");
  await lab.clickAt([0, 0], [1, 0], [1, 1], [0, 1], [0, 0]);
  await lab.type("symbol.f", "1");
  await lab.type("meshing.size", "0,04");
  expectNear(await lab.valueAt([0.5, 0.5]), 0.073671, 0.005);
  expect(gap(await lab.colourAt([0.5, 0.5]), VIRIDIS_TOP)).toBeLessThan(40);
  expect(gap(await lab.colourAt([0.04, 0.04]), VIRIDIS_BOTTOM)).toBeLessThan(45);
  await lab.type("symbol.f", "3");
  expectNear(await lab.valueAt([0.5, 0.5]), 3 * 0.073671, 0.005);

  await lab.click("tool.hole");
  await lab.drag([0.5, 0.5], [0.7, 0.5]);
  expect(gap(await lab.colourAt([0.57, 0.57]), PAPER)).toBeLessThan(5);
  const triangles = await lab.number("status.triangles");

  await lab.drag([1, 1], [1.6, 1.4], async () => {
    expect(await lab.number("status.triangles")).toBeGreaterThan(triangles);
    expect(gap(await lab.colourAt([1.1, 0.9]), PAPER)).toBeGreaterThan(100);
  });
  await lab.shot("drawn");
  const [coarse, error] = [await lab.number("status.triangles"), await lab.number("norm.l2")];
  await expect(lab.control("errors.against")).toContainText("discrete solution");
  await lab.click("meshing.refine");
  expect(await lab.number("status.triangles")).toBe(4 * coarse);
  expectNear(await lab.number("norm.l2"), error / 4, 0.15);

  await lab.click("page.undo");
  expect(await lab.number("status.triangles")).toBe(coarse);
  await page.keyboard.press("ControlOrMeta+z");
  await lab.settled();
  expect(await lab.number("status.triangles")).toBe(triangles);
  await lab.click("page.redo");
  expect(await lab.number("status.triangles")).toBe(coarse);
});

test("a mistyped formula keeps the last picture, and a new name becomes a slider", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  const colour = await lab.colourAt([0.5, 0.5]);
  await lab.control("symbol.f").fill("sin(x");
  await lab.settled();
  await expect(page.locator(".fault")).toContainText(")");
  await expect(lab.control("shown.picture")).toHaveAttribute("data-stale", "true");
  expect(await lab.number("status.triangles")).toBe(800);
  await lab.shot("mistyped");

  await lab.type("symbol.f", "k");
  await lab.click("parameter.add");
  expect(gap(await lab.colourAt([0.5, 0.5]), colour)).toBeLessThan(3);
  await lab.type("parameter.k", "2");
  expectNear(await lab.valueAt([0.5, 0.5]), -2 * 0.0735267, 1e-3);
  await lab.control("parameter.k").locator("[type=range]").press("End");
  expectNear(await lab.valueAt([0.5, 0.5]), -5 * 0.0735267, 1e-3);

  await lab.type("symbol.f", "sqrt(x - 0.5)");
  await expect(page.locator(".fault")).toContainText("(0.");
});

test("a crossing edge is shown where it is, and mended by dragging back", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  await lab.drag([1, 1], [0.5, -0.04], async () => {
    await expect(page.locator(".notices .trouble")).toContainText("cross");
    const [red, green] = await lab.colourAt([0.25, 0.48]);
    expect(red - green).toBeGreaterThan(30);
    await lab.shot("crossing");
  });
  await lab.drag([0.5, -0.04], [0.8, 0.8]);
  await expect(page.locator(".notices .trouble")).toHaveCount(0);
});

test("vertices are inserted, typed and deleted, and a hole is moved", async ({ lab, page }) => {
  await lab.open();
  await lab.click("outline.title");
  const rows = page.locator(".fold .vertex");
  await lab.drag([0.7, 0], [0.7, 0.3]);
  await expect(rows).toHaveCount(7);
  await lab.control("outline.selected").locator('[data-control="symbol.y"]').fill("1/4");
  await expect(rows.nth(1).locator("input").nth(1)).toHaveValue("0.25");
  await page.mouse.dblclick(...(await lab.pixel([0.7, 0.25])));
  await expect(rows).toHaveCount(6);

  await lab.drag([1.33, 0.85], [0.58, 0.85]);
  expect(gap(await lab.colourAt([0.57, 0.87]), PAPER)).toBeLessThan(5);
  expect(await lab.valueAt([1.25, 0.8])).toBeGreaterThan(0);
  await page.keyboard.press("Delete");
  expect(await lab.valueAt([0.5, 0.8])).toBeGreaterThan(0);
});

test("a large solve shows its progress and can be cancelled", async ({ lab, page }) => {
  await lab.open("?example=non-elliptic");
  await lab.ask("errors");
  const triangles = await lab.number("status.triangles");
  for (let times = 0; times < 4; times++) await lab.control("meshing.refine").click();
  await expect(page.locator("progress")).toBeVisible();
  await lab.control("work.cancel").click();
  await lab.settled();
  await expect(page.locator(".notices .trouble")).toContainText("cancelled");
  for (let times = 0; times < 4; times++) await lab.control("page.undo").click();
  await lab.settled();
  await expect(page.locator(".trouble")).toHaveCount(0);
  expect(await lab.number("status.triangles")).toBe(triangles);
});

test("the non-elliptic failure is shown beside the Laplacian, and the slider mends it", async ({ lab }) => {
  await lab.open("?example=non-elliptic");
  await expect(lab.control("ellipticity.badge")).toContainText("Not elliptic");
  expect(await lab.number("ellipticity.badge")).toBe(-1);
  expectNear(await lab.number("ellipticity.size-laplacian"), 0.264, 0.015);
  expect(await lab.number("ellipticity.size-own")).toBeGreaterThan(2);
  expectNear(await lab.valueAt([0.02, 0.02], "shown.twin"), -0.0514, 0.03);
  await lab.shot("non-elliptic");

  await lab.type("ellipticity.morph", "1");
  expect(await lab.number("ellipticity.size-own")).toBe(await lab.number("ellipticity.size-laplacian"));
  expect(gap(await lab.colourAt([0.3, 0.3]), await lab.colourAt([0.3, 0.3], "shown.twin"))).toBeLessThan(12);
});

test("a singular problem is explained and not drawn", async ({ lab }) => {
  await lab.open("?example=singular-square");
  await expect(lab.control("shown.singular")).toBeVisible();
  const colour = await lab.colourAt([0.42, 0.39]);
  expect(Math.max(...colour) - Math.min(...colour)).toBeLessThan(20);
  await lab.shot("singular");
});

test("f is derived from an exact solution, and the orders are 2 and 1", async ({ lab }) => {
  await lab.open("?example=membrane");
  await lab.click("equation.exact");
  await lab.type("symbol.u", "e^x sin(3y)");
  await lab.click("equation.derive");
  await expect(lab.control("errors.against")).toContainText("exact");
  const [, l2, h1] = (await lab.table("errors.orders")).at(-1);
  expectNear(l2, 2, 0.03);
  expectNear(h1, 1, 0.03);
  await lab.click("shown.source");
  expectNear(await lab.valueAt([0.5, 0.5]), -8 * Math.exp(0.5) * Math.sin(1.5), 0.01);
  await lab.click("shown.gradient");
  expectNear(await lab.valueAt([0.51, 0.53]), Math.exp(0.51), 0.1);
  await lab.click("shown.error");
  expect(Math.abs(await lab.valueAt([0.5, 0.5]))).toBeLessThanOrEqual(1.1 * (await lab.number("norm.max-nodal")));
  await lab.shot("error");

  await lab.type("symbol.f", "0");
  await expect(lab.page.locator('[data-warning="exact-mismatch"]')).toBeVisible();
  await lab.click("errors.forget-exact");
  await expect(lab.control("errors.against")).toContainText("discrete solution");
});

test("a side takes its own condition, and keeps it as the outline changes", async ({ lab }) => {
  await lab.open("?example=membrane");
  await lab.click("element.p2");
  for (const side of [
    [0.5, 0],
    [0.5, 1],
  ]) {
    await lab.clickAt(side);
    await lab.click("boundary.neumann");
  }
  expectNear(await lab.valueAt([0.5, 0.8]), -1 / 8, 1e-4);
  await lab.shot("sides");
  await lab.drag([0.5, 0], [0.5, 0.1]);
  await expect(lab.control("boundary.select")).toHaveText([/side 1/, /side 2/, /side 4/]);
  await lab.clickAt([1, 0.5]);
  await lab.click("boundary.robin");
  await lab.type("symbol.alpha", "1e9");
  await lab.type("symbol.g", "2e9");
  expectNear(await lab.valueAt([0.98, 0.5]), 1.95, 0.01);
});

test("the surface turns, and gives the value under the pointer", async ({ lab, page }) => {
  await lab.open("?example=bumps");
  await lab.click("shown.surface");
  const picture = lab.control("shown.picture");
  const before = await picture.screenshot();
  await lab.shot("surface");
  await lab.drag([0.5, 0.5], [0.6, 0.5]);
  expect((await picture.screenshot()).equals(before)).toBe(false);
  const [x, y, value] = numbersIn(await lab.control("status.value").innerText()).slice(-3);
  const exact = (-Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y)) / (8 * Math.PI ** 2);
  expect(Math.abs(value - exact)).toBeLessThan(4e-4);
  await page.mouse.wheel(0, -200);
  await lab.click("shown.surface");
  const zoomed = await lab.pixel([1, 1]);
  await lab.click("tool.fit");
  expect((await lab.pixel([1, 1]))[0]).toBeLessThan(zoomed[0]);
});

test("the gallery's pictures are solved, and it speaks Italian", async ({ lab, page }) => {
  await lab.open("?lang=it");
  await lab.click("gallery.title");
  const painted = (canvas) =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
  for (const canvas of await page.locator(".cover canvas").all()) {
    await canvas.scrollIntoViewIfNeeded();
    await expect.poll(() => canvas.evaluate(painted)).toBe(true);
  }
  await page.locator('[data-example="membrane.80000"]').scrollIntoViewIfNeeded();
  await lab.shot("gallery");
  await page.locator('[data-example="membrane.80000"]').click();
  await lab.settled();
  await expect(lab.control("status.triangles")).toHaveText("80\u202f000 triangoli");
  expectNear(await lab.valueAt([0.5, 0.5]), -0.0736699, 1e-4);
  await lab.type("symbol.f", "x+*y");
  await expect(page.locator(".fault")).not.toContainText(/\b(the|is|expected)\b/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, deviceScaleFactor: 2, colorScheme: "dark" });

  test("fingers draw a triangle and pinch to zoom", async ({ lab, page }) => {
    await lab.open();
    await lab.shot("phone");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    await lab.control("tool.polygon").tap();
    for (const point of [
      [0, 0],
      [1, 0],
      [0.5, 0.866],
      [0, 0],
    ])
      await page.touchscreen.tap(...(await lab.pixel(point)));
    await lab.type("symbol.f", "1");
    expectNear(await lab.valueAt([0.5, 0.289]), 1 / 36, 0.06);

    const width = async () => (await lab.pixel([1, 0]))[0] - (await lab.pixel([0, 0]))[0];
    const [before, [x, y], screen] = [
      await width(),
      await lab.pixel([1.2, 1.2]),
      await page.context().newCDPSession(page),
    ];
    const fingers = (spread) => [-1, 1].map((side, id) => ({ x: x + side * spread, y, id }));
    for (const [type, touchPoints] of [
      ["touchStart", fingers(30)],
      ["touchMove", fingers(60)],
      ["touchEnd", []],
    ]) {
      await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    }
    await lab.settled();
    expectNear(await width(), 2 * before, 0.02);
  });
});
