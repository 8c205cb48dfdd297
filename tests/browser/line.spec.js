import { expect, expectNear, test } from "./lab.js";

/** Drags a chart's handle by some pixels, and runs `during` before letting go. */
async function pull(lab, key, index, [dx, dy], during) {
  const { x, y, width, height } = await lab.control(key).nth(index).boundingBox();
  await lab.page.mouse.move(x + width / 2, y + height / 2);
  await lab.page.mouse.down();
  await lab.page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 4 });
  await lab.settled();
  await during?.();
  await lab.page.mouse.up();
  await lab.settled();
}

async function press(lab, control, key) {
  await control.press(key);
  await lab.settled();
}

test("line: nodes are dragged, added and removed, and methods are overlaid", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.shot("line");
  await expect(lab.control("norm.max-nodal")).toHaveText("round-off");
  const [, , l2Order, , h1Order] = (await lab.table("line.errors-of")).at(-1);
  expect([l2Order, h1Order]).toEqual([2, 1]);

  const error = await lab.number("norm.l2");
  await pull(lab, "line.handle.node", 2, [-70, 0], async () => {
    expect(await lab.number("norm.l2")).toBeGreaterThan(1.3 * error);
  });
  await lab.click("page.undo");
  expect(await lab.number("norm.l2")).toBe(error);
  await lab
    .control("line.sheet")
    .locator(".plot")
    .dblclick({ position: { x: 320, y: 200 } });
  await lab.settled();
  expect(await lab.number("line.status.cells")).toBe(7);
  await press(lab, lab.control("line.handle.node").first(), "Delete");
  expect(await lab.number("line.status.cells")).toBe(6);
  await press(lab, lab.control("line.handle.node").first(), "Shift+ArrowRight");
  expect(await lab.number("status.h")).toBeGreaterThan(0.35);

  await lab.control("line.overlay").locator('[data-control="line.fd"]').click();
  await lab.control("line.overlay").locator('[data-control="element.p2"]').click();
  await lab.click("line.show-flux");
  await expect(lab.control("line.abstract.u-title").locator(".legend li")).toHaveCount(4);
  await lab.shot("line-overlay");
});

test("line: typed data, ends, presets and failures", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.type("symbol.f", "4");
  await expect(lab.control("errors.against")).toContainText("discrete solution");
  expectNear(await lab.number("norm.h1"), 4 / 6 / Math.sqrt(12), 0.01);
  await lab.type("symbol.f", "sin(x");
  await expect(lab.control("line.sheet")).toHaveAttribute("data-stale", "true");
  await lab.shot("line-mistyped");
  await lab.type("symbol.f", "1");

  await lab.click("line.ends");
  for (const end of ["line.left", "line.right"])
    await lab.control(end).locator('[data-control="boundary.neumann"]').click();
  await expect(lab.page.locator(".missing")).toContainText("no solution");
  await lab.shot("line-incompatible");
  await lab.type("symbol.f", "x - 1/2");
  await expect(lab.page.locator('[data-warning="up-to-a-constant"]')).toBeVisible();

  for (const preset of ["bar", "string", "electrostatics", "heat"]) {
    await lab.control("line.physics").selectOption(preset);
    await lab.click("line.physics-example");
    await expect(lab.control(`line.${preset}.flux-title`)).toBeVisible();
  }
  await lab.shot("line-heat");
  await lab.type("line.cells", "100000");
  expect(await lab.number("line.status.unknowns")).toBe(99_999);
});

test("line: quotients and Lax's theorem", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.ask("quotients");
  await lab.shot("quotients");
  await pull(lab, "line.handle.stencil", 1, [-40, 0]);
  expect(await lab.control("line.quotients.step-label").locator('input[type="text"]').inputValue()).toMatch(/^0\.1/);
  await lab.type("symbol.g", "x^3");
  await lab.type("line.quotients.step-label", "0.1");
  expect((await lab.table("line.quotients.table")).map((row) => row[1])).toEqual([0.91, 0.61, 0.76, 3]);

  await lab.ask("lax");
  await lab.shot("lax");
  const [stability, , bound, error] = (await lab.table("line.lax.facts")).map((row) => row[1]);
  expect(stability).toBe(0.125);
  expect(error).toBeLessThan(bound);
  const orders = (await lab.table("line.lax.orders")).at(-1);
  expect(orders.slice(1)).toEqual([2, 1.5, 1]);
});

test("line: basis, matrices, bounds and energy", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.ask("hats");
  await lab.shot("hats");
  expect((await lab.table("line.basis.coefficients"))[3]).toEqual([3, 0.5, 1]);

  await lab.ask("two-matrices");
  await lab.type("symbol.f", "1");
  await lab.shot("matrices");
  expect((await lab.table("line.matrices.differences"))[1].slice(1, 4)).toEqual([-36, 72, -36]);
  expect((await lab.table("line.matrices.elements"))[1].slice(1, 4)).toEqual([-6, 12, -6]);
  await expect(lab.control("page.question").locator("../..")).toContainText("the two systems are equal");

  await lab.ask("minimum");
  await pull(lab, "line.handle.value", 1, [0, -45]);
  await lab.shot("minimum");
  const [v, galerkin, exact] = await lab.table("line.energy.table");
  expect(v[1]).toBeGreaterThan(galerkin[1]);
  expect(galerkin[1]).toBeGreaterThan(exact[1]);
  expect(v[2]).toBeGreaterThan(0.1);
  await expect(lab.control("line.energy.table").locator("tbody tr").nth(1)).toContainText("round-off");
  await lab.click("line.energy.reset");
  expect((await lab.table("line.energy.table"))[0][1]).toBe(galerkin[1]);

  await lab.ask("contrast");
  await lab.click("line.cea.try");
  await lab.shot("contrast");
  const [ratio, constant, constantH1, interpolation, error, bound] = (await lab.table("line.on-this-mesh")).map(
    (row) => row[1],
  );
  expect([ratio, constant, constantH1]).toEqual([20, 20, 40]);
  expect(interpolation < error && error < bound).toBe(true);
  await lab.ask("interpolant");
  await lab.shot("interpolant");
  const [slope, slopeBound] = (await lab.table("line.on-this-mesh")).map((row) => row[1]);
  expect(slope).toBeLessThan(slopeBound);
});

test("residuals: the course's table, draggable points and typed bases", async ({ lab }) => {
  await lab.open("?example=four-methods");
  await lab.shot("residuals");
  const coefficients = lab.control("residuals.coefficients");
  await expect(coefficients).toContainText("46161/246137");
  expect((await lab.table("residuals.comparison")).map((row) => row[2])).toEqual([
    0.071429, 0.068182, 0.068069, 0.069444, 0.069747,
  ]);
  await lab.click("residuals.add-point");
  await expect(coefficients).toContainText("7376/38223");
  await pull(lab, "residuals.handle.point", 0, [-60, 0]);
  await expect(coefficients).not.toContainText("7376/38223");
  for (const question of ["residuals", "weights", "enrichment", "systems"]) {
    await lab.ask(question);
    await lab.shot(`residuals-${question}`);
  }
  await expect(lab.control("residuals.galerkin")).toContainText("13/105");
  await lab.type("residuals.p", "x");
  await expect(coefficients).not.toContainText("46161/246137");

  await lab.ask("solutions");
  await lab.click("residuals.typed");
  await lab.type("residuals.phi2", "x");
  await expect(lab.page.locator(".fault")).toContainText("It must be 0 there");
  await lab.shot("residuals-bad-basis");
  await lab.type("residuals.phi2", "2x - 2x^2");
  await expect(lab.page.locator(".missing")).toContainText("combination");
  await lab.click("residuals.sines");
  await lab.type("residuals.size-label", "12");
  await lab.shot("residuals-sines");
  expectNear((await lab.table("residuals.comparison"))[3][2], 0.069747, 1e-3);
});

test("mixed: one pair converges, and the others fail in different ways", async ({ lab }) => {
  await lab.open("?example=three-pairs");
  await lab.shot("mixed");
  await expect(lab.control("mixed.u-singular")).toBeVisible();
  await lab.ask("sawtooth");
  const picture = () => lab.control("mixed.u-singular").locator("canvas").screenshot();
  const before = await picture();
  await lab.type("mixed.amount", "0.3");
  expect((await picture()).equals(before)).toBe(false);
  await lab.shot("mixed-sawtooth");

  await lab.ask("sixth");
  await lab.shot("mixed-sixth");
  expectNear((await lab.table("line.errors-of")).at(-1)[1], 1 / 6, 1e-3);
  await lab.ask("brezzi");
  await lab.shot("mixed-brezzi");
  const [stable, equal, quadratic] = await lab.table("mixed.constants");
  expect([stable.slice(1), equal.slice(1)]).toEqual([
    [0.953, 1],
    [0, 1],
  ]);
  expect(quadratic[2]).toBeLessThan(1e-4);
  await lab.ask("blocks");
  await lab.click("mixed.p2-p0");
  await lab.shot("mixed-blocks");
  await expect(lab.page.locator(".system tbody tr")).toHaveCount(13);
});

test("the three labs fit a projector and a phone, in Italian and in the dark", async ({ lab, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  for (const example of ["heat", "four-methods", "three-pairs"]) {
    await lab.open(`?example=${example}&lang=it`);
    for (const [width, height] of [
      [1024, 768],
      [390, 800],
    ]) {
      await page.setViewportSize({ width, height });
      await lab.settled();
      await lab.shot(`${example}-${width}`);
      const overflow = (element) => element.scrollWidth - element.clientWidth;
      expect(await page.locator("html").evaluate(overflow)).toBe(0);
      expect(await page.locator(".sheet-frame").evaluate(overflow)).toBe(0);
    }
  }
});
