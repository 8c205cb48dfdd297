// @ts-check
// What a user waits for, measured through the real page in dist/ with its own controls.
import { join } from "node:path";
import { Lab } from "../tests/browser/lab.js";
import { root, serve } from "../tests/browser/server.js";
import { median } from "./figures.mjs";

/** @import { Browser } from "../tests/browser/node_modules/@playwright/test/index.js" */
/** @typedef {{ name: string, text: string, time: number }} Job */
/** @typedef {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args?: { name?: string } }} Slice */

export const SITE = join(root, "dist");

/** Runs in the page: notes the time from posting each job to a worker until its answer is received. */
function watchWorkers() {
  /** @type {Job[]} */
  const jobs = [];
  class Watched extends Worker {
    posted = { name: "", text: "", at: 0 };

    /** @param {string | URL} url @param {WorkerOptions} [options] */
    constructor(url, options) {
      super(url, options);
      this.addEventListener("message", ({ data }) => {
        if (data[0] === "Done") jobs.push({ ...this.posted, time: performance.now() - this.posted.at });
      });
    }

    /** A job is an array that begins with its JSON. @param {unknown} message */
    postMessage(message) {
      if (Array.isArray(message))
        this.posted = { name: message[0].split('"', 2)[1], text: message[0], at: performance.now() };
      super.postMessage(message);
    }
  }
  Object.assign(window, { Worker: Watched, jobs });
}

/**
 * Gives `use` the page, in a browser profile of its own. The service worker is kept out, since it fetches the
 * rest of the site after the first example is on show.
 * @template T
 * @param {Browser} browser
 * @param {(lab: Lab) => Promise<T>} use
 */
async function withLab(browser, use) {
  const server = await serve(SITE);
  const page = await browser.newPage({
    viewport: { width: 1366, height: 768 },
    locale: "en-GB",
    serviceWorkers: "block",
  });
  try {
    page.setDefaultTimeout(120_000);
    await page.addInitScript(watchWorkers);
    return await use(new Lab(page, server.url));
  } finally {
    await page.close();
    server.close();
  }
}

/**
 * Runs in the page: sends jobs to a worker of the site, again and again, and gives the least time that each took.
 * @param {{ texts: string[], pause: number, passes: number }} order
 */
async function replay({ texts, pause, passes }) {
  const worker = new Worker("solver.js");
  /** @param {unknown} message @param {string} kind */
  const ask = (message, kind) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) =>
        data[0] === kind ? resolve(data) : data[0] === "Refused" && reject(new Error(JSON.stringify(data[1])));
      worker.postMessage(message);
    });
  await ask(await Reflect.get(window, "compileSolver")(), "Ready");
  const least = texts.map(() => Infinity);
  for (let pass = 0; pass < passes; pass++) {
    for (const [index, text] of texts.entries()) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      const start = performance.now();
      await ask([text], "Done");
      least[index] = Math.min(least[index], performance.now() - start);
    }
  }
  worker.terminate();
  return least;
}

/**
 * The picture's jobs for `count` edits, and the median times in ms of those and of the error norms, while the page draws.
 * An edit waits until the one before is drawn, and then for `pause` ms.
 * @param {Lab} lab
 * @param {{ count: number, pause: number }} pace
 * @param {(step: number) => Promise<unknown>} edit
 */
async function timeEdits(lab, { count, pause }, edit) {
  /** @returns {Promise<Job[]>} */
  const take = () => lab.page.evaluate("jobs.splice(0)");
  await take();
  for (let step = 1; step <= count; step++) {
    await lab.page.waitForTimeout(pause);
    await edit(step);
    await lab.settled();
  }
  const jobs = await take();
  /** @param {string} name */
  const times = (name) => jobs.filter((job) => job.name === name).map((job) => job.time);
  if (times("Picture").length < count) throw new Error("an edit was not solved");
  const texts = jobs.filter((job) => job.name === "Picture").map((job) => job.text);
  return { texts, drawing: median(times("Picture")), errors: median(times("Errors")) };
}

/** Drags a vertex of the first example, on a mesh of about 5,000 triangles. @param {Browser} browser */
export const timeDrag = (browser) =>
  withLab(browser, async (lab) => {
    await lab.open();
    await lab.type("meshing.size", "0.0415");
    const [x, y] = await lab.pixel([2, 0.6]);
    await lab.page.mouse.move(x, y);
    await lab.page.mouse.down();
    const times = await timeEdits(lab, { count: 25, pause: 0 }, (step) =>
      lab.page.mouse.move(x + 8 + step, y - 8 - step),
    );
    // Read before the release, when a coarser mesh that stood in for the scene's would show.
    const triangles = Number(await lab.number("status.triangles"));
    if (triangles < 4900) throw new Error(`the drag solved only ${triangles} triangles`);
    const alone = await lab.page.evaluate(replay, { texts: times.texts, pause: 0, passes: 5 });
    return { ...times, alone: median(alone), triangles };
  });

/** Types a new f on the square's grid of 200 × 200, and then changes the grid. @param {Browser} browser */
export const timeNewLoad = (browser) =>
  withLab(browser, async (lab) => {
    await lab.open("?example=membrane.80000");
    const pace = { count: 6, pause: 500 };
    /** @param {string} key @param {string} text */
    const fill = (key, text) => lab.page.locator(`input[data-control="${key}"]`).first().fill(text);
    const reused = await timeEdits(lab, pace, (step) => fill("symbol.f", `sin(${step}x) + y`));
    const full = await timeEdits(lab, pace, (step) => fill("meshing.cells-x", String(200 - (step % 2))));
    const texts = [...reused.texts, ...full.texts];
    const alone = await lab.page.evaluate(replay, { texts, pause: pace.pause, passes: 4 });
    const [first, rest] = [alone.slice(0, reused.texts.length), alone.slice(reused.texts.length)];
    return { reused: { ...reused, alone: median(first) }, full: { ...full, alone: median(rest) } };
  });

/**
 * The longest task of the main thread, in ms, from asking for 980,000 triangles until they and their errors are drawn.
 * `busy` is the thread's own processor time; `elapsed` includes waiting for the emulated GPU and for a free core.
 * @param {Browser} browser
 */
export const longestTask = (browser) =>
  withLab(browser, async (lab) => {
    await lab.open("?example=membrane");
    await lab.type("meshing.cells-x", "175");
    await lab.type("meshing.cells-y", "175");
    await lab.click("meshing.refine");
    await browser.startTracing(lab.page, { categories: ["disabled-by-default-devtools.timeline"] });
    await lab.click("meshing.refine");
    /** @type {Slice[]} */
    const slices = JSON.parse(String(await browser.stopTracing())).traceEvents;
    if ((await lab.number("status.triangles")) !== 980_000) throw new Error("the large mesh was not solved");

    const threads = slices.filter(({ name, args }) => name === "thread_name" && args?.name === "CrRendererMain");
    const isOnMain = (/** @type {Slice} */ slice) =>
      threads.some(({ pid, tid }) => pid === slice.pid && tid === slice.tid);
    const tasks = slices.filter((slice) => slice.name === "RunTask" && isOnMain(slice));
    if (tasks.length === 0) throw new Error("the trace has no task of the main thread");
    const longest = (/** @type {"dur" | "tdur"} */ clock) => Math.max(...tasks.map((task) => task[clock] ?? 0)) / 1000;
    return { busy: longest("tdur"), elapsed: longest("dur") };
  });
