// Regions, curved sides, slits, periodic sides, point sources and graded meshes, made by drawing and typing.
import { findClipping } from "./clipping.js";
import { SQUARE, expect, expectNear, test } from "./lab.js";

const square = (keys = {}) => ({ lab: "plane", domain: SQUARE, mesh: { size: 0.1 }, element: "P2", ...keys });

async function take(lab, addition) {
  await lab.click("tool.hole");
  await lab.click(`tool.add-${addition}`);
}

async function typeIn(lab, editor, key, text) {
  await lab.control(editor).locator(`input[data-control="${key}"]`).fill(text);
  await lab.settled();
}

test("the first screen offers none of it", async ({ lab }) => {
  await lab.open();
  for (const key of ["material.title", "source.title", "tool.addition", "meshing.graded"])
    await expect(lab.control(key)).toHaveCount(0);
});

test("a drawn region gets a material, which follows it through Undo and a reload", async ({ lab, page }) => {
  const boundary = [
    { on: "all", neumann: "0" },
    { on: "outer.2", dirichlet: "0" },
    { on: "outer.4", dirichlet: "10" },
  ];
  await lab.openScene(square({ equation: { f: "0" }, boundary }));
  await lab.click("tool.snap");
  await take(lab, "region");
  await lab.drag([0.5, 0.004], [0.996, 0.996]);
  await typeIn(lab, "material.editor", "symbol.A", "0.25");
  await lab.shot("region");
  // Resistances of 0.5 and 2 in series.
  expectNear(await lab.valueAt([0.25, 0.5]), 9, 5e-3);
  await expect(lab.control("equation.typeset")).toContainText("div");

  await take(lab, "region");
  await lab.click("tool.circle-region");
  await lab.drag([0.2, 0.5], [0.3, 0.5]);
  await typeIn(lab, "material.editor", "symbol.f", "1/");
  await expect(lab.control("material.editor").getByRole("alert")).toBeVisible();
  await typeIn(lab, "material.editor", "symbol.f", "50");
  await lab.clickAt([0.8, 0.3]);
  await expect(lab.control("material.editor").locator('input[data-control="symbol.A"]')).toHaveValue("0.25");
  await lab.click("outline.remove-region");
  expect((await lab.scene()).materials).toEqual([{ in: "region1", f: "50" }]);
  await expect(page.getByText(/the material of/)).toBeVisible();
  await lab.click("notice.undo");
  await lab.reload();
  expect((await lab.scene()).materials).toEqual([
    { in: "region1", A: "0.25" },
    { in: "region2", f: "50" },
  ]);
});

test("a side is bent into an arc, dragged, typed as a curve, and made straight again", async ({ lab }) => {
  await lab.openScene(square({ view: { window: { center: [0.7, 0.5], width: 1.8 } } }));
  await lab.clickAt([1, 0.3]);
  await lab.control("outline.selected").locator('[data-control="outline.arc"]').click();
  await lab.click("tool.snap");
  await lab.drag([1.2, 0.5], [1.5, 0.5]);
  expect((await lab.scene()).domain.outer.sides[1].arc.flat()).toEqual([1, 0, 1.5, 0.5, 1, 1]);
  await lab.shot("arc");
  await expect(lab.control("element.curved")).toBeVisible();

  await lab.control("outline.selected").locator('[data-control="outline.typed"]').click();
  await expect(lab.control("symbol.x-of-t")).toBeInViewport();
  await lab.type("symbol.x-of-t", "1 + a cos(t)");
  await lab.click("parameter.add");
  await lab.type("parameter.a", "0.3");
  await lab.shot("typed-curve");
  expect(await lab.valueAt([1.25, 0.5])).toBeGreaterThan(0);
  await lab.control("outline.side").locator('[data-control="outline.straight"]').click();
  expect((await lab.scene()).domain.outer.polygon).toHaveLength(4);
});

test("a circle becomes an ellipse by its formula", async ({ lab }) => {
  await lab.openScene(square({ domain: { outer: { circle: { center: [0, 0], radius: 1 } } } }));
  await lab.clickAt([0.6, 0.8]);
  await lab.control("outline.selected").locator('[data-control="outline.typed"]').click();
  await lab.type("symbol.x-of-t", "2 cos(t)");
  await lab.click("tool.fit");
  // u(0) = a²b² / (2(a² + b²))
  expectNear(await lab.valueAt([0, 0]), 0.4, 1e-3);
});

test("a slit reaches the side that it is drawn to, and its lips part", async ({ lab }) => {
  const boundary = [
    { on: "all", neumann: "0" },
    { on: "outer.1", dirichlet: "0" },
    { on: "outer.3", dirichlet: "1" },
  ];
  await lab.openScene(square({ equation: { f: "0" }, boundary }));
  await take(lab, "slit");
  await lab.drag([0.006, 0.5], [0.994, 0.5]);
  expect((await lab.scene()).domain.slits[0].map(([x]) => x)).toEqual([0, 1]);
  expectNear(await lab.valueAt([0.5, 0.55]), 1, 1e-6);
  await lab.click("boundary.dirichlet");
  await lab.type("symbol.g", "if(y > 0.5, 1, 0)");
  await lab.shot("slit");

  await take(lab, "slit");
  await lab.clickAt([0.2, 0.2], [0.5, 0.3], [0.7, 0.15]);
  await lab.click("tool.finish");
  expect((await lab.scene()).domain.slits[1]).toHaveLength(3);
  await lab.clickAt([0.35, 0.25]);
  await lab.click("outline.remove-slit");
  expect((await lab.scene()).domain.slits).toHaveLength(1);
});

test("a source is dropped, given a strength, dragged and deleted", async ({ lab, page }) => {
  await lab.openScene(square({ domain: { outer: { circle: { center: [0, 0], radius: 1 } } }, equation: { f: "0" } }));
  await take(lab, "source");
  await lab.clickAt([0.01, 0.01]);
  await lab.type("symbol.q", "2π");
  await lab.shot("source");
  expect((await lab.scene()).sources).toEqual([{ at: [0, 0], strength: "2π" }]);
  expectNear(await lab.valueAt([0.5, 0]), Math.LN2, 0.01);
  await lab.drag([0, 0], [0.5, 0]);
  expectNear(await lab.valueAt([0, 0]), Math.LN2, 0.01);
  await page.keyboard.press("Delete");
  await expect(lab.control("source.title")).toHaveCount(0);
});

test("two opposite sides are made periodic, and parted again", async ({ lab }) => {
  await lab.openScene(square());
  await lab.clickAt([1, 0.3]);
  await lab.click("boundary.periodic");
  await lab.shot("periodic");
  expectNear(await lab.valueAt([0.05, 0.5]), 1 / 8, 1e-3);
  await lab.clickAt([0, 0.3]);
  await expect(lab.control("boundary.periodic")).toHaveAttribute("aria-checked", "true");
  await lab.click("boundary.periodic");
  expect((await lab.scene()).boundary).toBeUndefined();
});

test("the size of the mesh is a formula, and Coarsen scales it", async ({ lab }) => {
  await lab.openScene(square());
  await lab.click("outline.title");
  await lab.click("meshing.graded");
  await expect(lab.control("symbol.h")).toBeInViewport();
  await lab.type("symbol.h", "x - 0.5");
  await expect(lab.control("meshing.formula").getByRole("alert")).toContainText("positive");
  await lab.type("symbol.h", "0.01 + 0.2r");
  await lab.shot("graded");
  await lab.click("meshing.coarsen");
  expect((await lab.scene()).mesh.size).toBe("2 * (0.01 + 0.2r)");
});

test("the cut takes typed ends, and charts f", async ({ lab }) => {
  await lab.open("?example=wall");
  await lab.control("symbol.x").first().fill("0.5");
  await lab.control("symbol.x").first().press("Enter");
  await lab.click("cut.show-source");
  await lab.reload();
  expect((await lab.scene()).study.cut).toEqual([
    [0.5, 0.6],
    [2, 0.6],
  ]);
  await expect(lab.control("cut.source-chart")).toBeVisible();
});

for (const width of [390, 1024]) {
  test(`nothing is cut short by the new tools at ${width} px`, async ({ lab, page }) => {
    await page.setViewportSize({ width, height: 800 });
    await lab.open("?example=wall&lang=it");
    const check = async (name) => {
      await lab.shot(`${name}-${width}`);
      expect.soft(await page.evaluate(findClipping), name).toEqual([]);
    };
    await lab.ask("errors");
    await lab.clickAt([0.7, 1.2]);
    await check("side");
    await lab.control("outline.selected").locator('[data-control="outline.typed"]').click();
    await check("formula");
    for (const index of [1, 2, 3]) {
      await lab.control("outline.add").nth(index).click();
      await check(`addition-${index}`);
    }
    await lab.clickAt([0.7, 0.5]);
    await check("source");
  });
}
