// The paths are relative to the project's root, where `scripts/test` runs ESLint.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { curly: "error", eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["web/**"], languageOptions: { globals: globals.browser } },
  // These scripts run in Node.js, and pass some of their functions to the page.
  {
    files: ["tests/**", "benches/site/**", "tools/record/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
