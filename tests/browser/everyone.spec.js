// The keyboard alone, axe-core's rules, and reduced motion.
import axe from "axe-core";
import { expect, expectNear, test } from "./lab.js";

test("a domain is drawn and reshaped from the keyboard", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  const press = async (key, times = 1) => {
    for (let count = 0; count < times; count++) await page.keyboard.press(key);
  };
  const tabTo = async (key) => {
    for (let tabs = 0; !(await lab.control(key).evaluate((control) => control === document.activeElement)); tabs++) {
      expect(tabs).toBeLessThan(150);
      await press("Tab");
    }
  };
  await tabTo("tool.polygon");
  await press("Enter");
  await tabTo("shown.picture");
  await press("Enter");
  for (const arrow of ["ArrowLeft", "ArrowDown", "ArrowRight", "ArrowUp"]) {
    await press(arrow, 8);
    await press("Enter");
  }
  await lab.settled();
  const coordinate = (name) => lab.control("outline.selected").locator(`[data-control="symbol.${name}"]`).inputValue();
  await press("n", 2);
  expect([await coordinate("x"), await coordinate("y")]).toEqual(["0.1", "0.5"]);
  await press("Escape");
  await press("ArrowLeft", 4);
  await press("ArrowDown", 4);
  await lab.settled();
  expectNear(await lab.number("status.value"), -0.16 * 0.0736, 0.05);
  await lab.shot("keyboard");

  await press("n", 2);
  await press("ArrowUp", 2);
  expect(await coordinate("y")).toBe("0.6");
  await press("Delete");
  await lab.click("outline.title");
  await expect(page.locator(".fold .vertex")).toHaveCount(3);
});

async function expectAccessible(page, where) {
  // Loading axe once a page, and leaving out the details of what passes, makes each check several times quicker.
  if (await page.evaluate("!window.axe")) await page.evaluate(axe.source);
  const violations = await page.evaluate(
    async () => (await window.axe.run({ resultTypes: ["violations"] })).violations,
  );
  const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  const found = grave.map(({ id, nodes }) => `${where}: ${id} at ${nodes.map((node) => node.html.slice(0, 160))}`);
  expect.soft(found).toEqual([]);
}

for (const colorScheme of ["light", "dark"]) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme, reducedMotion: "reduce" });

    for (const name of ["plane", "line", "residuals", "mixed"]) {
      test(`axe-core finds nothing grave in the ${name} lab`, async ({ lab, page }) => {
        await lab.open();
        await lab.click(`lab.${name}`);
        await lab.shot(`${name}-${colorScheme}`);
        for (const fold of await page.locator(".fold-title").all()) {
          if ((await fold.getAttribute("aria-expanded")) === "false") await fold.click();
        }
        await lab.settled();
        await expectAccessible(page, name);
        // Colours are all that the themes differ in, and the first screen has them all.
        const options = colorScheme === "light" ? await lab.control("page.question").locator("option").all() : [];
        for (const question of await Promise.all(options.slice(1).map((option) => option.getAttribute("value")))) {
          await lab.ask(question);
          await expectAccessible(page, question);
        }
      });
    }

    test("nor in the dialogs, and nothing moves", async ({ lab, page }) => {
      await lab.open();
      for (const dialog of ["gallery.title", "files.title", "share.title"]) {
        await lab.click(dialog);
        await expectAccessible(page, dialog);
        await page.keyboard.press("Escape");
        await expect(lab.control(dialog)).toBeFocused();
      }
      await lab.control("equation.operator").click();
      expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
    });
  });
}

test("the header's buttons neither overlap nor leave the screen, at any width", async ({ lab, page }) => {
  for (const language of ["en", "it"]) {
    await lab.open(`?lang=${language}`);
    for (const width of [360, 620, 900, 1010, 1024, 1150, 1200]) {
      await page.setViewportSize({ width, height: 768 });
      const boxes = await page
        .locator("header.top button:visible")
        .evaluateAll((all) => all.map((button) => button.getBoundingClientRect().toJSON()));
      const meet = (a, b) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
      expect(
        boxes.filter((a, i) => a.right > width || boxes.slice(i + 1).some((b) => meet(a, b))),
        `${language} ${width}`,
      ).toEqual([]);
    }
  }
});

test("on a phone, See it fail brings the failure into view", async ({ lab, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await lab.open();
  await lab.click("ellipticity.show-failure");
  await expect(lab.control("shown.picture")).toBeInViewport();
});
