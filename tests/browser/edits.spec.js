// An edit changes only what was meant. Whatever else it must drop, it says, and offers Undo.
import { SQUARE, expect, expectNear, meshFile, test } from "./lab.js";

const IN_HOLE = [1.25, 0.92];

const problem = async (lab) => ({ ...(await lab.scene()), view: undefined });

async function press(lab, key) {
  await lab.page.keyboard.press(key);
  await lab.settled();
}

async function doubleClickAt(lab, point) {
  await lab.page.mouse.dblclick(...(await lab.pixel(point)));
  await lab.settled();
}

async function draw(lab, ...points) {
  await lab.click("tool.polygon");
  await lab.clickAt(...points, points[0]);
}

test("See it fail keeps my domain and my data", async ({ lab }) => {
  await lab.open();
  await draw(lab, [0.1, 0.1], [1.9, 0.3], [1.6, 1.5], [0.4, 1.2]);
  const own = await problem(lab);
  await lab.click("ellipticity.show-failure");
  await expect(lab.control("ellipticity.badge")).toContainText("Not elliptic");
  expect(await lab.scene()).toMatchObject({ domain: own.domain, mesh: own.mesh, equation: { f: own.equation.f } });
  await lab.shot("see-it-fail");

  await lab.reload();
  await lab.click("patch.restore");
  expect(await problem(lab)).toEqual(own);
  await expect(lab.control("shown.twin")).toHaveCount(0);
});

test("the wave operator has the button's sign, and there is always a way back", async ({ lab }) => {
  const equation = { A: "1 + x^2", c: "1", f: "t" };
  await lab.openScene({
    lab: "plane",
    parameters: { t: 3 },
    domain: SQUARE,
    equation,
    view: { question: "ellipticity" },
  });
  const own = await lab.scene();
  await lab.click("ellipticity.try-here");
  const { equation: tried, parameters } = await lab.scene();
  expect(tried.sign).toBe("+");
  expect([parameters[tried.A[1][1]], parameters.t, tried.c]).toEqual([-1, 3, undefined]);
  await lab.click("page.undo");
  expect(await lab.scene()).toEqual(own);

  for (const leave of [() => lab.click("ellipticity.close"), () => lab.ask("errors")]) {
    await lab.click("ellipticity.try-here");
    await expect(lab.control("shown.twin")).toBeVisible();
    await leave();
    await lab.reload();
    await expect(lab.control("shown.twin")).toHaveCount(0);
    await lab.click("patch.restore");
    expect(await lab.scene()).toEqual(own);
  }
});

test("an outline that crosses itself keeps the hole, and a valid one says what it drops", async ({ lab }) => {
  await lab.open();
  await lab.clickAt(IN_HOLE);
  await lab.click("boundary.neumann");
  await draw(lab, [0.3, 0.1], [1.9, 0.1], [1.9, 1.5], [0.1, 1.5], [0.6, 1.65]);
  await expect(lab.page.locator(".notices .trouble")).toBeVisible();
  await lab.drag([0.6, 1.65], [0.2, 0.9]);
  await expect(lab.page.locator(".trouble")).toHaveCount(0);
  await lab.clickAt([1, 0.1]);
  await lab.type("symbol.g", "2");
  const own = await problem(lab);
  expect(own.boundary).toEqual([
    { on: "hole1", neumann: "0" },
    { on: "outer.1", dirichlet: "2" },
  ]);

  await draw(lab, [0.1, 0.2], [0.8, 0.2], [0.5, 1]);
  await expect(lab.control("page.notice")).toContainText(/hole 1.*Neumann.*Hole 1.*Dirichlet.*side 1/);
  await lab.shot("losses");
  await lab.click("notice.undo");
  expect(await problem(lab)).toEqual(own);
  await expect(lab.control("page.notice")).toHaveCount(0);
});

test("two sides that are joined keep a condition, and say if they lose one", async ({ lab }) => {
  await lab.openScene({ lab: "plane", domain: SQUARE });
  await doubleClickAt(lab, [0.5, 0]);
  await lab.clickAt([0.75, 0]);
  await lab.click("boundary.neumann");
  await doubleClickAt(lab, [0.5, 0]);
  expect((await lab.scene()).boundary).toEqual([{ on: "outer.1", neumann: "0" }]);
  await expect(lab.control("page.notice")).toHaveCount(0);

  await lab.clickAt([1, 0.5]);
  await lab.type("symbol.g", "5");
  await doubleClickAt(lab, [1, 0]);
  await expect(lab.control("page.notice")).toContainText("Dirichlet condition on “Outline, side 2”");
});

test("the selected side stays selected through Undo and a new vertex", async ({ lab }) => {
  await lab.openScene({ lab: "plane", domain: SQUARE });
  await lab.drag([0.5, 0], [0.5, 0.2]);
  await lab.clickAt([0.5, 1]);
  await press(lab, "ControlOrMeta+z");
  await lab.type("symbol.g", "3");
  expect((await lab.scene()).boundary).toEqual([{ on: "outer.3", dirichlet: "3" }]);

  await lab.drag([0.5, 0], [0.5, 0.2]);
  await lab.click("outline.title");
  await lab.click("outline.insert-vertex");
  await lab.type("symbol.g", "4");
  expect((await lab.scene()).boundary).toEqual([{ on: "outer.5", dirichlet: "4" }]);
  expectNear(await lab.valueAt([0.5, 0.995]), 4, 0.05);
});

test("g goes on the hole that was clicked, and never on one that Undo removed", async ({ lab, page }) => {
  await lab.open();
  await lab.clickAt(IN_HOLE);
  await lab.type("symbol.g", "3");
  expect((await lab.scene()).boundary).toEqual([{ on: "hole1", dirichlet: "3" }]);
  await lab.click("tool.hole");
  await lab.drag([0.5, 0.6], [0.7, 0.6]);
  await lab.clickAt([0.5, 0.7]);
  await expect(lab.control("boundary.part")).toHaveValue("hole2");
  await lab.click("page.undo");
  await expect(lab.control("boundary.part")).toHaveValue("all");
  await lab.type("symbol.g", "1");
  await expect(page.locator(".trouble")).toHaveCount(0);
});

test("Measure without it leaves the same problem, derived flux included", async ({ lab }) => {
  const boundary = [
    { on: "all", dirichlet: "auto" },
    { on: "outer.2", neumann: "auto" },
    { on: "outer.3", robin: { alpha: "2", g: "auto" } },
  ];
  await lab.openScene({ lab: "plane", domain: SQUARE, exact: "x^2 + 3xy", equation: { f: "1" }, boundary });
  const before = await lab.valueAt([0.9, 0.8]);
  await lab.click("errors.forget-exact");
  await expect(lab.control("errors.against")).toContainText("discrete solution");
  await expect(lab.control("symbol.u")).toHaveValue("");
  expect(await lab.valueAt([0.9, 0.8])).toBe(before);
  await lab.shot("without-exact");
});

test("while drawing, Undo and Redo take back points and not edits", async ({ lab }) => {
  await lab.open();
  await lab.type("symbol.f", "7");
  await lab.click("tool.polygon");
  await lab.clickAt([0.1, 0.1], [1.9, 0.1], [1.9, 1.5], [1, 1.6], [0.3, 0.9]);
  await press(lab, "ControlOrMeta+z");
  await lab.click("page.undo");
  await press(lab, "ControlOrMeta+y");
  await lab.click("tool.close");
  const scene = await lab.scene();
  expect([scene.equation.f, scene.domain.outer.polygon.length]).toEqual(["7", 4]);
});

test("typed functions and points outlast a change of their number or family", async ({ lab }) => {
  await lab.openScene({ lab: "residuals", basis: ["sin(pi x)", "x - x^2", "x - x^5"], points: [0.1, 0.8, 0.3] });
  const own = await problem(lab);
  await lab.type("residuals.size-label", "10");
  expect((await lab.scene()).basis.slice(0, 3)).toEqual(own.basis);
  expect((await lab.scene()).points.slice(0, 3)).toEqual(own.points);
  await lab.type("residuals.size-label", "1");
  await lab.click("residuals.sines");
  await lab.reload();
  await lab.click("residuals.typed");
  await lab.type("residuals.size-label", "3");
  expect(await problem(lab)).toEqual(own);
});

test("a physical model changes only the labels", async ({ lab, page }) => {
  await lab.open("?example=model-problem");
  const own = await problem(lab);
  await lab.control("line.physics").selectOption("heat");
  await expect(page.locator("main")).toContainText(/temperature/i);
  expect(await problem(lab)).toEqual(own);
});

test("a number takes effect whole, or not at all", async ({ lab, page }) => {
  await lab.openScene({ lab: "line", interval: [1, 10], mesh: { points: [1, 2.5, 10] } });
  const own = await problem(lab);
  await lab.click("line.ends");
  await lab.type("line.left", "20");
  await expect(lab.control("line.left").locator(".tip")).not.toBeEmpty();
  expect(await problem(lab)).toEqual(own);
  for (const refused of ["12.5", "12x", "0"]) {
    await lab.type("line.cells", refused);
    expect(await problem(lab)).toEqual(own);
  }
  await expect(lab.control("line.place").first()).toHaveValue("1");
  await expect(lab.control("page.undo")).toBeDisabled();

  await lab.type("line.cells", "1e3");
  expect((await lab.scene()).mesh).toEqual({ cells: 1000 });
  await expect(lab.control("page.notice")).toContainText("nodes");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(lab.control("line.cells").locator("[type=text]")).toHaveValue("2");
  expect(await problem(lab)).toEqual(own);
});

test("a mesh file replaces the domain, and keeps the rest of the problem", async ({ lab }) => {
  const kept = { parameters: { k: 2 }, equation: { A: "k", f: "auto" }, exact: "x^2", element: "P2" };
  const boundary = [
    { on: "all", dirichlet: "auto" },
    { on: "outer.2", neumann: "auto" },
  ];
  await lab.openScene({ lab: "plane", domain: SQUARE, ...kept, boundary });
  await lab.openFile("square.msh", meshFile(4));
  await expect(lab.control("status.triangles")).toHaveText("32 triangles");
  expect(await lab.scene()).toMatchObject({ ...kept, boundary: [boundary[0]] });
  await expect(lab.control("page.notice")).toContainText("Neumann condition on “Outline, side 2”");
  expectNear(await lab.valueAt([0.6, 0.4]), 0.36, 0.01);
});

test("a link keeps the field that was chosen in place of the question's", async ({ lab }) => {
  await lab.open();
  await lab.ask("quality");
  await lab.click("shown.solution");
  await lab.openScene(await lab.scene());
  await expect(lab.control("shown.solution")).toHaveAttribute("aria-pressed", "true");
  await lab.ask("errors");
  await lab.ask("quality");
  await expect(lab.control("quality.field")).toHaveAttribute("aria-pressed", "true");
});

test("a button that turns a condition on show into `auto` leaves the page working", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.type("symbol.f", "3");
  for (const fold of await lab.page.locator('.fold-title[aria-expanded="false"]').elementHandles()) await fold.click();
  await lab.click("equation.derive");
  expect((await lab.scene()).equation.f).toBe("auto");

  await lab.openScene({ lab: "plane", domain: SQUARE, exact: "x^2" });
  await lab.clickAt([0.3, 0]);
  await lab.type("symbol.g", "1");
  await lab.click("equation.derive");
  expect((await lab.scene()).equation.f).toBe("auto");
});

test("Undo keeps a lesson's text and its scene together", async ({ lab, page }) => {
  const text = page.locator(".lesson-text");
  await lab.open();
  await lab.type("symbol.f", "41");
  await lab.control("lesson.index").click();
  await page.locator('[data-lesson="membranes"]').click();
  await expect(text).toHaveAttribute("data-step", "square");
  await lab.click("lesson.next");
  await lab.click("page.undo");
  await expect(text).toHaveAttribute("data-step", "square");
  await lab.click("page.undo");
  await expect(text).toHaveCount(0);
  await expect(lab.control("symbol.f")).toHaveValue("41");
  await lab.click("page.redo");
  await expect(text).toHaveAttribute("data-step", "square");
});

test("a size that is half typed, ambiguous or out of range changes nothing", async ({ lab }) => {
  await lab.open();
  await lab.type("meshing.size", "0.3");
  for (const text of ["1e", "1,000", "-1", "0.00001"]) {
    await lab.type("meshing.size", text);
    await expect(lab.control("meshing.size").getByRole("alert")).not.toBeEmpty();
    expect((await lab.scene()).mesh.size).toBe(0.3);
  }
});

test("an outline from a file says what it replaces, and leaves the way back from an experiment", async ({ lab }) => {
  await lab.open();
  await lab.type("meshing.size", "0.3");
  await lab.click("ellipticity.show-failure");
  await lab.openFile("outline.csv", "0,0\n3,0\n3,2\n0,2");
  await expect(lab.control("page.notice")).toContainText(/hole 1.*mesh size/);
  await lab.click("patch.restore");
  expect((await lab.scene()).mesh.size).toBe(0.3);
});

test("a lost α is reported, and the notice's Undo is not spent on a shape in progress", async ({ lab }) => {
  const robin = { alpha: "7", g: "0" };
  const boundary = [
    { on: "outer.1", robin },
    { on: "outer.2", neumann: "1" },
  ];
  await lab.openScene({ lab: "plane", domain: SQUARE, boundary });
  await lab.clickAt([0.3, 0]);
  await lab.click("boundary.neumann");
  await lab.click("tool.polygon");
  await lab.clickAt([0.2, 0.2], [0.6, 0.3]);
  await lab.click("notice.undo");
  expect((await lab.scene()).boundary).toEqual(boundary);
});
