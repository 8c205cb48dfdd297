// Writes npm/scene.schema.json and npm/types.d.ts from the Rust types. With --check it fails if they are out of date.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const { compile } = createRequire(join(root, "tests/browser/"))("json-schema-to-typescript");

/** The names that version 1 of the package exported, and that no Rust type has. */
const OTHER_TYPES = `
export type Point = [number, number];
export type Reason = Warning;
export type Study = PlaneStudy;
export type SceneBase = Pick<PlaneScene, "version" | "parameters" | "exact" | "study" | "view">;
export interface IntervalScene extends Omit<LineScene, "lab" | "method"> {}

/** What \`solve\` throws for bad input. */
export interface Refusal extends Error {
  field: string;
}
`;

/**
 * The schema as TypeScript users see it. A key that is not given is absent and never null, and the view's keys are
 * the page's own affair. Every lab has the plane's type of `study`, as in version 1, where programs may rely on that.
 * @param {object} schema
 * @returns {object}
 */
const forTypeScript = (schema) =>
  JSON.parse(JSON.stringify(schema), (key, value) => {
    if (key === "type" && Array.isArray(value)) return value.filter((type) => type !== "null");
    if (key === "anyOf") return value.filter((/** @type {{ type?: string }} */ choice) => choice.type !== "null");
    if (key === "default") return undefined;
    if (key === "$ref" && value.endsWith("/IntervalStudy")) return "#/definitions/PlaneStudy";
    if (key === "view") return { description: value.description, tsType: "Record<string, unknown>" };
    return value;
  });

const cargo = ["run", "--quiet", "--locked", "-p", "galerkin-common", "--profile", "schema", "--features", "schema"];
const { scene, report } = JSON.parse(
  execFileSync("cargo", [...cargo, "--example", "schemas"], { cwd: root, encoding: "utf8" }),
);
const options = { bannerComment: "", additionalProperties: false, style: { printWidth: 120 } };
const types = await Promise.all([scene, report].map((schema) => compile(forTypeScript(schema), schema.title, options)));
const files = {
  "npm/scene.schema.json": JSON.stringify(scene, null, 2) + "\n",
  "npm/types.d.ts": "// Generated from the Rust types by `make types`.\n\n" + types.join("\n") + OTHER_TYPES,
};

for (const [name, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) fs.writeFileSync(join(root, name), text);
  else if (fs.readFileSync(join(root, name), "utf8") !== text)
    throw new Error(`${name} is out of date: run make types`);
}
