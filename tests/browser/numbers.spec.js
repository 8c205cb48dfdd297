// Round-off is never shown as a result, and fixed words never contradict the numbers.
import { PNG } from "pngjs";
import { SQUARE, expect, expectNear, link, numbersIn, test } from "./lab.js";

test.use({ viewport: { width: 1366, height: 768 } });

async function openScene(lab, scene) {
  await lab.page.goto("about:blank");
  await lab.open(link(scene));
}

async function openStep(lab, name, step) {
  await lab.open(`?lesson=${name}&step=${step}`);
  await lab.page.locator(`.lesson-text[data-step="${step}"]`).waitFor();
  await lab.settled();
}

async function centre(locator) {
  await locator.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function dragMouse(lab, from, to, steps = 5) {
  await lab.page.mouse.move(...from);
  await lab.page.mouse.down();
  await lab.page.mouse.move(...to, { steps });
  await lab.page.mouse.up();
  await lab.settled();
}

/** Drags a slider's thumb to a share of its track. */
async function slide(lab, key, share) {
  const track = lab.page.locator(`[data-control="${key}"] input[type=range], input[type=range][data-control="${key}"]`);
  const from = await centre(track);
  const { x, width } = await track.boundingBox();
  await dragMouse(lab, from, [x + 8 + share * (width - 16), from[1]]);
}

/** How many pixels lie between the highest and the lowest coloured one of a chart. */
async function colouredHeight(lab, key) {
  const { data, width } = PNG.sync.read(await lab.control(key).locator("canvas").screenshot());
  const rows = [];
  for (let at = 0; at < data.length; at += 4) {
    const channels = [...data.subarray(at, at + 3)];
    if (Math.max(...channels) - Math.min(...channels) > 100) rows.push(Math.floor(at / 4 / width));
  }
  return rows.at(-1) - rows[0];
}

const taskState = (lab) => lab.control("lesson.task-state");
const within = (lab, outer, inner) => lab.control(outer).locator(`[data-control="${inner}"]`);

test("the flux through a wall is drawn as a constant, and its errors have no order", async ({ lab }) => {
  await openStep(lab, "model-problem", "wall");
  await lab.shot("wall");
  expect(await colouredHeight(lab, "line.heat.flux-title")).toBeLessThan(30);
  await expect(lab.control("norm.l2")).toHaveText("round-off");
  await expect(lab.control("norm.h1")).toHaveText("round-off");
  await expect(lab.control("line.errors-of")).toHaveCount(0);
});

test("an error that reaches round-off is named so in tables, and has no order", async ({ lab }) => {
  await openScene(lab, { lab: "line", method: "FD", equation: { f: "x" } });
  await lab.shot("nodal-round-off");
  const table = lab.control("line.errors-of");
  await expect(table.locator("td:nth-child(4)")).toHaveText(Array(5).fill("round-off"));
  await expect(table.locator("td:nth-child(5)")).toHaveText(Array(5).fill(""));
  expectNear((await lab.table("line.errors-of")).at(-1)[2], 2, 0.01);

  const exact = { exact: "x^2 + y^2", equation: { f: "auto" }, boundary: [{ on: "all", dirichlet: "auto" }] };
  await openScene(lab, { lab: "plane", domain: SQUARE, mesh: { grid: [8, 8] }, ...exact });
  await lab.shot("plane-nodal-round-off");
  await expect(lab.control("norm.max-nodal")).toHaveText("round-off");
  await expect(lab.control("errors.orders").locator("td:nth-child(4)").last()).toHaveText("round-off");
  await lab.click("element.p2");
  for (const [question, key] of [
    ["convergence", "errors.table"],
    ["cea", "cea.table"],
  ]) {
    await lab.ask(question);
    await lab.shot(`exact-${question}`);
    await expect(lab.control(key)).toContainText("round-off");
    await expect(lab.control(key)).not.toContainText("×10");
    await expect(lab.page.locator(".experiment canvas")).toHaveCount(0);
  }
  await lab.click("page.italian");
  await lab.ask("convergence");
  await lab.shot("exact-convergence-it");
});

test("a constant solution has no gradient, flux or estimate", async ({ lab }) => {
  const boundary = [{ on: "all", dirichlet: "0.7" }];
  await openScene(lab, { lab: "plane", domain: SQUARE, mesh: { size: 0.1 }, equation: { f: "0" }, boundary });
  await lab.ask("flux");
  expect([await lab.number("flux.total"), await lab.number("flux.source")]).toEqual([0, 0]);
  await lab.ask("adaptivity");
  await lab.shot("constant-adaptivity");
  await expect(lab.control("adapt.state")).toContainText("zero up to round-off");
  expect(await lab.valueAt([0.4, 0.4])).toBe(0);
  await lab.ask("ellipticity");
  await lab.shot("constant-ellipticity");
  expect(await lab.number("ellipticity.size-own")).toBe(0);
  await expect(lab.control("ellipticity.chart")).toHaveCount(0);
});

for (const [name, condition, domain, mesh] of [
  ["Dirichlet data on a square", "dirichlet", SQUARE, { grid: [6, 6] }],
  ["Neumann data on a disc", "neumann", { outer: { circle: { center: [0, 0], radius: 1 } } }, { size: 0.5 }],
]) {
  test(`no question in the plane shows round-off for a linear solution with ${name}`, async ({ lab, page }) => {
    const boundary = [{ on: "all", [condition]: "auto" }];
    await openScene(lab, { lab: "plane", domain, mesh, exact: "(x - y)/3", equation: { f: "auto" }, boundary });
    const options = lab.control("page.question").locator("option");
    for (const question of await options.evaluateAll((all) => all.map((option) => option.getAttribute("value")))) {
      await lab.ask(question);
      const text = await page.locator(".workbench").innerText();
      const tiny = numbersIn(text).filter((number) => number !== 0 && Math.abs(number) < 1e-11);
      expect.soft(tiny, question).toEqual([]);
    }
  });
}

test("a derived f is written with few digits", async ({ lab, page }) => {
  const data = { exact: "0.045 sqrt(2) x^2", equation: { f: "auto" }, boundary: [{ on: "all", dirichlet: "auto" }] };
  await openScene(lab, { lab: "plane", domain: SQUARE, mesh: { grid: [4, 4] }, ...data });
  await expect(page.locator("mn", { hasText: "0.1272" })).toHaveText("0.127279");
});

test("both compared pictures have the f that is derived for the scene's operator", async ({ lab }) => {
  // For this u the operator gives f = (1 − ½) π² u, where the Laplacian would give 2π² u.
  const equation = {
    A: [
      ["1", "0"],
      ["0", "-0.5"],
    ],
    f: "auto",
  };
  const view = { question: "ellipticity", compare: true };
  await openScene(lab, {
    lab: "plane",
    domain: SQUARE,
    mesh: { size: 0.05 },
    exact: "sin(πx) sin(πy)",
    equation,
    view,
  });
  await lab.shot("comparison");
  expectNear(await lab.number("ellipticity.size-laplacian"), Math.PI / Math.SQRT2 / 4, 0.01);
  await expect(lab.control("characteristics.derived-source")).toBeVisible();
});

test("the mixed lab says what the pairs do with the data at hand", async ({ lab, page }) => {
  const verdicts = (pair) => lab.control("mixed.verdicts").locator("tr", { hasText: pair }).locator("td");
  await openScene(lab, { lab: "mixed", equation: { f: "exp(x)" } });
  await lab.shot("mixed-no-solution");
  await expect(lab.control("mixed.u-singular")).toContainText("There is no solution");
  await expect(lab.control("mixed.u-singular").locator("canvas")).toHaveCount(0);
  await expect(lab.control("mixed.amount")).toHaveCount(0);
  await expect(verdicts("P1–P1")).toHaveText(["P1–P1", "no solution", "no solution"]);
  await lab.ask("sawtooth");
  await lab.shot("mixed-sawtooth-no-solution");
  await expect(page.locator(".hint")).toContainText("No curve meets the equations");
  await lab.ask("sixth");
  await expect(page.locator(".answer")).toContainText("therefore converges to");

  await openScene(lab, { lab: "mixed", equation: { c: "10" } });
  await lab.shot("mixed-reaction");
  await expect(verdicts("P1–P1")).toHaveText(["P1–P1", "converges", "converges"]);
  await expect(page.locator(".workbench")).not.toContainText("only one pair");
  await lab.ask("sixth");
  await expect(page.locator(".answer")).toContainText("This problem is not of that kind");
});

test("identity rows read 1 beside entries of any size", async ({ lab }) => {
  const cell = (row, column) => lab.control("inspect.dirichlet.system").locator(`[data-place="${row} ${column}"]`);
  for (const A of [1000, 0.001]) {
    const view = { question: "dirichlet" };
    await openScene(lab, { lab: "plane", domain: SQUARE, mesh: { grid: [2, 2] }, equation: { A }, view });
    await lab.shot(`dirichlet-${A}`);
    await expect(cell(1, 1)).toHaveText("1");
    await expect(cell(5, 5)).toHaveText(String(4 * A));
    await expect(lab.control("inspect.dirichlet.system").locator("tfoot")).toHaveCount(0);
    await expect(lab.control("inspect.dirichlet.agree")).toContainText("up to round-off");
  }
});

test("a node has one number in every inspector, and the bare mesh has no value", async ({ lab, page }) => {
  await lab.open("?example=hat");
  await expect(page.locator('input[data-control="inspect.node"]')).toHaveValue("13");
  expectNear(await lab.valueAt([0.5, 0.5]), 1, 0.02);
  await lab.ask("matrix");
  await lab.shot("matrix-nodes");
  await expect(lab.control("inspect.matrix.nodes")).toHaveText("Row and column 5 belong to node 13.");
  await expect(lab.control("status.value")).toHaveText("");
});

test("the mesh in the picture has one condition number", async ({ lab }) => {
  await lab.open();
  await lab.ask("quality");
  const kappa = await lab.control("quality.condition").innerText();
  expect(numbersIn(kappa)[0]).toBeGreaterThan(10);
  await lab.ask("conditioning");
  await lab.shot("condition-number");
  await expect(lab.control("conditioning.own")).toHaveText(kappa);
  await expect(lab.control("study.other-meshes")).toBeVisible();

  await lab.open("?example=conditioning");
  expect((await lab.table("conditioning.table")).map((row) => row[3])).toContain(await lab.number("conditioning.own"));
  await expect(lab.control("study.other-meshes")).toHaveCount(0);
});

test("a task in the plane accepts controls that were changed and put back", async ({ lab }) => {
  await openStep(lab, "conditioning", "cost");
  await lab.type("symbol.f", "2");
  await expect(taskState(lab)).toBeVisible();
  await lab.type("symbol.f", "1");
  for (const key of ["element.p2", "element.p1", "equation.operator", "equation.matrix", "boundary.title"])
    await lab.click(key);
  for (const key of ["boundary.robin", "boundary.neumann", "boundary.dirichlet"]) await lab.click(key);
  await lab.type("symbol.c", "0");
  await expect(taskState(lab)).toHaveCount(0);
  for (const key of ["meshing.cells-x", "meshing.cells-y"]) await lab.type(key, "49");
  await expect(taskState(lab)).toHaveText("Task done");
});

test("the task on the wall is met with its slider, after other controls were put back", async ({ lab }) => {
  await openStep(lab, "model-problem", "wall");
  await within(lab, "line.method-label", "element.p2").click();
  await expect(taskState(lab)).toBeVisible();
  await within(lab, "line.method-label", "line.fd").click();
  await lab.type("line.k", "if(x<0.5,m,4)");
  for (const key of ["meshing.coarsen", "meshing.refine", "line.ends"]) await lab.click(key);
  for (const key of ["boundary.neumann", "boundary.dirichlet"]) await within(lab, "line.right", key).click();
  await lab.settled();
  await expect(taskState(lab)).toHaveCount(0);
  await slide(lab, "parameter.m", 11 / 20);
  await expect(taskState(lab)).toHaveText("Task done");
});

test("the task of hats is met by dragging a node to the interface, and not by chance", async ({ lab }) => {
  const nodes = lab.control("line.handle.node");
  await openStep(lab, "hats", "layers");
  const [[quarter], [half, y]] = [await centre(nodes.nth(0)), await centre(nodes.nth(1))];
  const pixel = (x) => [Math.round(half + 4 * (half - quarter) * (x - 0.5)), y];

  // One node near the right end has a small error, since u is small there. It must not stop at the interface.
  await lab.type("line.cells", "2");
  await dragMouse(lab, await centre(nodes.first()), pixel(0.98), 1);
  expect(await lab.number("norm.max-nodal")).toBeLessThan(0.02);
  await expect(taskState(lab)).toHaveCount(0);

  await lab.click("lesson.reset");
  await dragMouse(lab, await centre(nodes.nth(1)), pixel(0.596));
  await lab.shot("hats-task");
  await expect(taskState(lab)).toHaveText("Task done");
});

for (const [name, step, cells] of [
  ["lax", "guarantee", 47],
  ["cea", "tame", 49],
  ["mixed", "choose", 9],
]) {
  test(`the task of ${name} is met with the slider for the cells`, async ({ lab }) => {
    await openStep(lab, name, step);
    await expect(taskState(lab)).toHaveCount(0);
    await slide(lab, "line.cells", (cells - 1) / 63);
    await lab.shot(`${name}-task`);
    await expect(taskState(lab)).toHaveText("Task done");
  });
}

test("the task of residuals is met by dragging, and its last step opens on a sound basis", async ({ lab, page }) => {
  const points = lab.control("residuals.handle.point");
  await openStep(lab, "residuals", "points");
  const [[quarter], [half, y]] = [await centre(points.nth(0)), await centre(points.nth(1))];
  const pixel = (x) => [half + 4 * (half - quarter) * (x - 0.5), y];
  await dragMouse(lab, await centre(points.nth(1)), pixel(0.72));
  await dragMouse(lab, await centre(points.nth(0)), pixel(0.28));
  await expect(taskState(lab)).toHaveText("Task done");

  await openStep(lab, "residuals", "next");
  await expect(page.locator(".lesson-text")).toHaveAttribute("data-step", "next");
  await expect(page.locator(".missing, [data-warning]")).toHaveCount(0);
  await expect(lab.control("residuals.norms").locator("tbody tr")).toHaveCount(4);
});
