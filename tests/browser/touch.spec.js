// A finger on a phone, a mouse that slips, and a lab inside a course page.
import { Lab, SQUARE, expect, expectNear, test } from "./lab.js";

const square = { lab: "plane", domain: SQUARE, equation: { f: "1" }, mesh: { size: 0.1 } };

/** Moves each finger from its first pixel to its second, after resting for `hold` ms. */
async function touch(lab, fingers, hold = 0) {
  const devtools = await lab.page.context().newCDPSession(lab.page);
  const at = (share) =>
    fingers.map(([from, to], id) => ({
      id,
      x: from[0] + share * (to[0] - from[0]),
      y: from[1] + share * (to[1] - from[1]),
    }));
  const send = (type, touchPoints) => devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const starts = fingers.map((_, index) => send("touchStart", at(0).slice(0, index + 1)));
  if (hold) await lab.page.waitForTimeout(hold);
  // Sent without waiting, or a busy machine would turn a swipe into a hold.
  await Promise.all([...starts, send("touchMove", at(0.3))]);
  for (const share of [0.5, 0.75, 1, 1]) await send("touchMove", at(share));
  await lab.page.waitForTimeout(150);
  await send("touchEnd", []);
  await lab.settled();
}
const by = (from, [x, y]) => [from, [from[0] + x, from[1] + y]];

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });
  const tap = async (lab, point, [right, down] = [0, 0]) => {
    const [x, y] = await lab.pixel(point);
    await lab.page.touchscreen.tap(x + right, y + down);
    await lab.settled();
  };

  test("a swipe scrolls the page and changes nothing, under every question and in 3D", async ({ lab, page }) => {
    test.slow();
    await lab.openScene(square);
    await lab.shot("phone");
    const questions = await page.locator(".questions > .menu option").evaluateAll((all) => all.map((one) => one.value));
    for (const question of [...questions, "3D"]) {
      await (question === "3D" ? lab.click("shown.surface") : lab.ask(question));
      const before = await lab.scene();
      for (const point of question === "errors"
        ? [
            [0.3, 0],
            [1, 0.3],
            [0.3, 0.2],
          ]
        : [[0.25, 0]]) {
        await page.evaluate(() => scrollTo(0, 0));
        await touch(lab, [by(await lab.pixel(point), [10, -140])]);
        expect.soft(await page.evaluate(() => scrollY), question).toBeGreaterThan(50);
      }
      expect.soft(await lab.scene(), question).toEqual(before);
    }
  });

  test("nor does a swipe from a slider or a chart's handle, which still moves sideways", async ({ lab, page }) => {
    await lab.open("?example=bar");
    const at = async (selector, share) => {
      await page.evaluate(() => scrollTo(0, 100));
      const box = await page.locator(selector).first().boundingBox();
      return [box.x + share * box.width, box.y + box.height / 2];
    };
    await touch(lab, [by(await at(".handle", 0.5), [8, -100])]);
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(150);
    await expect(lab.control("page.undo")).toBeDisabled();
    await touch(lab, [by(await at(".handle", 0.5), [-40, 3])]);
    await expect(lab.control("page.undo")).toBeEnabled();
    await lab.open("?example=membrane");
    await touch(lab, [by(await at("[type=range]", 0.1), [0, -100])]);
    await expect(lab.control("status.triangles")).toHaveText("800 triangles");
    await touch(lab, [by(await at("[type=range]", 0.6), [-90, 0])]);
    await expect(lab.control("status.triangles")).not.toHaveText("800 triangles");
  });

  test("two pictures stand one above the other", async ({ lab }) => {
    await lab.open("?example=non-elliptic");
    expect((await lab.pixel([1, 0]))[0] - (await lab.pixel([-1, 0]))[0]).toBeGreaterThan(190);
  });

  test("a finger drags a corner, holds a side to bend it, and turns the surface sideways", async ({ lab, page }) => {
    await lab.openScene(square);
    await touch(lab, [[await lab.pixel([1, 0]), await lab.pixel([0.9, 0.3])]]);
    await touch(lab, [[await lab.pixel([0.5, 1]), await lab.pixel([0.5, 0.7])]], 900);
    const polygon = (await lab.scene()).domain.outer.polygon.map((point) => point.map((x) => +x.toFixed(1)));
    expect(polygon.join(" ")).toBe("0,0 0.9,0.3 1,1 0.5,0.7 0,1");
    expect(await page.evaluate(() => scrollY)).toBe(0);
    await lab.shot("phone-vertex");
    await lab.click("shown.surface");
    await touch(lab, [by(await lab.pixel([0.3, 0.5]), [120, 5])]);
    expect((await lab.scene()).view.surface.azimuth).toBeLessThan(-55);
  });

  test("what a tap asks for appears on screen", async ({ lab, page }) => {
    await lab.open("?example=membrane");
    await tap(lab, [0.5, 0.5]);
    await expect(lab.control("shown.readout")).toBeInViewport({ ratio: 1 });
    expectNear(await lab.number("shown.readout"), -0.0735, 0.01);
    await lab.shot("phone-value");
    await lab.control("shown.solution").tap();
    await lab.shot("phone-fields");
    await lab.control("shown.error").tap();
    await expect(lab.control("shown.source")).toBeHidden();
    await tap(lab, [0.5, 0]);
    await expect(lab.control("boundary.editor")).toBeInViewport({ ratio: 1 });

    await lab.open("?example=hat");
    await lab.shot("phone-inspector");
    await lab.control("hint.see-answer").tap();
    await expect(lab.control("inspect.node.graph")).toBeInViewport();

    await lab.open("?lesson=membranes");
    await page.locator('[data-point="meshing.cells"]').tap();
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(200);
    await page.waitForTimeout(700);
    await lab.control("lesson.next").tap();
    await lab.settled();
    const [picture, lesson] = await Promise.all(
      [".surface", ".lesson"].map((part) => page.locator(part).boundingBox()),
    );
    expect(picture.y).toBeGreaterThan(0);
    expect(picture.y + picture.height).toBeLessThan(lesson.y + 1);
    await lab.shot("phone-lesson");
  });

  test("a pinch leaves no mark of the tool, and a tap beside the last vertex adds one", async ({ lab }) => {
    await lab.openScene(square);
    await lab.control("tool.hole").tap();
    await lab.shot("phone-hole");
    await touch(lab, [by(await lab.pixel([0.3, 0.3]), [-20, 20]), by(await lab.pixel([0.7, 0.7]), [20, -20])]);
    await expect(lab.control("page.undo")).toBeDisabled();
    await touch(lab, [[await lab.pixel([0.6, 0.6]), await lab.pixel([0.6, 0.75])]]);
    const { center, radius } = (await lab.scene()).domain.holes[0].circle;
    expect([...center, radius].map((x) => +x.toFixed(2))).toEqual([0.6, 0.6, 0.15]);

    await lab.control("tool.fit").tap();
    await lab.control("tool.polygon").tap();
    for (const point of [
      [0.1, 0.1],
      [0.9, 0.1],
      [0.9, 0.9],
    ])
      await tap(lab, point);
    await tap(lab, [0.9, 0.9], [-15, 0]);
    await expect(lab.control("tool.close")).toBeVisible();
    await tap(lab, [0.1, 0.1], [5, 5]);
    expect((await lab.scene()).domain.outer.polygon).toHaveLength(4);
  });
});

test("a click that slips is still a click", async ({ lab, page }) => {
  await lab.openScene(square);
  const slip = async (point) => {
    const [x, y] = await lab.pixel(point);
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 4, y + 5, { steps: 2 });
    await page.mouse.up();
    await lab.settled();
  };
  await slip([1, 1]);
  await slip([0.5, 0]);
  await expect(lab.control("boundary.editor")).toBeInViewport();
  await lab.click("tool.rectangle");
  await slip([0.5, 0.5]);
  expect((await lab.scene()).domain).toEqual(SQUARE);
});

test.describe("in a course page", () => {
  test.use({ serviceWorkers: "allow" });

  test("the lab leaves it the wheel and the focus, stores nothing, and can be reset", async ({ page, site }) => {
    const body = `<input autofocus><div style="height: 1500px"></div>
      <iframe src="${site}?embed=1&lesson=membranes" width="1100" height="560"></iframe><div style="height: 1500px"></div>`;
    await page.route(`${site}course.html`, (route) => route.fulfill({ body, contentType: "text/html" }));
    await page.goto(`${site}course.html`);
    const lab = new Lab(page.frames()[1], site);
    await lab.page.locator(".lesson-text[data-step]").waitFor();
    await page.waitForTimeout(1500);
    expect(await page.evaluate(() => [scrollY, document.activeElement.tagName])).toEqual([0, "INPUT"]);

    await page.evaluate(() => scrollTo(0, 1400));
    const camera = () => lab.control("shown.picture").getAttribute("data-camera");
    await lab.settled();
    const fitted = await camera();
    await page.mouse.move(...(await lab.pixel([0.5, 0.5])));
    await page.mouse.wheel(0, 60);
    await expect.poll(() => page.evaluate(() => scrollY)).toBe(1460);
    expect(await camera()).toBe(fitted);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -200);
    await page.keyboard.up("Control");
    await expect.poll(camera).not.toBe(fitted);

    await expect(lab.control("page.undo")).toBeDisabled();
    await lab.type("symbol.f", "7");
    await lab.click("lesson.next");
    await lab.click("lesson.option");
    await lab.click("page.reset");
    await expect(lab.control("symbol.f")).toHaveValue("1");
    await expect.poll(camera).toBe(fitted);
    await page.waitForTimeout(1500);
    const stored = await page.evaluate(async () => [
      Object.keys({ ...localStorage, ...sessionStorage }),
      await indexedDB.databases(),
      await caches.keys(),
      await navigator.serviceWorker.getRegistrations(),
    ]);
    expect(stored.flat()).toEqual([]);
  });
});
