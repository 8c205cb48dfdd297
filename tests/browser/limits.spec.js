// The page at its limits: long lists, a tab that died, and the memory that its workers share.
import { Lab, SQUARE, expect, expectNear, test } from "./lab.js";

const plane = { lab: "plane", domain: SQUARE, mesh: { grid: [20, 20] } };
const convection = { ...plane, equation: { b: ["1", "0"], f: "auto" }, exact: "sin(pi x) sin(pi y)" };

test("100,000 conditions are refused, and the page goes on working, also after a reload", async ({ lab, page }) => {
  const boundary = Array.from({ length: 100_000 }, () => ({ on: "outer.1", neumann: "0" }));
  await lab.openScene({ ...plane, boundary });
  await lab.reload();
  await expect(page.getByRole("alert").first()).toContainText("100,000 entries");
  await lab.click("boundary.remove");
  expectNear(await lab.valueAt([0.5, 0.5]), 0.0737, 0.01);
});

test("a scene that was being solved when its tab died waits to be asked for", async ({ lab, page }) => {
  // This tab's workers never answer, and it is given no notice of its end.
  await page.addInitScript(() => {
    Worker.prototype.postMessage = () => {};
    addEventListener("pagehide", (event) => event.stopImmediatePropagation());
  });
  await page.goto(`${lab.url}?example=membrane.80000`);
  await page.waitForFunction(() => localStorage.getItem("galerkin-lab.unfinished"));
  const tab = new Lab(await page.context().newPage(), lab.url);
  await page.close();

  await tab.open("?example=membrane.80000");
  await tab.reload();
  await expect(tab.page.getByRole("alert").first()).toContainText("has not been started again");
  await tab.click("work.retry");
  expect(await tab.number("status.triangles")).toBe(80_000);
  await tab.reload();
  await expect(tab.page.getByRole("alert")).toHaveCount(0);
});

test("a job that is short of memory waits, and then runs alone", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message[2]?.can_wait) window.wasStarved = Boolean((message[2].bytes = 1));
      post.call(this, message);
    };
  });
  await lab.openScene(convection);
  expect(await page.evaluate(() => window.wasStarved)).toBe(true);
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect((await lab.table("errors.orders")).length).toBeGreaterThan(1);
});

test("the errors are left out, with the reason, if the picture takes all the memory", async ({ lab, page }) => {
  await page.addInitScript(() => {
    const data = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data").get;
    Object.defineProperty(MessageEvent.prototype, "data", {
      get() {
        const reply = data.call(this);
        return Array.isArray(reply) ? reply.with(3, 1.9e9) : reply;
      },
    });
  });
  await lab.openScene(convection);
  await expect(page.getByRole("alert")).toContainText("the picture takes all the memory");
  expectNear(await lab.valueAt([0.5, 0.5]), 1, 0.01);
});

test("on a phone, a warning is announced under the picture, and goes with its cause", async ({ lab, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  await lab.openScene({ ...plane, equation: { f: "exp(-1e6((x - 0.53)^2 + (y - 0.47)^2))" } });
  const pointer = page.locator('[data-control="hint.see-warning"]');
  await expect(pointer).toBeInViewport();
  await lab.shot("phone-warning");
  await pointer.click();
  await expect(page.locator('[data-warning="unresolved-data"]')).toBeInViewport();
  await lab.type("symbol.f", "1");
  await expect(pointer).toHaveCount(0);
});
