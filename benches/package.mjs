// @ts-check
// The npm package's `solve()`, timed in Chromium.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, serve } from "../tests/browser/server.js";

/** @import { Browser } from "../tests/browser/node_modules/@playwright/test/index.js" */

/**
 * @typedef {object} Timing
 * @property {number} first The first call, in ms, before the browser has optimised the code.
 * @property {number} time The least of the later calls, in ms.
 * @property {number} megabytes The module's memory after all of them. It never shrinks, so this is its peak.
 * @property {number} triangles
 * @property {number} min
 * @property {{ method: string, iterations?: number, milliseconds: Record<string, number> }} solver
 */

/** @param {string} name */
const example = (name) => JSON.parse(readFileSync(join(root, "www/examples/1-worked", `${name}.json`), "utf8"));

/** Δu = 1 on the unit square. @param {number} cells @param {number} refine @returns {object} */
export const square = (cells, refine) => ({ ...example("10-membrane.800"), mesh: { grid: [cells, cells], refine } });

/** The disc with four holes, and variable A and f. @param {number} size @param {number} refine @returns {object} */
export const holes = (size, refine) => ({ ...example("70-variable-holes"), mesh: { size, refine } });

/**
 * Solves a scene without its error norms, again and again, in a fresh tab.
 * @param {Browser} browser
 * @param {object} scene
 * @param {number} runs
 * @returns {Promise<Timing>}
 */
export async function timeSolve(browser, scene, runs) {
  const server = await serve(join(root, "pkg"));
  const page = await browser.newPage();
  try {
    await page.goto(`${server.url}package.json`);
    const script = `${server.url}galerkin_lab.js`;
    return await page.evaluate(repeat, { script, scene: { ...scene, study: { errors: false } }, runs });
  } finally {
    await page.close();
    server.close();
  }
}

/** Runs in the tab. @param {{ script: string, scene: object, runs: number }} order @returns {Promise<Timing>} */
async function repeat({ script, scene, runs }) {
  const { default: init, solve } = await import(script);
  const { memory } = await init();
  const calls = [];
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    const report = solve(scene);
    calls.push({ time: performance.now() - start, report });
    // The browser optimises on another thread, and should not be timed doing so.
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  const [first, ...later] = calls;
  const { time, report } = later.sort((a, b) => a.time - b.time)[0];
  const megabytes = memory.buffer.byteLength / 1e6;
  return {
    first: first.time,
    time,
    megabytes,
    triangles: report.mesh.triangles,
    min: report.u.min,
    solver: report.solver,
  };
}
