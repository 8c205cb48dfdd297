// Nothing is cut short: every example, question, lesson step, slide and dialog, at four widths, in both languages, and
// in and out of presenter mode. A run takes two of those four settings for each, in turn, and for a lesson's step one
// setting at two widths. EVERY_SETTING=1 takes all.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { findClipping, unfoldLesson, watchCanvases } from "./clipping.js";
import { expect, test } from "./lab.js";
import { root } from "./server.js";

const SCREENS = [
  [390, 800],
  [1024, 768],
  [1366, 768],
  [1920, 1080],
];
const SETTINGS = [
  ["english", false],
  ["italian", true],
  ["italian", false],
  ["english", true],
];

test.beforeEach(async ({ page }) => {
  test.slow();
  await page.addInitScript(watchCanvases);
  await page.addInitScript(() => {
    // A window on the full screen cannot be resized, and the field's pixels are slow to draw and hold no text.
    Object.defineProperty(document, "fullscreenEnabled", { value: false });
    WebGL2RenderingContext.prototype.drawArrays = () => {};
  });
});

const press = (lab, key) => lab.control(key).first().dispatchEvent("click");

/** Two of four things, which `turn` chooses. */
const half = (all, turn) => all.slice(2 * (turn % 2)).slice(0, 2);

async function checkEverywhere(lab, where, turn, prepare = () => {}, isBrief = false) {
  const { page } = lab;
  const faults = new Map();
  const usual = isBrief ? [[SETTINGS[(turn >> 1) % 4]], half(SCREENS, turn)] : [half(SETTINGS, turn), SCREENS];
  const [settings, screens] = process.env.EVERY_SETTING ? [SETTINGS, SCREENS] : usual;
  for (const [language, presenting] of settings) {
    await press(lab, `page.${language}`);
    await page.locator(`.lesson-text:not([lang=${language.slice(0, 2)}])`).waitFor({ state: "detached" });
    for (const [width, height] of screens) {
      await page.setViewportSize({ width, height });
      // The mode chooses its columns as it starts.
      await page.evaluate((presenting) => {
        const mode = document.querySelector('[data-control="presenter.mode"]');
        if (mode.ariaPressed === "true") mode.click();
        if (presenting) mode.click();
      }, presenting);
      await prepare();
      await lab.settled();
      const found = await page.evaluate(findClipping);
      const setting = `${width}-${language.slice(0, 2)}${presenting ? "-presenter" : ""}`;
      if (found.length) await lab.shot(`clipped-${where}-${setting}`);
      for (const fault of found) faults.set(fault, [...(faults.get(fault) ?? []), setting]);
    }
  }
  expect.soft([...faults].map(([fault, settings]) => `${where}: ${fault} at ${settings}`)).toEqual([]);
}

async function openExample(lab, id) {
  await lab.page.evaluate((id) => {
    history.pushState(null, "", `${location.pathname}?example=${id}`);
    dispatchEvent(new PopStateEvent("popstate"));
  }, id);
}

for (const folder of readdirSync(join(root, "www/examples"))) {
  const ids = readdirSync(join(root, "www/examples", folder)).map((file) => file.replace(/^\d+-|\.json$/g, ""));
  test(`the examples in ${folder}`, async ({ lab }) => {
    await lab.open();
    for (const [turn, id] of ids.entries()) {
      await openExample(lab, id);
      await checkEverywhere(lab, id, turn);
    }
  });
}

for (const name of ["plane", "line", "residuals", "mixed"]) {
  test(`the questions of the ${name} lab`, async ({ lab }) => {
    await lab.open();
    await lab.click(`lab.${name}`);
    const questions = await lab
      .control("page.question")
      .locator("option")
      .evaluateAll((all) => all.map((one) => one.value));
    for (const [turn, question] of questions.entries()) {
      await lab.control("page.question").selectOption(question, { force: true });
      await checkEverywhere(lab, `${name}-${question}`, turn);
    }
  });
}

for (const name of readdirSync(join(root, "www/lessons/scripts")).map((file) => file.replace(".json", ""))) {
  test(`the steps of ${name}`, async ({ lab, page }) => {
    const unfold = () => page.evaluate(unfoldLesson);
    await lab.open(`?lesson=${name}`);
    await lab.control("lesson.go").first().waitFor();
    for (let step = 0; step < (await lab.control("lesson.go").count()); step++) {
      await lab.control("lesson.go").nth(step).dispatchEvent("click");
      await page.evaluate(() => document.querySelector('[data-control="lesson.option"]')?.click());
      await checkEverywhere(lab, `${name}-${step + 1}`, step + name.length, unfold, true);
    }
  });
}

test("the tools, the folds, the 3D view, the slides and the dialogs", async ({ lab, page }) => {
  await lab.open();
  await page.locator('.fold-title[aria-expanded="false"]').evaluateAll((all) => all.forEach((fold) => fold.click()));
  for (const [turn, keys] of [["tool.hole"], ["tool.hole", "tool.polygon-hole"], ["tool.rectangle"]].entries()) {
    // A change of mode puts the tool down.
    await checkEverywhere(lab, keys.at(-1), turn + 1, async () => {
      for (const key of keys) await press(lab, key);
      await expect(lab.control("hint.words")).toBeVisible();
    });
  }
  await press(lab, "shown.surface");
  await checkEverywhere(lab, "shown.surface", 0);
  await lab.open("?lecture=worked-examples&slide=9");
  await checkEverywhere(lab, "slide-9", 0);
  await lab.open("?lecture=worked-examples&slide=15");
  await checkEverywhere(lab, "slide-15", 0);
  await lab.open("?lecture=worked-examples");
  for (const key of ["slides.edit", "gallery.title", "lesson.index", "files.title", "share.title"]) {
    await press(lab, key);
    await page.locator("dialog[open]").waitFor();
    await checkEverywhere(lab, key, 0);
    await page.keyboard.press("Escape");
  }
});

for (const query of [
  "",
  "&example=non-elliptic",
  "&example=bar",
  "&example=hat",
  "&lesson=membranes",
  "&lecture=worked-examples",
]) {
  test(`an embedded lab at 700 × 500${query}`, async ({ lab, page }) => {
    await page.setViewportSize({ width: 700, height: 500 });
    await lab.open(`?embed=1&lang=it${query}`);
    await lab.shot(`embedded${query}`);
    expect(await page.evaluate(findClipping)).toEqual([]);
    const [picture, status] = await Promise.all(
      [".picture", ".status"].map((part) => page.locator(part).boundingBox()),
    );
    expect(picture.y + picture.height).toBeLessThan(status.y + 1);
    expect(status.y + status.height).toBeLessThanOrEqual(500);
    expect(picture.height).toBeGreaterThan(200);
  });
}
