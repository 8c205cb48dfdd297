// The page shows what to do next, and its pictures are clean.
import { PNG } from "pngjs";
import { Lab, SQUARE, expect, link, test } from "./lab.js";

const square = { lab: "plane", domain: SQUARE, equation: { f: "1" }, mesh: { size: 0.1 } };
const focused = (page) =>
  page.evaluate(() => document.activeElement.dataset.control ?? document.activeElement.className);

for (const [width, height] of [
  [1366, 768],
  [390, 800],
]) {
  test(`at ${width} × ${height} a fold opens in sight, and stored work leaves room for the examples`, async ({
    lab,
    page,
  }) => {
    await page.setViewportSize({ width, height });
    await lab.open();
    for (const fold of await page.locator(".fold").all()) {
      await fold.locator(".fold-title").click();
      await expect(fold).toBeInViewport({ ratio: 0.99 });
    }
    for (const f of ["2", "3", "4", "5", "6"]) {
      await lab.click("page.new");
      await lab.type("symbol.f", f);
    }
    await lab.saved();
    await lab.click("gallery.title");
    await expect(lab.control("gallery.open").first()).toBeInViewport({ ratio: 1 });
    await lab.settled();
    await lab.shot(`gallery-${width}`);
  });
}

test("the hint follows the question and the tool, and Esc puts the tool down from anywhere", async ({ lab, page }) => {
  await lab.openScene(square);
  const hints = [];
  for (const question of await page
    .locator(".questions > .menu option")
    .evaluateAll((all) => all.map((one) => one.value))) {
    await lab.control("page.question").selectOption(question);
    hints.push(await lab.control("hint.words").innerText());
  }
  await lab.ask("adaptivity");
  for (const tool of ["tool.polygon", "tool.rectangle", "tool.hole", "adapt.brush"]) {
    await lab.click(tool);
    hints.push(await lab.control("hint.words").innerText());
    await page.keyboard.press("Escape");
    await expect(lab.control(tool)).toHaveAttribute("aria-pressed", "false");
  }
  expect(new Set(hints).size).toBe(hints.length);
  expect(hints.join()).not.toContain("hint.");
});

test("Fit includes a misplaced hole", async ({ lab }) => {
  await lab.openScene(square);
  await lab.click("tool.hole");
  await lab.drag([0.5, 0.5], [0.6, 0.5]);
  await lab.clickAt([0.5, 0.5]);
  await lab.control("outline.selected").locator('[data-control="symbol.x"]').fill("5");
  await lab.click("tool.fit");
  const picture = await lab.control("shown.picture").boundingBox();
  for (const point of [
    [0, 0],
    [5.1, 0.5],
  ]) {
    const [x] = await lab.pixel(point);
    expect(x > picture.x && x < picture.x + picture.width).toBe(true);
  }
});

test("the first chart explains low orders, and only those", async ({ lab, page }) => {
  await lab.open("?example=l-shape");
  await expect(page.locator('[data-reason="re-entrant-corner"]')).toContainText("270°");
  await lab.shot("corner");
  await lab.open("?example=bumps");
  await expect(page.locator("[data-reason]")).toHaveCount(0);
});

test("an export's progress, and its Cancel, are in the dialog", async ({ lab, page }) => {
  await page.goto(lab.url + link({ ...square, equation: { b: ["1", "0"] }, mesh: { grid: [400, 400] } }));
  await lab.control("files.title").click();
  await lab.control("export.vtu").click();
  await page.locator('dialog [data-control="work.cancel"]').click();
  await expect(page.locator("dialog").getByRole("alert")).toContainText("cancelled");
});

test("a lesson's links open in a new tab, and a chosen language outlasts a reload", async ({ lab, page, context }) => {
  await lab.open("?lesson=membranes&step=next&lang=it");
  const other = new Lab(await context.newPage(), lab.url);
  const links = page.locator(".lesson-text a");
  await links.first().waitFor();
  for (const address of await links.evaluateAll((all) => all.map((link) => link.href))) {
    await other.page.goto(address);
    await expect(other.page.locator(".lesson-text[lang=it]")).toBeVisible();
  }
  await lab.click("page.english");
  await lab.reload();
  await expect(page.locator("html")).toHaveAttribute("lang", "en");
});

test("the picture is the first stop of Tab, and the focus is never lost", async ({ lab, page }) => {
  await lab.open();
  await page.keyboard.press("Tab");
  await lab.shot("skip");
  await page.keyboard.press("Enter");
  expect(await focused(page)).toBe("shown.picture");
  await lab.click("outline.title");
  await lab.control("outline.remove-vertex").first().press("Enter");
  await expect.poll(() => focused(page)).toBe("outline.remove-vertex");
  await lab.click("gallery.title");
  await page.locator('[data-example="model-problem"]').press("Enter");
  await expect.poll(() => focused(page)).toBe("sheet-frame");
  await lab.control("line.handle.node").first().press("Delete");
  await lab.settled();
  await expect.poll(() => focused(page)).toBe("line.handle.node");
});

/** The share of the pixels round a point of the picture for which `isOf` holds. */
async function share(lab, [x, y], isOf) {
  const { data } = PNG.sync.read(await lab.page.screenshot({ clip: { x: x - 24, y: y - 24, width: 48, height: 48 } }));
  return (
    Array.from({ length: 48 * 48 }, (_, index) => data.subarray(4 * index, 4 * index + 3)).filter(isOf).length / 48 ** 2
  );
}

test("no element changes the colour map, and the error has no level lines", async ({ lab }) => {
  await lab.open();
  const colours = [];
  for (const element of ["p1", "cr", "p2"]) {
    await lab.click(`element.${element}`);
    colours.push(await lab.colourAt([0.52, 0.83]));
  }
  for (const [, green, blue] of colours) expect(green - blue).toBeGreaterThan(100);
  await lab.click("shown.error");
  await expect(lab.control("shown.level-lines")).toBeDisabled();
  await lab.shot("error-field");
  await lab.open("?example=adaptive-corner");
  for (let step = 0; step < 9; step++) await lab.click("adapt.step");
  await lab.shot("marked");
});

test("where the equation is not elliptic, the flat picture and the surface are hatched", async ({ lab }) => {
  const equation = {
    A: [
      ["1", "0"],
      ["0", "if(x < 0.5, 1, -0.001)"],
    ],
    f: "1",
  };
  await lab.openScene({ ...square, equation, view: { field: "source", hide_mesh: true } });
  const isDark = (colour) => Math.max(...colour) < 75;
  for (const view of ["flat", "surface"]) {
    await lab.shot(`hatched-${view}`);
    const [left, right] = [await lab.pixel([0.35, 0.5]), await lab.pixel([0.68, 0.4])];
    expect([await share(lab, left, isDark), (await share(lab, right, isDark)) > 0.02], view).toEqual([0, true]);
    await lab.click("shown.surface");
  }
});
