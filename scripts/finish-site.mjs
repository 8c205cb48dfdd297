// Trunk's last step. It moves everything but index.html into a folder named after its contents, so that no cache can
// mix two versions, joins the style sheets, and writes the service worker with its list of files.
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

// Streaming needs a content type that not every plain web server sends.
const loader = read("__wasm_split.js").replaceAll(
  "instantiateStreaming(src,",
  "instantiate(await (await src).arrayBuffer(),",
);
fs.writeFileSync(join(site, "__wasm_split.js"), loader);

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
