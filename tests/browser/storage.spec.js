// Stored work stays: through reloads, Back, other tabs, lessons and large meshes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Lab, expect, expectNear, meshFile, test } from "./lab.js";
import { root } from "./server.js";

const source = (lab) => expect(lab.control("symbol.f"));

async function newTab(lab, query) {
  const tab = new Lab(await lab.page.context().newPage(), lab.url);
  await tab.open(query);
  return tab;
}

/** How many records each store of the database holds. */
const records = (lab) =>
  lab.page.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open("galerkin-lab"));
    const count = (store) => result(database.transaction(store).objectStore(store).count());
    return { works: await count("works"), meshes: await count("meshes") };
  });

test("the work and the progress of version 1 open whole, and move to the database", async ({ lab, page }) => {
  const stored = JSON.parse(readFileSync(join(root, "tests/fixtures/storage-v1.json"), "utf8"));
  await lab.open();
  await page.evaluate((stored) => Object.assign(localStorage, stored), stored);
  const tab = await newTab(lab);
  await source(tab).toHaveValue("53 + sin(");
  expect(await tab.page.evaluate(() => Object.keys(localStorage))).toEqual(["galerkin-lab.lesson.membranes"]);

  for (const [index, json] of Object.values(stored).slice(0, 3).reverse().entries()) {
    await tab.control("gallery.title").click();
    await tab.control("keep.open-work").nth(index).click();
    expect(await tab.scene()).toEqual(JSON.parse(json));
  }
  expect(await tab.cards()).toHaveLength(3);
  await tab.open("?lesson=membranes");
  await expect(tab.page.locator(".lesson-text")).toHaveAttribute("data-step", "bumps");
});

test("a duplicate of a tab has work of its own, and the page asks for its storage to last", async ({ lab, page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => (window.hasAsked = true)));
  await lab.open();
  await lab.type("symbol.f", "41");
  await lab.saved();
  expect(await page.evaluate(() => window.hasAsked)).toBe(true);
  await lab.reload();
  // A window that the page opens gets a copy of its session storage, as a duplicate does.
  const [popup] = await Promise.all([page.waitForEvent("popup"), page.evaluate(() => void window.open(location.href))]);
  const copy = new Lab(popup, lab.url);
  await source(copy).toHaveValue("41");
  await copy.type("symbol.f", "42");
  expect(await copy.cards()).toEqual(["Plane: f = 42", "Plane: f = 41"]);
  await lab.type("symbol.f", "425");
  expect(await lab.cards()).toEqual(["Plane: f = 425", "Plane: f = 42"]);
});

test("an edit made just before the tab closes is kept", async ({ lab }) => {
  await lab.open();
  const tab = await newTab(lab);
  await tab.control("symbol.f").fill("61");
  await tab.control("symbol.f").fill("62");
  await tab.page.goto("about:blank");
  await tab.page.close();
  expect(await (await newTab(lab)).cards()).toEqual(["Plane: f = 62"]);
});

test("progress in one tab is not undone by an older one", async ({ lab }) => {
  await lab.open("?lesson=membranes");
  await lab.control("lesson.next").waitFor();
  const tab = await newTab(lab, "?lesson=membranes");
  await tab.control("lesson.next").waitFor();
  for (let step = 0; step < 8; step++) {
    await tab.control("lesson.go").nth(step).click();
    if (await tab.control("lesson.option").count()) await tab.click("lesson.option");
    if (await tab.control("lesson.goal").count()) {
      await tab.type("symbol.u", "(r^2 - 1)/4");
      await expect(tab.control("lesson.success")).toBeVisible();
    }
  }
  await lab.click("lesson.next");
  await lab.click("lesson.index");
  await expect(lab.page.locator('[data-lesson="membranes"] .state')).toHaveText("73% done");
});

test("each lab keeps its scene through a reload, and one problem is one card", async ({ lab }) => {
  await lab.open();
  const labs = ["plane", "line", "residuals", "mixed"];
  for (const round of [1, 2]) {
    for (const [index, name] of labs.entries()) {
      await lab.click(`lab.${name}`);
      if (round === 2) await source(lab).toHaveValue(`1${index}`);
      await lab.type("symbol.f", `${round}${index}`);
    }
    await lab.reload();
  }
  expect(await lab.cards()).toEqual(["Mixed: f = 23", "Residuals: f = 22", "Line: f = 21", "Plane: f = 20"]);
});

test("Back returns from an example, and New leaves my work alone", async ({ lab, page }) => {
  await lab.open();
  await lab.type("symbol.f", "41");
  await lab.control("gallery.title").click();
  await page.locator('[data-example="disc"]').click();
  await source(lab).not.toHaveValue("41");
  const example = await lab.scene();
  await page.goBack();
  await source(lab).toHaveValue("41");
  await page.goForward();
  await source(lab).not.toHaveValue("41");
  expect(await lab.scene()).toEqual(example);

  await lab.click("page.new");
  expectNear(await lab.valueAt([0.5, 0.5]), 0.0737, 0.01);
  await lab.type("symbol.f", "415");
  expect(await lab.cards()).toEqual(["Plane: f = 415", "Plane: f = 41"]);
});

test("a lesson keeps my edit through a reload and a link, and gives my scene back", async ({ lab, page, browser }) => {
  await lab.open();
  await lab.type("symbol.f", "41");
  await lab.click("lesson.index");
  await page.locator('[data-lesson="membranes"]').click();
  await lab.control("lesson.go").nth(3).click();
  await lab.type("symbol.f", "42");
  await lab.reload();
  await expect(page.locator(".lesson-text")).toHaveAttribute("data-step", "disc");
  await source(lab).toHaveValue("42");
  await lab.click("lesson.next");
  await lab.click("lesson.back");
  await source(lab).toHaveValue("42");

  const other = new Lab(await browser.newPage(), page.url());
  await other.open();
  await expect(other.page.locator(".lesson-text")).toHaveAttribute("data-step", "disc");
  await source(other).toHaveValue("42");
  await other.page.close();

  await lab.click("lesson.close");
  await source(lab).toHaveValue("41");
  await page.goBack();
  await expect(page.locator(".lesson-text")).toHaveAttribute("data-step", "disc");
  await source(lab).toHaveValue("42");
  await page.goBack();
  await expect(page.locator(".lesson")).toHaveCount(0);
  await source(lab).toHaveValue("41");
});

test("a large mesh is stored once and at once, and Undo does not copy it", async ({ lab, page }) => {
  await page.addInitScript(() => {
    for (const name of ["instantiate", "instantiateStreaming"]) {
      const real = WebAssembly[name];
      WebAssembly[name] = async (...parts) => {
        const made = await real(...parts);
        window.memory = (made.instance ?? made).exports.memory;
        return made;
      };
    }
  });
  await lab.open();
  await lab.openFile("large.msh", meshFile(110));
  await lab.saved();
  const tab = await newTab(lab);
  await expect(tab.control("status.triangles")).toHaveText("24,200 triangles");
  await tab.page.close();

  const megabytes = (edits) =>
    page.evaluate((edits) => {
      for (let edit = 0; edit < edits; edit++) {
        document.querySelector(`[data-control="element.${edit % 2 ? "p1" : "cr"}"]`).click();
      }
      return window.memory.buffer.byteLength / 1e6;
    }, edits);
  // Sixty copies of this mesh would take 29 MB.
  const before = await megabytes(4);
  expect((await megabytes(60)) - before).toBeLessThan(10);
  for (let times = 0; times < 5; times++) {
    for (const name of ["line", "plane"]) await lab.control(`lab.${name}`).click();
    await lab.control("symbol.f").fill(`7${times}`);
  }
  await lab.reload();
  await source(lab).toHaveValue("74");
  await expect(lab.control("status.triangles")).toHaveText("24,200 triangles");
  await lab.saved();
  expect(await records(lab)).toEqual({ works: 1, meshes: 1 });

  await lab.control("gallery.title").click();
  await lab.control("keep.forget").click();
  await expect.poll(() => records(lab)).toEqual({ works: 0, meshes: 0 });
  await lab.control("keep.restore").click();
  await expect.poll(() => records(lab)).toEqual({ works: 1, meshes: 1 });
});

test("a pasted outline is stored at once", async ({ lab }) => {
  await lab.open();
  await lab.click("files.title");
  await lab.control("files.paste").fill("0 0\n3 0\n0 4");
  await lab.control("files.read-pasted").click();
  await lab.page.locator("dialog").waitFor({ state: "detached" });
  await lab.saved();
  expect((await (await newTab(lab)).scene()).domain.outer.polygon).toHaveLength(3);
});

test("a double click on a bin deletes one work, which can be restored", async ({ lab }) => {
  await lab.open();
  for (const f of ["1 + x", "2", "3"]) {
    await lab.click("page.new");
    await lab.type("symbol.f", f);
  }
  await lab.saved();
  await lab.control("gallery.title").click();
  await lab.control("keep.forget").first().dblclick();
  await expect(lab.control("keep.open-work")).toHaveText([/f = 2/, /f = 1/]);
  await lab.shot("deleted-work");
  await lab.control("keep.restore").click();
  await expect(lab.control("keep.open-work")).toHaveCount(3);
  await lab.control("keep.forget").nth(1).dblclick();
  await lab.reload();
  expect(await lab.cards()).toEqual(["Plane: f = 3", "Plane: f = 1 + x"]);
});

test("full storage is reported while it lasts, and costs no earlier work", async ({ lab, page }) => {
  await lab.open("?example=membrane");
  await lab.type("symbol.f", "3");
  await lab.saved();
  await page.evaluate(() => {
    window.put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("Full", "QuotaExceededError");
    };
  });
  await lab.type("symbol.f", "2");
  await expect(lab.control("page.notice")).toContainText("storage is full");
  expectNear(await lab.valueAt([0.5, 0.5]), -2 * 0.0735267, 1e-3);
  expect(await records(lab)).toEqual({ works: 1, meshes: 0 });
  await page.evaluate(() => void (IDBObjectStore.prototype.put = window.put));
  await lab.type("symbol.f", "4");
  await expect(lab.control("page.notice")).toHaveCount(0);
  expect(await lab.cards()).toEqual(["Plane: f = 4"]);
});

test("without a database, work still outlasts the tab", async ({ lab, context }) => {
  await context.addInitScript(() => Object.defineProperty(window, "indexedDB", { value: undefined }));
  await lab.open();
  await lab.type("symbol.f", "41");
  await expect(lab.control("page.notice")).toContainText("blocked");
  await lab.page.goto("about:blank");
  await source(await newTab(lab)).toHaveValue("41");
});
