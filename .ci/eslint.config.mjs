// The scripts of the report pages, and the probe that tests them. Run from the top of the repository.
import { readFileSync } from "node:fs";

import js from "@eslint/js";
import globals from "globals";

// Each page's script is appended to this one, and uses what it declares.
const CHARTS = "tools/run/src/page/charts.js";
const declarations = readFileSync(CHARTS, "utf8").matchAll(/^(?:function|const) (\w+)/gm);
const shared = Object.fromEntries([...declarations].map(([, name]) => [name, "readonly"]));

export default [
  js.configs.recommended,
  { languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: [CHARTS], rules: { "no-unused-vars": ["error", { vars: "local" }] } },
  { files: ["tools/**"], ignores: [CHARTS], languageOptions: { globals: shared } },
];
