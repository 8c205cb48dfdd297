// The npm package, packed, installed and used away from the checkout.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, expectNear, test } from "./lab.js";
import { root, serve } from "./server.js";

const SQUARE = {
  outer: {
    polygon: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ],
  },
};
const MEMBRANE = { version: 1, lab: "plane", domain: SQUARE, equation: { sign: "+" }, mesh: { grid: [20, 20] } };
let folder;
const run = (command, ...words) => execFileSync(command, words, { cwd: folder, encoding: "utf8" });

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
  const tools = join(import.meta.dirname, "node_modules");
  const types = ["--typeRoots", join(tools, "@types"), "--types", "node"];
  run(join(tools, ".bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", ...types, "main.ts");
  expectNear(Number(run("node", "main.js")), -0.07352670923339, 1e-8);
});
