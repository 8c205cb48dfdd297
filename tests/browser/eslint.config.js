import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "pkg", "target"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["www/*.js"],
    languageOptions: { globals: { ...globals.worker, RELEASE: "readonly" } },
  },
];
