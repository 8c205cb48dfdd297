// The experiments on convergence, conditioning and the loss of ellipticity.
import { expect, expectNear, numbersIn, test } from "./lab.js";

const reason = (lab, code) => lab.page.locator(`[data-reason="${code}"]`);

/** The observed orders on the finest mesh, and the predicted ones, in L² and H¹. */
async function orders(lab) {
  const [observed, predicted] = (await lab.table("errors.table")).slice(-2).map((row) => [row[3], row[5]]);
  return { observed, predicted };
}

async function expectOrders(lab, expected, code) {
  const { observed, predicted } = await orders(lab);
  expect(predicted).toEqual(expected);
  observed.forEach((order, norm) => expectNear(order, expected[norm], 0.08));
  await expect(reason(lab, code)).toBeVisible();
}

/** Shoots the panel as it is, and then on a small dark screen in Italian, where no table may be cut short. */
async function shots(lab, name) {
  await lab.shot(name);
  await lab.page.setViewportSize({ width: 1024, height: 768 });
  await lab.click("page.italian");
  await lab.click("page.dark");
  await lab.shot(`${name}-small`);
  const overflow = (element) => element.scrollWidth - element.clientWidth;
  for (const part of await lab.page.locator(".results, .experiment .scrolling").all()) {
    expect(await part.evaluate(overflow)).toBeLessThanOrEqual(1);
  }
}

test("straight edges lose the order, and a pinned curve shows what curved ones regain", async ({ lab }) => {
  await lab.open("?example=straight-edges");
  await expectOrders(lab, [2, 1.5], "straight-edges");
  await lab.shot("straight-edges");
  await lab.click("convergence.pin");
  await lab.click("element.curved");
  await expectOrders(lab, [3, 2], "smooth");
  await lab.click("convergence.by-unknowns");
  await expect(lab.control("convergence.chart").locator("li")).toHaveText(["P2, straight", "P2 (now)"]);
  await shots(lab, "pinned");
  await lab.click("convergence.unpin");
  await expect(lab.control("convergence.unpin")).toHaveCount(0);
});

test("a re-entrant corner is named as the reason", async ({ lab }) => {
  await lab.open("?example=corner");
  await expectOrders(lab, [1.33, 0.67], "re-entrant-corner");
  await expect(reason(lab, "re-entrant-corner")).toContainText("270°");
  await shots(lab, "corner");
});

test("the Galerkin error lies between the best one and Céa's bound, and the energy falls", async ({ lab }) => {
  await lab.open("?example=best-approximation");
  expect(await lab.number("cea.verdict")).toBe(10);
  for (const [, best, galerkin, interpolation, bound] of await lab.table("cea.table")) {
    expect(best).toBeLessThanOrEqual(Math.min(galerkin, interpolation));
    expect(galerkin).toBeLessThan(bound);
  }
  await lab.shot("cea");
  await lab.click("cea.plot.energy");
  const [coarse, fine] = (await lab.table("cea.energy-table")).slice(-2);
  expect(fine[1]).toBeLessThan(coarse[1]);
  expectNear(coarse[2] / fine[2], 4, 0.02);
  await lab.shot("energy");
  await lab.click("cea.plot.errors");
  await lab.click("element.cr");
  await expect(lab.control("cea.verdict")).toContainText("Strang");
  await lab.click("element.p2");
  await shots(lab, "cea-p2");
});

test("the condition number is the known one, beyond 80,000 triangles on request", async ({ lab }) => {
  test.slow();
  await lab.open("?example=conditioning");
  await lab.shot("conditioning");
  await lab.click("study.further");
  await lab.click("study.further");
  await expect(lab.page.getByText("To 131,072 triangles")).toBeVisible();
  const [finest, slopes] = (await lab.table("conditioning.table")).slice(-2);
  expectNear(finest[3], Math.tan(Math.PI / 512) ** -2, 1e-3);
  expect(slopes.slice(1)).toEqual([2, 0, -2]);
  for (const [plot, slope] of Object.entries({ mass: 2, inverse: -1, iterations: -1 })) {
    await lab.click(`conditioning.plot.${plot}`);
    expectNear((await lab.table("conditioning.table")).at(-1)[1], slope, 0.1);
    await lab.shot(plot);
  }
  await lab.click("conditioning.plot.stiffness");
  await shots(lab, "further");
});

test("the first mode of the L-shape gives its Poincaré constant", async ({ lab }) => {
  await lab.open("?example=first-mode");
  expectNear(await lab.number("poincare.extrapolated"), 9.639723844, 3e-4);
  expectNear(await lab.number("poincare.constant"), 9.639723844 ** -0.5, 1e-3);
  const peak = await lab.valueAt([-0.3, 0.3]);
  expect(peak).toBeGreaterThan(1);
  await lab.click("shown.solution");
  expect(await lab.valueAt([-0.31, 0.3])).toBeLessThan(0.2);
  await lab.click("poincare.show");
  expectNear(await lab.valueAt([-0.3, 0.3]), peak, 0.01);
  await shots(lab, "poincare");
});

test("sliding through a resonance turns an eigenvalue negative and flips the solution", async ({ lab }) => {
  const negative = async () => numbersIn(await lab.control("spectrum.negative").innerText())[0];
  await lab.open("?example=resonance");
  expect(await negative()).toBe(0);
  expectNear(await lab.number("spectrum.nearest"), 2 * Math.PI ** 2 - 4.2 ** 2, 0.01);
  expect(await lab.valueAt([0.5, 0.5])).toBeGreaterThan(1);
  await lab.type("spectrum.value", "4.5");
  expect(await negative()).toBe(1);
  expect(await lab.valueAt([0.51, 0.5])).toBeLessThan(-5);
  await lab.shot("resonance");
  await lab.click("spectrum.show");
  expectNear(await lab.valueAt([0.5, 0.5]), 2, 0.01);
  await lab.click("ellipticity.size");
  await shots(lab, "resonance-size");
});

test("about half the spectrum is negative for the wave operator, and none for the Laplacian", async ({ lab }) => {
  const counts = async () => numbersIn(await lab.control("spectrum.negative").innerText());
  await lab.open("?example=crossing-zero");
  await lab.shot("crossing-zero");
  await lab.type("spectrum.value", "-1");
  const [negative, all] = await counts();
  expectNear(negative, all / 2, 0.2);
  await lab.type("spectrum.value", "1");
  expect(await counts()).toEqual([0, all]);
  await lab.click("spectrum.plot.negative");
  await shots(lab, "negative");
});

test("characteristics are drawn only where the equation is hyperbolic", async ({ lab }) => {
  await lab.open("?example=characteristics");
  await lab.shot("characteristics");
  await lab.type("ellipticity.morph", "1");
  await expect(lab.control("characteristics.about")).toContainText("no characteristics");

  await lab.open("?example=mixed-type");
  const inkAround = async (point) => {
    const [x, y] = await lab.pixel(point);
    const count = (canvas, [x, y]) => {
      const { left, top } = canvas.getBoundingClientRect();
      const { data } = canvas.getContext("2d").getImageData(x - left - 40, y - top - 40, 80, 80);
      return data.filter((value, index) => index % 4 === 3 && value === 255).length;
    };
    return lab.page.locator("canvas.marks").evaluate(count, [x, y]);
  };
  expect(await inkAround([0, -0.5])).toBeGreaterThan(100);
  expect(await inkAround([0, 0.5])).toBe(0);
  await lab.click("spectrum.show");
  await shots(lab, "mixed-type");
});
