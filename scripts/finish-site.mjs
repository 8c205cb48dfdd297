// Trunk's last step for the optimised site. It joins the style sheets, solves the small examples, and writes the service
// worker. Everything but index.html moves into a folder named after its contents, so that no cache can mix two versions.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { join, sep } from "node:path";

const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR ?? "dist";
/** @type {(...path: string[]) => string} */
const read = (...path) => fs.readFileSync(join(site, ...path), "utf8");

const style = read("style/index.css").replace(/@import "(.+?)";/g, (_, sheet) => read("style", sheet));
fs.rmSync(join(site, "style"), { recursive: true });
fs.mkdirSync(join(site, "style"));
fs.writeFileSync(join(site, "style/index.css"), style.replace(/\/\*.*?\*\/|^ +/gms, ""));

// Similar functions have similar names, and side by side they compress better. After link-time optimisation,
// wasm-opt's other passes gain no speed and hardly any size.
const modules = fs.readdirSync(site).filter((file) => file.endsWith(".wasm"));
for (const module of modules) {
  const path = join(site, module);
  execFileSync("wasm-opt", ["--reorder-functions-by-name", "--strip-producers", path, "-o", path]);
}

// The first picture need not wait for the solver: its answers are computed here, by the site's own module.
Object.assign(globalThis, { postMessage() {} });
const solver = await import(`data:text/javascript,${encodeURIComponent(read("worker.js"))}`);
solver.initSync({ module: fs.readFileSync(join(site, "worker_bg.wasm")) });
/** @param {[string, [string, unknown, (Float32Array | Uint32Array)[]]]} entry @returns {string} */
function written([job, [kind, value, arrays]]) {
  // Nine digits give a single-precision number back exactly.
  const short = (/** @type {number} */ number) => Number(number.toPrecision(9));
  const lists = arrays.map((array) => `new ${array.constructor.name}([${Array.from(array, short)}])`);
  // The solver's times are those of the machine that built the site, and would be shown as the user's own.
  const untimed = JSON.stringify(value, (key, item) => (key === "solver" ? undefined : item));
  return `${JSON.stringify(job)}: ["${kind}", ${untimed}, [${lists}]]`;
}
const stored = [];
fs.mkdirSync(join(site, "answers"), { recursive: true });
for (const example of new Set(solver.example_names())) {
  const replies = [...solver.first_replies(example)].map(written);
  if (replies.length === 0) continue;
  fs.writeFileSync(join(site, `answers/${example}.js`), `export default {${replies}};\n`);
  stored.push(example);
}
const sizes = Object.fromEntries(modules.map((module) => [module, fs.statSync(join(site, module)).size]));
fs.writeFileSync(
  join(site, "boot.js"),
  read("boot.js")
    .replace(/PRECOMPUTED = .*;/, `PRECOMPUTED = ${JSON.stringify(stored)};`)
    .replace(/SIZES = .*;/, `SIZES = ${JSON.stringify(sizes)};`),
);

const worker = read("offline.js");
fs.rmSync(join(site, "offline.js"));
const files = fs
  .readdirSync(site, { recursive: true, encoding: "utf8" })
  .filter((file) => fs.statSync(join(site, file)).isFile())
  .map((file) => file.replaceAll(sep, "/"))
  .sort();
const hash = createHash("sha256").update(worker);
for (const file of files) hash.update(file).update(fs.readFileSync(join(site, file)));
const folder = `app-${hash.digest("hex").slice(0, 12)}`;

const moved = fs.readdirSync(site).filter((entry) => entry !== "index.html");
fs.mkdirSync(join(site, folder));
for (const entry of moved) fs.renameSync(join(site, entry), join(site, folder, entry));
fs.writeFileSync(join(site, "index.html"), read("index.html").replace("<title>", `<base href="${folder}/" /><title>`));
const release = { folder, files: files.filter((file) => file !== "index.html") };
fs.writeFileSync(join(site, "offline.js"), `const RELEASE = ${JSON.stringify(release)};\n${worker}`);
