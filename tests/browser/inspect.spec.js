import { expect, expectNear, numbersIn, test } from "./lab.js";

const box = (lab, key) => lab.page.locator(`input[data-control="${key}"]`);
const cell = (lab, key, row, column) => lab.control(key).locator(`[data-place="${row} ${column}"]`);

test("a node shows its basis function and the five-point stencil", async ({ lab, page }) => {
  await lab.open("?example=hat");
  await expect(box(lab, "inspect.node")).toHaveValue("13");
  expect(await lab.number("inspect.node.diagonal")).toBe(4);
  expect(await lab.number("inspect.node.support")).toBe(6);
  expectNear(await lab.valueAt([0.625, 0.5]), 0.5, 0.03);
  await lab.shot("node");

  await lab.clickAt([0.26, 0.01]);
  await expect(box(lab, "inspect.node")).toHaveValue("2");
  expect(await lab.number("inspect.node.support")).toBe(3);
  await page.locator(".term").last().click();
  await expect(box(lab, "inspect.node")).toHaveValue("8");

  await lab.click("element.p2");
  await lab.type("inspect.node", "13");
  const before = await lab.control("inspect.node.graph").screenshot();
  await lab.control("inspect.node.graph").press("ArrowLeft");
  await lab.settled();
  expect(await lab.control("inspect.node.graph").screenshot()).not.toEqual(before);
  await lab.shot("node-p2");
});

test("a triangle shows the closed forms of its matrices", async ({ lab }) => {
  await lab.open("?example=one-triangle");
  await lab.shot("triangle");
  const area = await lab.number("inspect.triangle.area");
  const rows = await lab.control("inspect.triangle.nodes").locator("tbody td:last-child").allInnerTexts();
  const [first, second] = rows.map(numbersIn);
  const [entry] = numbersIn(await cell(lab, "inspect.triangle.stiffness", 1, 2).getAttribute("title"));
  expectNear(entry, (first[0] * second[0] + first[1] * second[1]) / (4 * area), 0.01);
  expectNear(numbersIn(await cell(lab, "inspect.triangle.mass", 1, 1).getAttribute("title"))[0], area / 6, 0.001);

  await lab.clickAt([0.3, 0.1]);
  await lab.click("element.p3");
  await expect(lab.control("inspect.triangle.stiffness").locator("tbody td")).toHaveCount(100);
  await lab.shot("triangle-p3");
});

test("the matrix is renumbered, pointed at and zoomed down to its numbers", async ({ lab, page }) => {
  await lab.open("?example=numbering");
  await lab.shot("matrix");
  const [, random, banded, reducing] = await lab.table("inspect.matrix.numbering");
  expect(banded[1]).toBeLessThan(random[1] / 2);
  expect(reducing[2]).toBeLessThan(banded[2]);
  const diagonal = await lab.number("inspect.matrix.value");
  await lab.click("inspect.matrix.random");
  expect(await lab.number("inspect.matrix.value")).toBe(diagonal);
  await lab.click("inspect.matrix.banded");

  const plot = lab.control("inspect.matrix.plot");
  for (let turn = 0; turn < 4; turn++) {
    await plot.press("+");
    await lab.settled();
  }
  await expect(plot.locator(".cells span").first()).toBeAttached();
  const row = Number(await box(lab, "inspect.matrix.row").inputValue());
  await plot.press("ArrowRight");
  await expect(box(lab, "inspect.matrix.column")).toHaveValue(String(row + 1));
  await lab.settled();
  await lab.shot("matrix-zoomed");

  await lab.open("?example=hat");
  await lab.ask("matrix");
  const { x, y, width, height } = await plot.boundingBox();
  await page.mouse.move(x + (1.5 * width) / 9, y + (0.5 * height) / 9);
  await lab.settled();
  expect(await lab.number("inspect.matrix.value")).toBe(-1);
  await expect(page.locator(".part")).toHaveCount(2);
  await lab.shot("matrix-small");
  await lab.clickAt([0.75, 0.75]);
  await expect(box(lab, "inspect.matrix.row")).toHaveValue("9");
});

test("assembly is stepped and played to the whole matrix", async ({ lab }) => {
  await lab.open("?example=assembly");
  await expect(lab.control("inspect.assembly.global").locator(".landed")).toHaveCount(12);
  await lab.click("inspect.next");
  await expect(cell(lab, "inspect.assembly.global", 1, 1)).toHaveText("1");
  await lab.page.waitForFunction(() => document.getAnimations().length === 0);
  await lab.shot("assembly");
  await lab.type("inspect.assembly.step", "6");
  await lab.click("inspect.assembly.play");
  await expect(box(lab, "inspect.assembly.step")).toHaveValue("8");
  await expect(cell(lab, "inspect.assembly.global", 5, 5)).toHaveText("4");

  await lab.open();
  await lab.ask("assembly");
  await lab.type("inspect.assembly.step", "400");
  await expect(lab.control("inspect.assembly.pattern")).toBeVisible();
  await lab.shot("assembly-large");
});

test("Dirichlet data applied in three ways give one solution", async ({ lab }) => {
  await lab.open("?example=three-ways");
  await lab.shot("dirichlet");
  const rows = await lab.table("inspect.dirichlet.compared");
  expect(rows.map((row) => row[1])).toEqual([9, 9, 4]);
  expect(new Set(rows.map((row) => row[3])).size).toBe(1);
  await expect(lab.control("inspect.dirichlet.compared").locator("td:nth-child(3)")).toHaveText(["no", "yes", "yes"]);
  await expect(cell(lab, "inspect.dirichlet.system", 5, 2)).toHaveText("−1");
  await lab.click("inspect.way.columns");
  await expect(cell(lab, "inspect.dirichlet.system", 5, 2)).toHaveText("");
  await lab.click("inspect.way.unknowns");
  await expect(lab.control("inspect.dirichlet.system").locator("tbody tr")).toHaveCount(4);
});

test("a triangle is dragged flat, and its error grows within the bound", async ({ lab }) => {
  await lab.open("?example=flat-triangle");
  await lab.shot("reference");
  const sides = async (key) => numbersIn(await lab.control(key).innerText());
  const [before] = await sides("inspect.interpolation");
  await lab.drag([0.5, 0.45], [0.5, 0.28]);
  const [error, bound] = await sides("inspect.interpolation");
  expect(error).toBeGreaterThan(2 * before);
  expect(error).toBeLessThan(bound);
  const angle = await lab.number("inspect.angle");
  await lab.control("inspect.corner").last().press("Shift+ArrowUp");
  await lab.settled();
  expect(await lab.number("inspect.angle")).toBeLessThan(angle);
  await lab.click("inspect.corners.reference");
  expect((await sides("inspect.norm"))[0]).toBe(1);
});

test("the three quadrature rules are tried on a typed integrand", async ({ lab, page }) => {
  await lab.open("?example=three-rules");
  const errors = lab.control("inspect.rules").locator("td:last-child");
  await expect(errors).toHaveText(["0.0833", "−0.0278", "exact"]);
  await lab.type("inspect.integrand", "x + 2y");
  await expect(errors).toHaveText(["exact", "exact", "exact"]);
  await lab.type("inspect.integrand", "exp(x");
  await expect(page.locator(".inspector .fault")).toBeVisible();
  await lab.type("inspect.integrand", "exp(x)");
  expectNear(await lab.number("inspect.integral"), Math.E - 2, 1e-5);
  await lab.shot("quadrature");
});

test("every inspector fits a projector, in the dark and in Italian", async ({ lab, page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.emulateMedia({ colorScheme: "dark", reducedMotion: "reduce" });
  await lab.open("?example=three-ways");
  await lab.click("page.italian");
  for (const question of ["node", "triangle", "matrix", "assembly", "dirichlet", "reference", "quadrature"]) {
    await lab.ask(question);
    await expect(page.locator(".inspector")).not.toContainText("inspect.");
    expect.soft(await page.locator(".results").evaluate((panel) => panel.scrollWidth - panel.clientWidth)).toBe(0);
    await lab.shot(`small-${question}`);
  }
});

test("on a large mesh an inspector answers, or names its limit", async ({ lab, page }) => {
  await lab.open("?example=membrane.80000");
  await lab.ask("dirichlet");
  await expect(page.locator(".inspector .trouble")).toContainText("20,000 nodes");
  await lab.ask("matrix");
  await lab.click("meshing.refine");
  await expect(page.locator(".inspector .caution").first()).toContainText("50,000 unknowns");
  expect(await lab.number("inspect.matrix.value")).toBe(4);
  await lab.shot("matrix-large");
  await lab.ask("node");
  expect(await lab.number("inspect.node.diagonal")).toBe(4);
});
