// The npm package, packed, installed and used away from the checkout.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Ajv from "ajv";
import { SQUARE, expect, expectNear, test } from "./lab.js";
import { root, serve } from "./server.js";

const MEMBRANE = { version: 1, lab: "plane", domain: SQUARE, equation: { sign: "+" }, mesh: { grid: [20, 20] } };
let folder;
const run = (command, ...words) => execFileSync(command, words, { cwd: folder, encoding: "utf8" });

function compile(file) {
  const tools = join(import.meta.dirname, "node_modules");
  const types = ["--typeRoots", join(tools, "@types"), "--types", "node"];
  run(join(tools, ".bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", ...types, file);
}

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "galerkin-package-"));
  writeFileSync(join(folder, "package.json"), '{"type": "module"}');
  writeFileSync(join(folder, "index.html"), "<!doctype html><title>A course page</title>");
  run("npm", "install", "--offline", "--no-audit", "./" + run("npm", "pack", "--silent", join(root, "pkg")).trim());
});
test.afterAll(() => rmSync(folder, { recursive: true }));

test("it solves in a browser, and throws a refusal with its field", async ({ page }) => {
  const server = await serve(folder);
  await page.goto(server.url);
  const [report, ...fields] = await page.evaluate(async (scene) => {
    const { default: init, solve } = await import("./node_modules/galerkin-lab/galerkin_lab.js");
    await init();
    const refused = (change) => {
      try {
        return solve({ ...scene, ...change });
      } catch (error) {
        return error instanceof Error && error.field;
      }
    };
    return [solve(scene), refused({ equation: { f: "sin(" } }), refused({ mesh: { size: NaN } })];
  }, MEMBRANE);
  server.close();
  expectNear(report.u.min, -0.07352670923339, 1e-8);
  expect(fields).toEqual(["equation.f", "mesh.size"]);
});

test("it solves in Node, from TypeScript that its types accept", () => {
  const program = `
    import { initSync, solve, type Report, type Scene } from "galerkin-lab";
    import { readFileSync } from "node:fs";
    initSync({ module: readFileSync("node_modules/galerkin-lab/galerkin_lab_bg.wasm") });
    const scene: Scene = ${JSON.stringify(MEMBRANE)};
    const report: Report = solve(scene);
    console.log(String(report.u?.min));
    // @ts-expect-error
    const unknown: Scene = { version: 1, lab: "space" };`;
  writeFileSync(join(folder, "main.ts"), program);
  compile("main.ts");
  expectNear(Number(run("node", "main.js")), -0.07352670923339, 1e-8);
});

test("a program that was typed against version 1 still compiles", () => {
  copyFileSync(join(root, "tests/fixtures/types-v1.d.ts"), join(folder, "v1.d.ts"));
  const inputs = "Point Formula Circle Shape Condition Study SceneBase IntervalScene Scene";
  const labs = "PlaneScene LineScene ResidualsScene MixedScene";
  const outputs = "Norms Reason Ends Modes Conditioning Cea Report Refusal";
  const check = (names, from, to) =>
    names.split(" ").map((name) => `export const as${name} = (value: ${from}.${name}): ${to}.${name} => value;`);
  const lines = ['import type * as V1 from "./v1.js";', 'import type * as Now from "galerkin-lab";'];
  lines.push(...check(`${inputs} ${labs}`, "V1", "Now"), ...check(outputs, "Now", "V1"));
  writeFileSync(join(folder, "compatible.ts"), lines.join("\n"));
  expect(() => compile("compatible.ts")).not.toThrow();
});

test("its schema accepts every example and stored scene, and no misspelt or foreign key", () => {
  const json = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
  const isScene = new Ajv({ strict: false, logger: false }).compile(
    json(folder, "node_modules/galerkin-lab/scene.schema.json"),
  );
  for (const scenes of ["www/examples", "tests/fixtures/v1"]) {
    const files = readdirSync(join(root, scenes), { recursive: true }).filter((file) => file.endsWith(".json"));
    expect(files.length).toBeGreaterThan(5);
    expect(files.filter((file) => !isScene(json(root, scenes, file)))).toEqual([]);
  }
  const slips = [{ equaton: {} }, { interval: [0, 1] }, { element: "P4" }, { boundary: [{ on: "all" }] }];
  expect(slips.filter((slip) => isScene({ ...MEMBRANE, ...slip }))).toEqual([]);
});
