// A message names its subject in the user's words, and goes when its cause does.
import { SQUARE, expect, test } from "./lab.js";

const alert = (lab) => lab.page.locator(".notices .trouble, .sheet-trouble .trouble");
const isFaulty = (lab, fold) => lab.page.locator(`[data-faulty="true"] [data-control="${fold}"]`);

test("a slip in a closed fold is named and marked, and one click shows it", async ({ lab }) => {
  await lab.open();
  await lab.clickAt([0.75, 0]);
  await lab.type("symbol.g", "sin(x +");
  await lab.clickAt([0.5, 0.8]);
  await lab.click("boundary.title");
  await expect(alert(lab)).toContainText(/In .* \(Outline, side 1\):/);
  await expect(alert(lab).locator("code")).toContainText("sin(x +");
  await expect(isFaulty(lab, "boundary.title")).toBeVisible();
  await lab.shot("fault-in-fold");
  await lab.click("fault.show");
  await expect(lab.control("symbol.g")).toBeFocused();
  await lab.type("symbol.g", "1");
  await expect(alert(lab)).toHaveCount(0);

  await lab.click("equation.operator");
  await lab.type("symbol.A", "auto");
  await expect(lab.control("symbol.A")).toHaveAttribute("aria-invalid", "true");
  await lab.click("equation.operator");
  await expect(isFaulty(lab, "equation.operator")).toBeVisible();
  await expect(isFaulty(lab, "boundary.title")).toHaveCount(0);
  await lab.click("fault.show");
  await expect(lab.control("symbol.A")).toBeFocused();
});

test("a leftover auto is named, on the line too", async ({ lab }) => {
  await lab.open("?example=model-problem");
  await lab.click("equation.exact");
  await lab.click("equation.derive");
  await lab.type("symbol.u", "");
  await expect(lab.control("symbol.f")).toHaveAttribute("aria-invalid", "true");
  await lab.type("symbol.f", "1");
  await expect(alert(lab)).toContainText(/\(left end\): “auto”/);
  await expect(isFaulty(lab, "line.ends")).toBeVisible();
});

test("a task names what it forbids in words", async ({ lab }) => {
  await lab.open("?lesson=model-problem&step=wall");
  await lab.type("line.cells", "20");
  await expect(lab.control("lesson.task-state")).toContainText("a change to the number of cells");
});

test("a notice about a file or a formula goes with its cause", async ({ lab, page }) => {
  await lab.open();
  await lab.click("files.title");
  await lab.control("files.paste").fill("not vertices");
  await lab.click("files.read-pasted");
  await expect(lab.control("page.notice")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(lab.control("page.notice")).toHaveCount(0);

  await lab.type("symbol.f", "sin(");
  await lab.click("files.title");
  await lab.click("export.freefem");
  await expect(lab.control("page.notice")).toContainText(/^In /);
  await page.keyboard.press("Escape");
  await expect(lab.control("page.notice")).toHaveCount(0);

  await lab.open("?example=none");
  await expect(lab.control("page.notice")).toContainText("none");
  await lab.type("symbol.f", "2");
  await expect(lab.control("page.notice")).toHaveCount(0);
});

test("on the line, stale errors fade, and an example's exact solution steps aside quietly", async ({ lab, page }) => {
  await lab.open("?example=model-problem");
  const warning = page.locator('[data-warning="exact-mismatch"]');
  await lab.type("symbol.f", "sin(");
  await expect(page.locator('[data-stale="true"] [data-control="norm.l2"]')).toBeVisible();
  await lab.type("symbol.f", "e^x");
  await expect(lab.control("errors.against")).toContainText("Estimated");
  await expect(warning).toHaveCount(0);

  await lab.click("equation.exact");
  await expect(warning).toBeVisible();
  await lab.type("symbol.u", "x^3");
  await lab.click("equation.exact");
  await expect(warning).toBeVisible();
  await lab.click("errors.forget-exact");
  await expect(warning).toHaveCount(0);
});

test("a slip names its side by the number that the side has now", async ({ lab, page }) => {
  await lab.openScene({ lab: "plane", domain: SQUARE });
  await lab.clickAt([0, 0.3]);
  await lab.type("symbol.g", "4+");
  await lab.drag([0.3, 0], [0.3, -0.03]);
  await expect(page.locator(".fault-text").first()).toContainText("side 5");
});
