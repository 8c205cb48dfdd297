// An export is what is on screen.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { SQUARE, expect, expectNear, link, test } from "./lab.js";
import { root } from "./server.js";

const PLATE = join(root, "www/examples/0-start/10-plate.json");
const STALE = "Out of date";
const ESTIMATED = "The errors are estimates";

async function download(lab, button) {
  const [file] = await Promise.all([lab.page.waitForEvent("download"), button.click()]);
  return readFileSync(await file.path());
}

/** The file that a button of the Files dialog gives. */
async function exported(lab, key) {
  await lab.click("files.title");
  const file = await download(lab, lab.control(key));
  await lab.page.keyboard.press("Escape");
  return file;
}

/** The file that a button of a chart's or a table's own menu gives. */
async function fromMenu(lab, figure, format) {
  const button = figure.locator(`[data-control="takeaway.${format}"]`);
  if (!(await button.count())) await figure.locator('[data-control="takeaway.title"]').click();
  return download(lab, button);
}

const words = (svg) =>
  String(svg)
    .replace(/<\/text>/g, " ")
    .replace(/<[^>]*>|\n/g, "");
const rows = (csv, separator = ",") =>
  String(csv)
    .trim()
    .split("\r\n")
    .map((line) => line.replace(/".*?"/g, "text").split(separator));
const questions = (lab) => lab.control("page.question").evaluate((menu) => [...menu.options].map(({ value }) => value));

/** A file as the browser draws it, with `width` pixels across. */
async function drawn(lab, file, type, width) {
  const png = await lab.page.evaluate(
    async ([address, width]) => {
      const image = Object.assign(new Image(), { src: address });
      await image.decode();
      const height = Math.round((image.height * (width ?? image.width)) / image.width);
      const canvas = Object.assign(document.createElement("canvas"), { width: width ?? image.width, height });
      const context = Object.assign(canvas.getContext("2d"), { imageSmoothingQuality: "high" });
      context.drawImage(image, 0, 0, canvas.width, height);
      return canvas.toDataURL().split(",")[1];
    },
    [`data:${type};base64,${file.toString("base64")}`, width],
  );
  return PNG.sync.read(Buffer.from(png, "base64"));
}

/** The share of a screenshot's small squares whose mean colour is another in the image. */
function difference(screen, image) {
  const SIDE = 8;
  let [count, differing] = [0, 0];
  for (let top = 0; top + SIDE <= screen.height; top += SIDE) {
    for (let left = 0; left + SIDE <= screen.width; left += SIDE) {
      const sums = [0, 0, 0];
      for (let y = top; y < top + SIDE; y++) {
        for (let x = 4 * left; x < 4 * (left + SIDE); x++) {
          if (x % 4 < 3) sums[x % 4] += screen.data[4 * y * screen.width + x] - image.data[4 * y * image.width + x];
        }
      }
      count += 1;
      differing += sums.every((sum) => Math.abs(sum) < 24 * SIDE ** 2) ? 0 : 1;
    }
  }
  return differing / count;
}

/** Exports the picture, and compares the file with a screenshot. Returns the file. */
async function expectAsOnScreen(lab, name, key = "export.svg", tolerance = 0.006) {
  await lab.page.mouse.move(0, 0);
  await lab.settled();
  const shot = await lab.page.locator(".stages").screenshot({ style: ".notices { display: none }", scale: "css" });
  const [screen, file] = [PNG.sync.read(shot), await exported(lab, key)];
  const image = await (key === "export.svg"
    ? drawn(lab, file, "image/svg+xml")
    : drawn(lab, file, "image/png", screen.width));
  if (process.env.SHOTS) {
    writeFileSync(`${process.env.SHOTS}/${name}-screen.png`, shot);
    writeFileSync(`${process.env.SHOTS}/${name}-export.png`, PNG.sync.write(image));
  }
  expect.soft(difference(screen, image), name).toBeLessThan(tolerance);
  return file;
}

test("the picture is exported as it is shown, for every question", async ({ lab }) => {
  test.slow();
  await lab.open();
  for (const question of await questions(lab)) {
    await lab.ask(question);
    await expectAsOnScreen(lab, question);
  }
});

test("the export keeps the zoom and the Neumann marks", async ({ lab, page }) => {
  await lab.open("?example=neumann");
  expect(String(await expectAsOnScreen(lab, "neumann"))).toContain("stroke-dasharray");
  await page.mouse.move(...(await lab.pixel([0.9, 0.8])));
  await page.mouse.wheel(0, -700);
  await expectAsOnScreen(lab, "zoomed");
  await expectAsOnScreen(lab, "zoomed-png", "files.picture");
});

test("the export keeps the hatching and the Laplacian's half", async ({ lab }) => {
  await lab.open("?example=non-elliptic");
  await expect(lab.control("shown.twin")).toBeVisible();
  // The headings put the canvases between whole pixels, and these fields change from pixel to pixel.
  const text = words(await expectAsOnScreen(lab, "compared", "export.svg", 0.04));
  expect(text).toMatch(/Δu = f/);
  expect(text.match(/= f/g)).toHaveLength(2);
  await lab.open("?example=mixed-type");
  await expectAsOnScreen(lab, "hatched");
});

test("the export keeps the 3D view, and a mesh too fine for paths", async ({ lab }) => {
  await lab.open("?example=bumps");
  await lab.click("shown.surface");
  await expectAsOnScreen(lab, "surface");
  await expectAsOnScreen(lab, "surface-png", "files.picture");
  const fine = { mesh: { grid: [200, 200] }, equation: { f: "sin(90x)" }, view: { field: "source", question: "cut" } };
  await lab.open(link({ lab: "plane", domain: SQUARE, ...fine }));
  expect(String(await expectAsOnScreen(lab, "fine"))).toContain("<image");
});

test("the dialog exports the table and the chart that are shown", async ({ lab }) => {
  await lab.open();
  for (const [question, key] of [
    ["errors", "errors.orders"],
    ["convergence", "errors.table"],
    ["flux", "flux.table"],
  ]) {
    await lab.ask(question);
    const [shown, csv] = [await lab.table(key), await exported(lab, "export.csv")];
    expect(csv).toEqual(await fromMenu(lab, lab.control(key), "csv"));
    expect(await exported(lab, "export.latex")).toEqual(await fromMenu(lab, lab.control(key), "latex"));
    expect(rows(csv)).toHaveLength(shown.length + 1);
    expectNear(Number(rows(csv)[1][shown[0].length - 1] || 1), shown[0].at(-1) ?? 1, 0.01);
  }
  await lab.click("files.title");
  await expect(lab.control("export.convergence-svg")).toBeDisabled();
  await lab.shot("files-exports");
  await lab.page.keyboard.press("Escape");
  await lab.ask("cut");
  expect(await exported(lab, "export.convergence-svg")).toEqual(await fromMenu(lab, lab.control("cut.chart"), "svg"));
});

test("the dialog exports any of several tables, with a matrix's fractions as numbers", async ({ lab }) => {
  await lab.open(link({ lab: "residuals", equation: { f: "x" }, view: { question: "systems" } }));
  await lab.click("files.title");
  await lab.control("files.table").selectOption({ label: "Galerkin" });
  expect(Number(rows(await download(lab, lab.control("export.csv")))[1][1])).toBe(1 / 3);
  expect(String(await download(lab, lab.control("export.latex")))).toContain("$1/3$");
  await lab.page.keyboard.press("Escape");

  await lab.open(link({ ...JSON.parse(readFileSync(PLATE, "utf8")), view: { question: "triangle" } }));
  const [head, first] = rows(await exported(lab, "export.csv"));
  expect(
    first.slice(1, 4).reduce((sum, entry) => sum + Number(entry), 0),
    String(head),
  ).toBeCloseTo(0, 12);
});

test("errors are called estimates unless there is an exact solution", async ({ lab }) => {
  await lab.open();
  for (const format of ["svg", "csv", "latex"]) {
    expect(words(await fromMenu(lab, lab.control("errors.chart"), format))).toContain(ESTIMATED);
  }
  expect(String(await exported(lab, "export.csv"))).toContain(ESTIMATED);
  await lab.click("shown.error");
  expect(words(await exported(lab, "export.svg"))).toContain(ESTIMATED);
  await lab.open("?example=quadratic");
  for (const key of ["export.csv", "export.latex", "export.convergence-svg"]) {
    expect(words(await exported(lab, key))).not.toContain(ESTIMATED);
  }
});

test("CSV opens in Excel, in English and in Italian", async ({ lab }) => {
  await lab.open("?example=quadratic");
  const english = await exported(lab, "export.csv");
  await lab.open("?example=quadratic&lang=it");
  const italian = await exported(lab, "export.csv");
  for (const file of [english, italian]) expect([...file.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(rows(italian, ";")[1]).toEqual(rows(english)[1].map((cell) => cell.replace(".", ",")));
  expect(rows(italian, ";")[1][0]).toMatch(/^0,\d+$/);
});

test("a stale picture is marked in the PNG and the SVG, and a mesh is refused", async ({ lab }) => {
  await lab.open();
  const fresh = PNG.sync.read(await exported(lab, "files.picture"));
  await lab.type("symbol.f", "sin(");
  expect(words(await exported(lab, "export.svg"))).toContain(STALE);
  const file = await exported(lab, "files.picture");
  if (process.env.SHOTS) writeFileSync(`${process.env.SHOTS}/stale.png`, file);
  const added = PNG.sync.read(file).data.subarray(fresh.data.length);
  expect(added.some((red, at) => at % 4 === 0 && red > 180 && added[at + 1] < 60)).toBe(true);
  await lab.click("files.title");
  await lab.click("export.gmsh");
  await expect(lab.control("page.notice")).toBeVisible();
});

/** For each lab, some figures that show errors of the solution, and some that do not. */
const FIGURES = {
  plane: [
    ["errors.orders", "errors.table", "convergence.chart", "cea.chart", "cea.table", "adapt.chart"],
    ["flux.table", "inspect.cutting", "conditioning.table"],
  ],
  line: [
    ["errors.chart", "line.errors-of", "line.lax.error", "line.lax.facts", "line.bounds.cells", "line.cea.chart"],
    ["line.quotients.errors", "line.basis.sum"],
  ],
  residuals: [["residuals.errors", "residuals.convergence", "residuals.norms"], ["residuals.coefficients"]],
  mixed: [["mixed.norm.u", "mixed.norm.s", "line.errors-of"], ["mixed.inf-sup"]],
};

for (const [name, [errors, others]] of Object.entries(FIGURES)) {
  test(`every figure of the ${name} lab names its rows, and says if it is estimated or stale`, async ({
    lab,
    page,
  }) => {
    test.slow();
    await lab.open(name === "plane" ? "" : link({ lab: name, equation: { f: "exp(x)" } }));
    const figures = page.locator('figure:has([data-control="takeaway.title"])');
    const withErrors = new Set();
    for (const question of await questions(lab)) {
      await lab.ask(question);
      for (const figure of await figures.all()) {
        const latex = String(await fromMenu(lab, figure, "latex"));
        expect(latex).not.toMatch(/Series \d|Out of date/);
        const key = await figure.getAttribute("data-control");
        if (latex.includes(ESTIMATED)) withErrors.add(key);
        // Chromium drops downloads that come more than ten to the second.
        await page.waitForTimeout(110);
      }
      if (name !== "plane") {
        const svg = await exported(lab, "export.svg");
        const image = await drawn(lab, svg, "image/svg+xml");
        if (process.env.SHOTS) writeFileSync(`${process.env.SHOTS}/${name}-${question}.png`, PNG.sync.write(image));
        expect(String(svg).match(/scale\(0.05\)/g) ?? []).toHaveLength(await page.locator(".sheet .chart").count());
      }
      await lab.type("symbol.f", "sin(");
      // What the page fades is what an export marks.
      expect(
        await figures.evaluateAll((all) => all.filter((one) => !one.closest("[data-stale=true]")).length),
        question,
      ).toBe(0);
      if (await figures.count()) expect(String(await fromMenu(lab, figures.last(), "csv")), question).toContain(STALE);
      await lab.type("symbol.f", "exp(x)");
    }
    expect([...withErrors]).toEqual(expect.arrayContaining(errors));
    for (const key of others) expect(withErrors).not.toContain(key);
    await lab.type("symbol.f", "sin(");
    expect(words(await exported(lab, "export.svg"))).toContain(STALE);
  });
}

test("a saved scene is readable, lists a mesh compactly, and opens again", async ({ lab }) => {
  await lab.open("?example=bumps");
  const open = async (buffer) => {
    await lab.click("files.title");
    await lab.control("files.picker").setInputFiles({ name: "file", mimeType: "text/plain", buffer });
    await expect(lab.control("files.save")).toBeHidden();
    await lab.settled();
  };
  await open(await exported(lab, "export.gmsh"));
  const saved = await exported(lab, "files.save");
  expect(String(saved)).toContain('\n  "lab": "plane",\n');
  expect(JSON.parse(saved).mesh.triangles).toHaveLength(1800);
  expect(saved.length).toBeLessThan(1.02 * JSON.stringify(JSON.parse(saved)).length + 2000);
  await lab.open("?example=disc");
  await open(saved);
  await expect(lab.control("status.triangles")).toHaveText("1,800 triangles");
});
