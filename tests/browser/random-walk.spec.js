// Seeded random walks over edits, Undo, lab switches and reloads. An edit may change only its own keys, unless a notice
// says what else went; Undo is exact; and every lab's problem is still there at the end, as one card.
import { Lab, expect, test } from "./lab.js";

const LABS = ["plane", "line", "residuals", "mixed"];
const STEPS = Number(process.env.WALK_STEPS ?? 60);
const SEEDS = (process.env.WALK_SEEDS ?? "1 2 3").split(" ").map(Number);

/** A linear congruential generator, as a function that picks from a list. */
function picker(seed) {
  let state = seed * 7919;
  return (list) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return list[Math.floor((state / 2 ** 32) * list.length)];
  };
}

async function problem(lab) {
  const scene = await lab.scene();
  delete scene.view;
  return scene;
}

/** The scene as text under each path. A side's condition goes by the side's ends, since its number may change. */
function facts({ equation, mesh, domain, boundary = [], ...others }) {
  const found = { ...others, outline: domain?.outer };
  for (const [key, value] of Object.entries({ ...equation })) found[`equation.${key}`] = value;
  for (const [key, value] of Object.entries({ ...mesh })) found[`mesh.${key}`] = value;
  const on = (...names) => ({ ...boundary.findLast((entry) => names.includes(entry.on)), on: undefined });
  for (const [index, side] of sides(domain).entries()) found[`side ${side}`] = on("all", `outer.${index + 1}`);
  for (const [index, hole] of (domain?.holes ?? []).entries()) {
    found[`hole ${JSON.stringify(hole)}`] = on("all", `hole${index + 1}`);
  }
  return new Map(Object.entries(found).map(([path, value]) => [path, JSON.stringify(value)]));
}

const sides = (domain) => (domain?.outer.polygon ?? []).map((from, i, all) => [from, all[(i + 1) % all.length]]);
const middle = ([from, to]) => [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
const data = (scene) => new Set((scene.boundary ?? []).map((entry) => entry.dirichlet ?? entry.neumann));

async function unfold(lab, key) {
  if ((await lab.control(key).getAttribute("aria-expanded")) === "false") await lab.click(key);
}

/** The edits that suit a scene. Each returns the paths that it is meant to change. `fresh` is a number not used before. */
function edits(lab, scene, pick, fresh) {
  const typing = (key, text, ...paths) => lab.type(key, text).then(() => paths);
  const clicking = (key, ...paths) => lab.click(key).then(() => paths);
  const source = () => typing("symbol.f", `${fresh} + x`, "equation.f");
  if (scene.lab === "residuals") {
    const basis = ["basis", "family"];
    return [
      source,
      () => typing("residuals.size-label", pick(["1", "3", "11", "40"]), ...basis, "points"),
      () => clicking(`residuals.${pick(["polynomials", "sines", "typed"])}`, ...basis),
      () => clicking("residuals.add-point", "points"),
    ];
  }
  if (scene.lab !== "plane") {
    return [
      source,
      () => typing("line.cells", pick(["7", "1e1", "12.5"]), "mesh.cells", "mesh.refine", "interval"),
      () => unfold(lab, "line.ends").then(() => typing("line.left", pick(["-2", "0.5", "0.55e9"]), "interval")),
    ];
  }
  const vertexButton = async (key) => {
    await unfold(lab, "outline.title");
    const button = pick(await lab.page.locator(`.fold [data-control="${key}"]:enabled`).all());
    await button?.click();
    return ["outline"];
  };
  const all = [
    source,
    () => clicking(`element.${pick(["p1", "p2", "cr"])}`, "element"),
    () => vertexButton("outline.insert-vertex"),
    () => vertexButton("outline.remove-vertex"),
    async () => {
      await lab.click("tool.rectangle");
      await lab.drag([pick([0.1, 0.2]), 0.2], [pick([0.9, 1.8]), 1.3]);
      return ["outline"];
    },
  ];
  const long = sides(scene.domain).filter(([from, to]) => Math.hypot(from[0] - to[0], from[1] - to[1]) > 0.3);
  const onSide = async () => {
    const side = pick(long);
    await lab.clickAt(middle(side));
    await lab.type("symbol.g", `${fresh}`);
    expect(facts(await problem(lab)).get(`side ${side}`)).toContain(`"${fresh}"`);
    return [`side ${side}`];
  };
  return long.length ? [...all, onSide, onSide, onSide] : all;
}

async function checkEdit(lab, before, after, meant) {
  const [old, now] = [facts(before), facts(after)];
  // A side that has gone is no loss in itself, but its data must live on somewhere.
  const isReshaped = (path) => path.startsWith("side") && old.has(path) !== now.has(path) && meant.includes("outline");
  const changed = [...new Set([...old.keys(), ...now.keys()])].filter((path) => old.get(path) !== now.get(path));
  const others = changed.filter((path) => !meant.includes(path) && !isReshaped(path));
  const lost = meant.includes("outline") ? [...data(before)].filter((g) => !data(after).has(g)) : [];
  expect(others.filter((path) => old.has(path) && now.has(path))).toEqual([]);
  if (others.length + lost.length) await expect(lab.control("notice.undo"), `${others} ${lost}`).toBeVisible();
}

for (const seed of SEEDS) {
  test(`random walk ${seed}`, async ({ lab, context }) => {
    const pick = picker(seed);
    await lab.open();
    await lab.click("page.new");
    await lab.click("page.undo");
    // The view is held still, so that the same points of the plane stay on the screen.
    await lab.drag([0.5, 0.8], [0.53, 0.8]);
    await lab.reload();
    let [scene, past, future] = [await problem(lab), [], []];
    const [inLab, edited] = [{ plane: scene }, new Set()];

    for (let step = 0; step < STEPS; step++) {
      const move = pick(["edit", "edit", "edit", "edit", "edit", "undo", "undo", "redo", "switch", "reload"]);
      let expected = scene;
      if (move === "edit") {
        const meant = await pick(edits(lab, scene, pick, 100 + step))();
        await lab.settled();
        expected = await problem(lab);
        await checkEdit(lab, scene, expected, meant);
        if (JSON.stringify(expected) !== JSON.stringify(scene)) {
          [past, future] = [[...past, scene], []];
          edited.add(scene.lab);
        }
      } else if (move === "switch") {
        const name = pick([...LABS, "plane", "plane"].filter((name) => name !== scene.lab));
        await lab.click(`lab.${name}`);
        expected = inLab[name] ?? (await problem(lab));
        [past, future] = [[...past, scene], []];
      } else if (move === "reload") {
        await lab.reload();
        [past, future] = [[], []];
      } else {
        const [from, to] = move === "undo" ? [past, future] : [future, past];
        await expect(lab.control(`page.${move}`)).toBeEnabled({ enabled: from.length > 0 });
        if (from.length === 0) continue;
        await lab.click(`page.${move}`);
        to.push(scene);
        expected = from.pop();
      }
      scene = inLab[expected.lab] = await problem(lab);
      expect(scene, `step ${step}: ${move}`).toEqual(expected);
    }

    await lab.page.goto("about:blank");
    const tab = new Lab(await context.newPage(), lab.url);
    await tab.open();
    // Typing a refused number counts as an edit for storage, so a lab that ends unchanged may have a card too.
    const stored = [];
    const count = (await tab.cards()).length;
    for (let index = 0; index < count; index++) {
      await tab.control("gallery.title").click();
      await tab.control("keep.open-work").first().waitFor();
      if (await tab.control("keep.older").count()) await tab.control("keep.older").click();
      await tab.control("keep.open-work").nth(index).click();
      stored.push(await problem(tab));
    }
    for (const card of stored) expect(card).toEqual(inLab[card.lab]);
    expect(stored.map((card) => card.lab)).toEqual(expect.arrayContaining([...edited]));
  });
}
