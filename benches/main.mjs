// @ts-check
// `make bench`: measures pkg/ and dist/ in Chromium beside the native packages, and prints Markdown tables.
// Usage: main.mjs [NAME...] runs only the named measures. The exit status is 1 if a figure is outside its bound.
import { cpus, loadavg } from "node:os";
import { chromium, launchOptions } from "../tests/browser/chromium.js";
import { round, table, whole } from "./figures.mjs";
import { holes, square, timeSolve } from "./package.mjs";
import { timePeers } from "./peers.mjs";
import { SITE, longestTask, timeDrag, timeNewLoad } from "./site.mjs";
import { firstVisit } from "./visit.mjs";

/** @import { Timing } from "./package.mjs" */
/** @import { PeerTiming } from "./peers.mjs" */

/**
 * @typedef {object} Row
 * @property {string} measure
 * @property {number} value
 * @property {string} unit
 * @property {string} [detail]
 * @property {number} [atLeast]
 * @property {number} [atMost]
 */

const SCENES = {
  "Grid 200 × 200": { scene: square(200, 0), runs: 30 },
  "Grid 25 × 25 refined 3 times": { scene: square(25, 3), runs: 30 },
  "Grid 175 × 175 refined twice": { scene: square(175, 2), runs: 10 },
  "Grid 20 × 20 refined 5 times": { scene: square(20, 5), runs: 10 },
  "Four-hole disc refined 3 times": { scene: holes(0.095, 3), runs: 30 },
  "Four-hole disc, not refined": { scene: holes(0.011, 0), runs: 10 },
  "Four-hole disc refined twice, P2": { scene: { ...holes(0.095, 2), element: "P2" }, runs: 10 },
  "Four-hole disc refined twice, P3": { scene: { ...holes(0.095, 2), element: "P3" }, runs: 10 },
};
/** @typedef {keyof typeof SCENES} SceneName */

/** @type {Map<SceneName, Timing>} */
const solves = new Map();
/** @type {Map<number, PeerTiming[]>} */
const peers = new Map();

/** @param {SceneName} name */
async function solved(name) {
  const timing = solves.get(name) ?? (await timeSolve(browser, SCENES[name].scene, SCENES[name].runs));
  solves.set(name, timing);
  return timing;
}

/** The peers solve the same mesh, as a plain grid. @param {SceneName} name @param {number} atLeast */
async function againstPeers(name, atLeast) {
  const { time, triangles, min } = await solved(name);
  const cells = Math.sqrt(triangles / 2);
  const timings = peers.get(cells) ?? timePeers(cells, cells > 200 ? 3 : 15);
  peers.set(cells, timings);
  const other = timings.find((peer) => !(Math.abs(peer.min / min - 1) < 1e-8));
  if (other) throw new Error(`${name}: min u is ${min}, but ${other.name} finds ${other.min}`);
  const [fastest] = timings;
  const detail = `${round(time)} ms against ${round(fastest.time)} ms for ${fastest.name}`;
  return { measure: `${name}, against the fastest peer`, value: fastest.time / time, unit: "×", detail, atLeast };
}

/** The ratio of two costs for each triangle. @param {SceneName[]} names @param {"time" | "megabytes"} cost */
async function perTriangle([name, base], cost) {
  const [own, other] = [await solved(name), await solved(base)];
  return own[cost] / own.triangles / (other[cost] / other.triangles);
}

/** @type {Record<string, () => Promise<Row[]>>} */
const MEASURES = {
  grid: async () => [await againstPeers("Grid 200 × 200", 3)],

  refined: async () => [await againstPeers("Grid 25 × 25 refined 3 times", 5)],

  async million() {
    const name = "Grid 175 × 175 refined twice";
    const memory = { measure: `${name}, peak memory`, value: (await solved(name)).megabytes, unit: " MB", atMost: 400 };
    return [await againstPeers(name, 8), memory];
  },

  async holes() {
    const value = await perTriangle(["Four-hole disc refined 3 times", "Grid 25 × 25 refined 3 times"], "time");
    const measure = "Four-hole disc with variable A and f, over the square's time per triangle";
    return [{ measure, value, unit: "×", atMost: 2.5 }];
  },

  async scaling() {
    /** @type {SceneName[]} */
    const pair = ["Grid 20 × 20 refined 5 times", "Grid 25 × 25 refined 3 times"];
    const [time, memory] = [await perTriangle(pair, "time"), await perTriangle(pair, "megabytes")];
    return [
      { measure: "Ten times the triangles, time", value: 10 * time, unit: "×", atMost: 13 },
      { measure: "Ten times the triangles, memory", value: 10 * memory, unit: "×", atMost: 11 },
    ];
  },

  async stages() {
    for (const name of Object.keys(SCENES)) await solved(/** @type {SceneName} */ (name));
    return [];
  },

  async drag() {
    const { alone, drawing, errors, triangles } = await timeDrag(browser);
    const detail = `${whole(triangles)} triangles; ${round(drawing)} ms while the page draws; error norms ${round(errors)} ms`;
    return [{ measure: "Dragging a vertex", value: alone, unit: " ms", detail, atMost: 16 }];
  },

  async load() {
    const { reused, full } = await timeNewLoad(browser);
    const [alone, drawing] = [
      [reused.alone, full.alone],
      [reused.drawing, full.drawing],
    ].map((pair) => pair.map(round).join(" ms of "));
    const detail = `${alone} ms; ${drawing} ms while the page draws`;
    const value = (100 * reused.alone) / full.alone;
    return [{ measure: "A new f at 80,000 triangles, of a full solve", value, unit: "%", detail, atMost: 100 / 3 }];
  },

  async tasks() {
    const { busy, elapsed } = await longestTask(browser);
    const measure = "Longest main-thread task while 980,000 triangles solve";
    return [{ measure, value: busy, unit: " ms", detail: `${round(elapsed)} ms with waits`, atMost: 50 }];
  },

  async visit() {
    const visits = [
      { measure: "First picture of a first visit", query: "", atMost: 1800 },
      { measure: "The same, by a link to the 800-triangle membrane", query: "?example=membrane", atMost: 3500 },
      {
        measure: "The same, by a link to the 80,000-triangle membrane",
        query: "?example=membrane.80000",
        atMost: 4000,
      },
    ];
    const found = [];
    for (const { measure, query, atMost } of visits) {
      const { time, kilobytes } = await firstVisit(browser, SITE, query);
      found.push({ measure, value: time, unit: " ms", detail: `${whole(kilobytes)} kB received`, atMost });
    }
    return found;
  },
};

/** @param {Row} row */
const isWithinBounds = ({ value, atLeast = -Infinity, atMost = Infinity }) => atLeast <= value && value <= atMost;

/** @param {Row[]} rows */
const results = (rows) =>
  table(
    ["Measure", "Result", "Detail"],
    rows.map(({ measure, value, unit, detail }) => [measure, round(value) + unit, detail ?? ""]),
  );

function stages() {
  const cells = [...solves].map(([name, { triangles, solver, time, first, megabytes }]) => {
    const { mesh, assembly, solve, measures } = solver.milliseconds;
    const method = solver.iterations ? `${solver.method}, ${solver.iterations} steps` : solver.method;
    return [name, whole(triangles), method, ...[mesh, assembly, solve, measures, time, first, megabytes].map(round)];
  });
  const times = ["Mesh", "Assembly", "Solve", "Norms", "Whole call", "First call"];
  return table(["Times in ms", "Triangles", "Solver", ...times, "Peak MB"], cells);
}

function peerTimes() {
  const cells = [...peers].flatMap(([cells, timings]) =>
    timings.map(({ name, time, kernels }) => [name, whole(2 * cells ** 2), round(time), kernels.join(", ")]),
  );
  return table(["Peer", "Triangles", "Time in ms", "OpenBLAS kernel of its wheels"], cells);
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(MEASURES);
const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) {
  console.error(`There is no measure called ${unknown}. Choose from: ${Object.keys(MEASURES).join(", ")}.`);
  process.exit(2);
}

const machine = `${cpus()[0].model}, ${cpus().length} cores, load ${round(loadavg()[0])} at the start`;
const browser = await chromium.launch(launchOptions);
/** @type {Row[]} */
const rows = [];
try {
  for (const name of names) {
    console.error(`bench: ${name}`);
    rows.push(...(await MEASURES[name]()));
  }
} finally {
  // What was measured before a failure is still worth having.
  console.log(`Chromium ${browser.version()} on ${machine}.\n${results(rows)}${stages()}${peerTimes()}`);
  await browser.close();
}
for (const { measure, atLeast, atMost } of rows.filter((row) => !isWithinBounds(row))) {
  console.error(`bench: ${measure} should be ${atLeast ? `at least ${atLeast}` : `at most ${atMost}`}`);
  process.exitCode = 1;
}
