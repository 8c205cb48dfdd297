// Exercises, homework, a lecturer's own lessons and the course notes.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { findClipping } from "./clipping.js";
import { typeAnswers } from "./exercises.js";
import { Lab, expect, test } from "./lab.js";
import { root } from "./server.js";

const fixture = (file) => readFileSync(join(root, "tests/fixtures/lessons", file), "utf8");
const FILES = { "sag.md": fixture("en/sag.md"), "sag.json": fixture("scripts/sag.json") };
const text = (lab) => lab.page.locator(".lesson-text");

async function drop(lab, files) {
  await lab.page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of Object.entries(files)) dataTransfer.items.add(new File([content], name));
    dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  }, files);
}

/** Puts the lesson beside the site. */
async function host(page, url) {
  await page.route(`${url}lessons/**`, (route) =>
    route.fulfill({ body: route.request().url().endsWith(".json") ? FILES["sag.json"] : FILES["sag.md"] }),
  );
}

/** The exercise's k and its number of cells. */
async function data(lab) {
  await lab.control("exercise.check").waitFor();
  await lab.settled();
  const scene = await lab.scene();
  return { k: Number(scene.equation.k), n: scene.mesh.cells };
}

test("an exercise hints at a slip, keeps what was typed, and counts only without its solution", async ({
  lab,
  page,
}) => {
  await lab.open();
  await drop(lab, FILES);
  await lab.control("lesson.go").last().click();
  const { k, n } = await data(lab);
  await expect(lab.control("norm.l2")).toBeHidden();
  await lab.type("exercise.answer", `${k * n}`);
  await expect(text(lab)).toContainText("lives on two cells");
  await lab.type("exercise.answer", `${-2 * k * n}`);
  await expect(text(lab)).toContainText("Check the sign");
  await expect(text(lab).getByText("the slope of a hat")).toBeVisible();
  await lab.shot("exercise-wrong");
  await lab.reload();
  await expect(lab.control("exercise.answer").first()).toHaveValue(`${-2 * k * n}`);
  expect(await data(lab)).toEqual({ k, n });

  const { exercise } = JSON.parse(FILES["sag.json"])["ex-row"];
  await lab.click("exercise.show-solution");
  await expect(page.locator(".solution li")).toHaveCount(1);
  await lab.click("lesson.next-step");
  await expect(page.locator(".solution li").last()).toContainText(`${2 * k * n}`);
  await typeAnswers(lab, exercise, { k, n });
  await expect(lab.control("exercise.state")).toContainText("new data");
  await expect(lab.control("lesson.go").last()).toHaveAttribute("data-done", "false");

  await lab.click("exercise.new-data");
  await expect(lab.control("exercise.answer").first()).toHaveValue("");
  const fresh = await data(lab);
  expect(fresh).not.toEqual({ k, n });
  await typeAnswers(lab, exercise, fresh);
  await expect(lab.control("exercise.state")).toHaveText("Exercise done");
  await expect(lab.control("lesson.go").last()).toHaveAttribute("data-done", "true");
  await expect(lab.control("norm.l2")).toBeVisible();
  await lab.shot("exercise-right");
});

test("a task's stored solution does not count, also after a reload or a change", async ({ lab }) => {
  await lab.open();
  await drop(lab, FILES);
  await lab.click("lesson.next");
  await lab.click("lesson.hint");
  await lab.click("lesson.solution");
  await lab.type("line.cells", "17");
  await lab.saved();
  await lab.reload();
  await expect(lab.control("lesson.task-state")).toContainText("does not count");
  await lab.click("lesson.reset");
  await lab.type("line.cells", "16");
  await expect(lab.control("lesson.task-state")).toHaveText("Task done");
});

test("a dropped lesson shows its slips in place, runs no script, and can be dropped again", async ({ lab, page }) => {
  const tricks = [
    "<img src=x onerror=alert(1)>",
    "[link](javascript:alert(1))",
    "$\\text{<img src=x>}$",
    `$${"{".repeat(9000)}x${"}".repeat(9000)}$`,
  ];
  await lab.open();
  await drop(lab, { ...FILES, "sag.md": FILES["sag.md"].replace("[0.125]", `${tricks.join(" ")} [0.135]`) });
  await expect(lab.control("lesson.slip").filter({ hasText: "says 0.135" })).toContainText("1.25");
  await expect(lab.control("lesson.slip").filter({ hasText: "leads nowhere" })).toBeVisible();
  await expect(text(lab).locator('img, a[href^="javascript"]')).toHaveCount(0);
  await lab.click("lesson.next");
  await drop(lab, { "sag.md": FILES["sag.md"].replace("## Refine", "## Refine it") });
  await expect(text(lab)).toContainText("Refine it");
  await drop(lab, { "sag.md": FILES["sag.md"].replace("::: hint", "::: clue") });
  await expect(text(lab)).toContainText(/Line \d+: “clue” is no kind of block/);
  await drop(lab, { "plain.md": "# Only words\n\n## One {#one}\n\nNo script." });
  await expect(text(lab)).toContainText("No script.");
  await lab.reload();
  await lab.click("lesson.index");
  await expect(lab.control("lesson.open-other")).toHaveText(["Only words", "A sagging string"]);
  await lab.click("lesson.forget");
  await expect(page.getByRole("button", { name: "Only words" })).toHaveCount(0);
});

test("a student's homework has their data and no solution, and is handed in as one file", async ({ lab, page }) => {
  await host(page, lab.url);
  await lab.open("?homework=sag.ex-row");
  await lab.shot("homework-start");
  await lab.type("homework.identifier", "AB 123");
  const handed = JSON.parse(readFileSync(join(root, "tests/fixtures/answers-v1.json"), "utf8"));
  const own = handed.exercises["sag.ex-row"];
  expect(await data(lab)).toEqual(own.data);
  await expect(lab.control("exercise.show-solution")).toHaveCount(0);
  for (const [index, entry] of own.answers.flat().entries())
    await lab.control("exercise.answer").nth(index).fill(entry);
  await lab.click("exercise.check");
  await lab.reload();
  await expect(page).toHaveURL(/homework=sag/);
  await expect(lab.control("homework.state")).toContainText("AB 123: 1 of 1");
  await lab.shot("homework");
  const [download] = await Promise.all([page.waitForEvent("download"), lab.click("homework.download")]);
  expect(JSON.parse(readFileSync(await download.path(), "utf8"))).toEqual(handed);

  await lab.click("homework.other-student");
  await lab.type("homework.identifier", "someone else");
  await expect(lab.control("exercise.answer").first()).toHaveValue("");
});

test("a lecturer chooses exercises, and the link opens them", async ({ lab, context }) => {
  await lab.open();
  await lab.click("lesson.index");
  await lab.click("homework.set");
  for (const index of [0, 12]) await lab.control("homework.exercise").nth(index).click();
  await lab.shot("homework-set");
  const student = new Lab(await context.newPage(), await lab.control("homework.link").inputValue());
  await student.open();
  await student.type("homework.identifier", "1");
  await expect(student.control("lesson.go")).toHaveCount(2);
});

test("the notes map the course, index its theorems, and print it whole with its figures", async ({ lab, page }) => {
  test.slow();
  const lessons = readdirSync(join(root, "www/lessons/scripts")).length;
  await lab.open("?notes=map");
  await expect(lab.control("notes.lesson")).toHaveCount(lessons);
  await lab.shot("notes-map");
  await lab.click("notes.theorems");
  await lab.control("notes.statement").first().waitFor();
  await lab.shot("notes-theorems");
  await lab.control("notes.statement").filter({ hasText: "Céa’s lemma" }).first().click();
  await expect(text(lab).locator(".theorem")).toContainText("Céa’s lemma");
  await expect(page).not.toHaveURL(/notes=/);

  await lab.click("notes.glossary");
  await expect(page.locator(".notes")).toContainText("Stiffness matrix");
  await page.setViewportSize({ width: 390, height: 800 });
  await lab.shot("notes-phone");
  expect(await page.evaluate(findClipping)).toEqual([]);
  await page.setViewportSize({ width: 1366, height: 768 });

  await lab.control("notes.course").click();
  await expect(page.locator("section.chapter")).toHaveCount(lessons, { timeout: 120_000 });
  await expect(lab.control("notes.print")).toBeEnabled({ timeout: 120_000 });
  const widths = await lab
    .control("notes.figure")
    .evaluateAll((all) => all.map((one) => one.querySelector("img")?.naturalWidth));
  expect(widths.filter((width) => width > 0).length).toBe(Math.max(widths.length, lessons));
  const path = process.env.SHOTS && join(process.env.SHOTS, "notes.pdf");
  const pdf = await page.pdf({ format: "A4", path });
  expect(pdf.toString("latin1").match(/\/Type\s*\/Page\b/g).length).toBeGreaterThan(3 * lessons);
});

test("six nodes are dragged onto a conic, and a hanging node is tied", async ({ lab, page }) => {
  await lab.open();
  await lab.ask("unisolvence");
  const node = await lab.control("unisolvence.node").nth(3).boundingBox();
  await page.mouse.move(node.x + node.width / 2, node.y + node.height / 2);
  await page.mouse.down();
  await page.mouse.move(node.x + node.width / 2, node.y + 30, { steps: 3 });
  await page.mouse.up();
  await lab.settled();
  await lab.shot("unisolvence");
  expect(await lab.number("unisolvence.determinant")).not.toBe(0);
  await lab.click("unisolvence.onto-conic");
  expect(await lab.number("unisolvence.determinant")).toBe(0);

  await lab.ask("hanging");
  expect(await lab.number("hanging.gap")).toBe(-0.25);
  await lab.shot("hanging");
  await lab.click("hanging.tied");
  expect(await lab.number("hanging.gap")).toBe(0);
  for (const question of ["constants", "consistency", "conformity", "scaling"]) {
    await lab.ask(question);
    await lab.shot(question);
  }
  expect(await lab.number("scaling.determinant")).toBeGreaterThan(0);
  await lab.click("lab.line");
  await lab.ask("sobolev");
  await lab.click("sobolev.step");
  await lab.shot("sobolev");
  expect((await lab.table("sobolev.table")).at(-1).at(-1)).toBe(-0.5);
});
