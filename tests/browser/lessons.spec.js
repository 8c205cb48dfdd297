// The lessons, read as a student reads them.
import { readFileSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { unfoldLesson } from "./clipping.js";
import { firstData, typeAnswers } from "./exercises.js";
import { expect, test } from "./lab.js";
import { root } from "./server.js";

const names = readdirSync(join(root, "www/lessons/scripts")).map((file) => parse(file).name);

const scriptOf = (name) => JSON.parse(readFileSync(join(root, `www/lessons/scripts/${name}.json`), "utf8"));

test.beforeEach(({ page }) => page.addInitScript(() => localStorage.setItem("galerkin-lab.seed", "0")));

async function openLesson(lab, name) {
  await lab.open(`?lesson=${name}`);
  await lab.page.locator(".lesson-text[data-step]").waitFor();
  await lab.settled();
}

async function goTo(lab, step) {
  await lab.control("lesson.go").nth(step).click();
  await lab.settled();
}

const text = (lab) => lab.page.locator(".lesson-text");

test("a student plays a whole lesson, and the index remembers it", async ({ lab, page }) => {
  await lab.open();
  await lab.click("lesson.index");
  await expect(lab.control("lesson.open")).toHaveCount(names.length);
  await lab.shot("index");
  await page.locator('[data-lesson="degree"]').click();
  await expect(text(lab)).toContainText("More nodes on each triangle");
  await expect(page).toHaveURL(/lesson=degree/);

  // The answer is neither in the text nor in the lab until the prediction is made.
  await lab.click("lesson.next");
  expect(await lab.number("norm.h1")).toBe(0.218);
  await expect(text(lab)).not.toContainText("0.0334");
  await lab.control("lesson.option").first().click();
  await lab.settled();
  await expect(lab.control("lesson.outcome")).toContainText("The answer is C");
  await expect(text(lab)).toContainText("0.0334");
  expect(await lab.number("norm.h1")).toBe(0.0334);
  await expect(lab.control("norm.h1")).toHaveAttribute("data-pointed");

  await lab.click("lesson.next");
  await lab.click("lesson.proof");
  await expect(text(lab).locator(".argument > li")).toHaveCount(1);
  await lab.click("lesson.next-step");
  await expect(text(lab).getByText("lets us compare with any function")).toBeVisible();
  await lab.shot("proof");
  await lab.click("lesson.next");

  // Removing the load is no solution, and nor is refining alone.
  await lab.click("lesson.next");
  const goals = () => lab.control("lesson.goal").evaluateAll((all) => all.map((goal) => goal.dataset.met));
  expect(await goals()).toEqual(["false", "true"]);
  await lab.type("symbol.f", "0");
  await expect(lab.control("lesson.task-state")).toContainText("does not allow a change to");
  await lab.click("lesson.reset");
  await lab.click("meshing.refine");
  await lab.click("element.p3");
  expect(await goals()).toEqual(["true", "false"]);
  await expect(lab.control("lesson.success")).toHaveCount(0);
  await lab.click("meshing.coarsen");
  await lab.type("meshing.cells-x", "6");
  await expect(lab.control("lesson.task-state")).toContainText("Task done");
  await expect(lab.control("lesson.success")).toContainText("196");
  await lab.shot("task");

  // A change of language keeps the step and the student's scene. Back and a reload give the step's own scene.
  const unknowns = await lab.number("status.unknowns");
  await lab.click("page.italian");
  await expect(text(lab)).toContainText("Con poca spesa");
  expect(await lab.number("status.unknowns")).toBe(unknowns);
  await lab.click("page.english");
  await expect(text(lab)).toContainText("On a budget");
  await lab.click("lesson.back");
  expect(await lab.number("status.unknowns")).toBe(49);
  await goTo(lab, 1);
  await openLesson(lab, "degree");
  await expect(text(lab)).toContainText("0.0334");
  expect(await lab.number("norm.h1")).toBe(0.0334);

  await goTo(lab, 5);
  await expect(lab.control("errors.orders")).toBeHidden();
  await lab.click("lesson.option");
  await expect(lab.control("errors.orders")).toBeVisible();
  await lab.click("lesson.next");
  await lab.click("lesson.next");
  for (const id of ["ex-bubble", "ex-dual"]) {
    await lab.click("lesson.next");
    const { exercise } = scriptOf("degree")[id];
    await typeAnswers(lab, exercise, firstData(exercise));
  }
  await expect(lab.control("lesson.verdict")).toHaveText("Completed");
  await lab.click("lesson.following");
  await expect(text(lab)).toContainText("Harmless data");
  await lab.click("lesson.close");
  await expect(page).not.toHaveURL(/lesson=/);
  await lab.click("lesson.index");
  await expect(page.locator('[data-lesson="degree"]')).toContainText("Completed");
  await expect(page.locator('[data-lesson="corner"]')).toContainText("% done");
});

/** What is wrong with the typesetting of the step on show. */
async function misprints(lab) {
  await lab.page.evaluate(unfoldLesson);
  return text(lab).evaluate((step) => {
    const failed = [...step.querySelectorAll("merror, code")].filter((item) => /[\\{]/.test(item.textContent));
    const wide = [...step.querySelectorAll(".displayed")].filter((item) => item.scrollWidth > item.clientWidth + 2);
    return [...failed, ...wide, ...(step.textContent.includes("$") ? [step] : [])].map((item) => item.textContent);
  });
}

/** How much of a control can be in sight at once: all of it, unless it is taller than its panel. */
const shareThatFits = (control) =>
  control.evaluate(
    (element) =>
      0.97 * Math.min(1, (element.closest(".panel, .sheet-frame")?.clientHeight ?? Infinity) / element.offsetHeight),
  );

async function followPointers(lab, where) {
  await lab.settled();
  const links = text(lab).locator("[data-point]");
  for (const path of new Set(await links.evaluateAll((all) => all.map((link) => link.dataset.point)))) {
    await text(lab).locator(`[data-point="${path}"]`).first().dispatchEvent("click");
    const control = path.split("/").at(-1);
    await lab.settled();
    const question = control.match(/^question\.(.*)/)?.[1];
    if (question) await expect.soft(lab.control("page.question"), where).toHaveValue(question, { timeout: 3000 });
    else
      await expect
        .soft(lab.control(control).first(), `${where}: ${path}`)
        .toBeInViewport({ ratio: await shareThatFits(lab.control(control).first()), timeout: 3000 });
    if (path.startsWith("question.")) await lab.click("lesson.reset");
  }
}

for (const name of names) {
  test(`every step of ${name} points at controls that are there, and its task or exercise can be done`, async ({
    lab,
  }) => {
    test.slow();
    const script = scriptOf(name);
    await openLesson(lab, name);
    const steps = await lab.control("lesson.go").count();
    for (let step = 0; step < steps; step++) {
      await goTo(lab, step);
      const id = await text(lab).getAttribute("data-step");
      if (await lab.control("lesson.option").count()) await lab.click("lesson.option");
      const exercise = script[id]?.exercise;
      if (exercise) {
        await typeAnswers(lab, exercise, firstData(exercise));
        await expect.soft(lab.control("exercise.state"), id).toHaveText("Exercise done");
        await lab.click("exercise.show-solution");
      }
      await lab.shot(`${name}-${step}-en`);
      expect.soft(await misprints(lab), id).toEqual([]);
      await followPointers(lab, id);
      if (script[id]?.task) {
        await expect(lab.control("lesson.task-state"), id).toHaveCount(0);
        await lab.click("lesson.solution");
        await expect.soft(lab.page.locator('[data-control="lesson.goal"][data-met="false"]'), id).toHaveCount(0);
        await expect.soft(lab.control("lesson.task-state"), id).toContainText("does not count");
      }
    }
    await expect(lab.control("lesson.verdict")).toHaveText("Some steps are still to do");
  });
}

for (const [width, height] of [
  [1024, 768],
  [390, 800],
]) {
  test(`the lab stays usable beside a lesson at ${width} × ${height}`, async ({ lab, page }) => {
    await page.setViewportSize({ width, height });
    await openLesson(lab, "degree&lang=it");
    await goTo(lab, 4);
    await lab.shot(`width-${width}`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect((await lab.control("shown.picture").boundingBox()).width).toBeGreaterThan(350);
    await text(lab).locator('[data-point="element.title"]').click();
    await expect(lab.control("element.title")).toHaveAttribute("data-pulse");
    await expect(lab.control("element.p3")).toBeInViewport();
    await lab.click("element.p3");
    await expect(lab.control("lesson.goal").first()).toHaveAttribute("data-met", "true");
    await expect(lab.control("lesson.next")).toBeInViewport();
  });
}

test("the guide's example works, and a slip in a lesson is explained", async ({ lab, page }) => {
  const guide = readFileSync(join(root, "docs/lessons.md"), "utf8");
  const listing = (kind) => guide.split("```" + kind + "\n")[1].split("```")[0];
  let body = listing("markdown").replace("A string", "<img src=x> A string");
  await page.route("**/lessons/en/sag.md", (route) => route.fulfill({ body }));
  await page.route("**/lessons/scripts/sag.json", (route) => route.fulfill({ body: listing("json") }));
  await openLesson(lab, "sag");
  await expect(text(lab)).toContainText("<img src=x> A string");
  await lab.click("lesson.next");
  await lab.type("line.cells", "16");
  await expect(lab.control("lesson.task-state")).toHaveText("Task done");

  body = body.replace("::: hint", "::: clue");
  await lab.open("?lesson=sag");
  await expect(text(lab)).toContainText("“clue” is no kind of block");
  await lab.open("?lesson=../index");
  await expect(text(lab)).toContainText("No lesson has that name");
});
