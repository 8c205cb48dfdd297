// Mesh quality, adaptivity, the patch test, the flux, the line plot and conflicting corners.
import { expect, expectNear, numbersIn, test } from "./lab.js";

const numbers = async (lab, key) => numbersIn(await lab.control(key).innerText());

async function clear(lab, key) {
  await lab.control(key).getByRole("button").click();
  await lab.settled();
  await expect(lab.control(key)).toHaveCount(0);
}

test("a dragged node moves the error and the condition number, and cannot fold the mesh", async ({ lab }) => {
  await lab.open("?example=dragged-node");
  await lab.shot("quality");
  await clear(lab, "shaped.moved");
  expectNear(await lab.number("quality.regularity"), 1 + Math.SQRT2, 0.005);
  expectNear(await lab.number("quality.condition"), Math.tan(Math.PI / 12) ** -2, 0.005);
  expectNear(await lab.valueAt([0.3, 0.4]), 1 + Math.SQRT2, 1e-4);
  const error = await lab.number("norm.h1");

  await lab.drag([0.5, 0.5], [0.8, 0.25], async () => {
    expect(await lab.number("quality.regularity")).toBeGreaterThan(200);
    expect(await lab.number("quality.condition")).toBeGreaterThan(200);
    expect(await lab.number("norm.h1")).toBeGreaterThan(error);
  });
  await lab.shot("quality-dragged");
  await lab.ask("errors");
  expect(await lab.number("shaped.moved")).toBe(1);
  await lab.page.keyboard.press("ControlOrMeta+z");
  await expect(lab.control("shaped.moved")).toHaveCount(0);
});

test("squashing a grid spoils the error only with obtuse triangles", async ({ lab }) => {
  await lab.open("?example=squashed");
  await lab.shot("squashed");
  const error = await lab.number("norm.h1");
  await lab.type("quality.squash", "20");
  expectNear(await lab.number("quality.max-angle"), (360 / Math.PI) * Math.atan(10), 0.001);
  expect(await lab.number("norm.h1")).toBeGreaterThan(1.5 * error);
  await lab.click("quality.stagger");
  expect(await lab.number("quality.max-angle")).toBe(90);
  expect(await lab.number("norm.h1")).toBeLessThan(error);
});

test("adaptivity steps, plays and recovers the best slope", async ({ lab }) => {
  await lab.open("?example=adaptive-corner");
  await lab.shot("adaptivity");
  const [adaptive, uniform] = await numbers(lab, "adapt.rates");
  expectNear(adaptive, -1 / 2, 0.08);
  expectNear(uniform, -1 / 3, 0.08);

  const [step, estimate, marked, triangles] = await numbers(lab, "adapt.state");
  await lab.click("adapt.step");
  const next = await numbers(lab, "adapt.state");
  expect(next[0]).toBe(step + 1);
  expect(next[1]).toBeLessThan(estimate);
  expect(next[3]).toBeGreaterThanOrEqual(triangles + marked);

  await lab.control("adapt.play").click();
  await expect.poll(() => lab.number("shaped.adapted"), { timeout: 60_000 }).toBeGreaterThan(step + 5);
  await lab.click("adapt.play");
  await lab.click("shown.solution");
  await lab.shot("adaptivity-played");
  await lab.ask("errors");
  await clear(lab, "shaped.adapted");
  expect(await lab.number("status.triangles")).toBeLessThan(triangles);
});

test("the brush refines where it is dragged, in one step to undo", async ({ lab }) => {
  await lab.open("?example=adaptive-front");
  await lab.shot("front");
  await lab.click("adapt.restart");
  expect(await lab.number("status.triangles")).toBe(128);
  await lab.click("adapt.brush");
  await lab.drag([0.1, 0.7], [0.7, 0.1]);
  await lab.shot("brush");
  expect(await lab.number("shaped.brushed")).toBeGreaterThan(3);
  expect(await lab.number("status.triangles")).toBeGreaterThan(140);
  await lab.page.keyboard.press("ControlOrMeta+z");
  await lab.settled();
  expect(await lab.number("status.triangles")).toBe(128);
});

test("two triangles pass the patch test only at the midpoint", async ({ lab }) => {
  await lab.open("?example=patch-two");
  const verdict = lab.control("patch.verdict");
  await expect(verdict).toHaveClass(/good/);
  expect((await numbers(lab, "patch.values")).slice(0, 4)).toEqual([0.5, 0.5, 1, 1]);
  await lab.shot("patch");

  await lab.type("patch.node", "0.25");
  await expect(verdict).toContainText("Fails");
  expectNear(await lab.number("patch.verdict"), 3 / 56, 0.002);
  await lab.shot("patch-fails");
  await lab.type("patch.u", "y");
  await expect(verdict).toContainText("but other linear");
  await lab.type("patch.u", "xy");
  await expect(verdict).toContainText("needs a linear");
});

test("the patch test runs on the student's domain, and gives the problem back", async ({ lab }) => {
  await lab.open();
  const error = await lab.number("norm.h1");
  await lab.ask("patch");
  await lab.shot("patch-offer");
  await lab.click("patch.start");
  await expect(lab.control("patch.verdict")).toHaveClass(/good/);
  await lab.page.keyboard.press("ControlOrMeta+z");
  await lab.settled();
  expectNear(await lab.number("norm.h1"), error, 0.02);

  await lab.click("patch.start");
  await lab.type("patch.node", "0.3");
  await expect(lab.control("patch.verdict")).toContainText("Fails");
  await lab.shot("patch-drawn");
  await lab.click("patch.restore");
  expectNear(await lab.number("norm.h1"), error, 0.02);
});

test("the flux that enters on the left leaves on the right", async ({ lab }) => {
  await lab.open("?example=flux");
  await lab.shot("flux");
  const [bottom, right, top, left, hole] = (await lab.table("flux.table")).map((row) => row[1]);
  expectNear(right, -left, 0.002);
  expect(right).toBeGreaterThan(0.5);
  expect(right).toBeLessThan(0.7);
  expect(Math.max(...[bottom, top, hole].map(Math.abs))).toBeLessThan(0.005);
});

test("a drawn line shows the jumps of Crouzeix–Raviart, and none for P2", async ({ lab }) => {
  await lab.open("?example=cut");
  await lab.shot("cut");
  const jump = await lab.number("cut.jump");
  expect(jump).toBeGreaterThan(1e-3);
  await lab.drag([0.3, 1.2], [1.7, 0.15]);
  expect(await lab.number("cut.jump")).not.toBe(jump);
  await lab.click("element.p2");
  expect(await lab.number("cut.jump")).toBe(0);
  await lab.drag([0.9, 0.7], [1.1, 0.8]);
  await expect(lab.page.getByText("does not meet the domain")).toBeVisible();
});

test("conflicting corners are ringed", async ({ lab }) => {
  await lab.open("?example=lid");
  await lab.shot("lid");
  const isRinged = async (corner) => {
    const [x, y] = await lab.pixel(corner);
    return lab.page.locator("canvas.marks").evaluate(
      (canvas, [x, y]) => {
        const box = canvas.getBoundingClientRect();
        const [red, , blue] = canvas.getContext("2d").getImageData(x - box.x - 8, y - box.y - 8, 1, 1).data;
        return red > blue + 60;
      },
      [x, y],
    );
  };
  expect([await isRinged([0, 1]), await isRinged([1, 1]), await isRinged([0, 0])]).toEqual([true, true, false]);
});

test.describe("on a small projector, in the dark and in Italian", () => {
  test.use({ viewport: { width: 1024, height: 768 }, colorScheme: "dark", locale: "it-IT" });

  for (const example of ["squashed", "adaptive-corner", "patch-drawn", "flux", "cut"]) {
    test(`${example} fits its panel`, async ({ lab }) => {
      await lab.open(`?example=${example}`);
      await lab.shot(`small-${example}`);
      const excess = (panel) => [panel.scrollWidth - panel.clientWidth, panel.scrollHeight - panel.clientHeight];
      const [across, down] = await lab.page.locator(".panel.results").evaluate(excess);
      expect(across).toBe(0);
      expect(down).toBeLessThan(120);
    });
  }
});
