// A seeded random walk of edits through the real page. A panic is a console error, which fails any test.
import { expect, test } from "./lab.js";

const FORMULAS = [
  "1",
  "sin(3x)",
  "x^2 - k",
  "1/(x - 0.5)",
  "sqrt(-1 - x^2)",
  "((",
  "",
  "1e300",
  "auto",
  "|x| < 0.3",
  "0",
];
const NUMBERS = ["0", "-1", "0.3", "2", "7", "1e9", "x", ""];

function generator(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

async function step(lab, random) {
  const { page } = lab;
  const pick = (items) => items[Math.floor(random() * items.length)];
  let handles = [];
  const one = async (selector) =>
    pick((handles = await page.locator(selector).filter({ visible: true }).elementHandles()));
  const box = await page.locator(".picture").boundingBox();
  const somewhere = () => [box.x + box.width * random(), box.y + box.height * (0.1 + 0.8 * random())];
  const actions = [
    async () => (await one("main button:enabled:not([data-control^=takeaway], .handle)"))?.dispatchEvent("click"),
    async () => (await one(".toolbar button:enabled, .controls button:enabled"))?.dispatchEvent("click"),
    async () => (await one(".formula input"))?.fill(pick(FORMULAS)),
    async () => (await one(".number input"))?.fill(pick(NUMBERS)),
    async () => (await one("[type=range]"))?.press(pick(["ArrowLeft", "ArrowRight", "Home"])),
    async () => {
      const menu = await one("main select");
      await menu?.selectOption({ index: Math.floor(random() * (await menu.evaluate((select) => select.length))) });
    },
    () => page.mouse.click(...somewhere()),
    async () => {
      await page.mouse.move(...somewhere());
      await page.mouse.down();
      await page.mouse.move(...somewhere(), { steps: 2 });
      await page.mouse.up();
    },
    () => page.keyboard.press(pick(["ControlOrMeta+z", "ControlOrMeta+y", "Escape", "Delete"])),
  ];
  // An answer may arrive, and rebuild a control, between its being picked and its being used.
  await pick(actions)().catch((error) => expect(error.message).toMatch(/not attached|detached|not visible/));
  // A handle keeps its element alive, which would look like a leak.
  await Promise.all(handles.map((handle) => handle.dispose()));
}

test("the page ends with no panic and no growth in memory", async ({ lab, page }) => {
  test.slow();
  await page.addInitScript(() => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = async (...words) => {
      const made = await instantiate(...words);
      window.pageMemory ??= made.instance.exports.memory;
      return made;
    };
  });
  await lab.open();
  const devtools = await page.context().newCDPSession(page);
  const random = generator(Number(process.env.SEED ?? 1));

  const round = async () => {
    for (const name of ["line", "residuals", "mixed", "plane"]) {
      await lab.control(`lab.${name}`).click();
      for (let count = 0; count < (name === "plane" ? 45 : 12); count++) await step(lab, random);
    }
    await lab.control("lab.line").click();
    await lab.control("gallery.title").click();
    await page.locator('[data-example="plate"]').click();
    await lab.settled();
    expect(await lab.valueAt([0.5, 0.8])).toBeGreaterThan(1);
    await devtools.send("HeapProfiler.collectGarbage");
    const { usedSize } = await devtools.send("Runtime.getHeapUsage");
    const { nodes } = await devtools.send("Memory.getDOMCounters");
    const wasm = await page.evaluate(() => window.pageMemory.buffer.byteLength);
    return { megabytes: (usedSize + wasm) / 1e6, nodes, workers: page.workers().length };
  };
  const first = await round();
  await round();
  const last = await round();
  expect(last.megabytes - first.megabytes).toBeLessThan(6);
  expect(last.nodes).toBeLessThan(1.5 * first.nodes + 500);
  expect(last.workers).toBeLessThanOrEqual(4);
});
