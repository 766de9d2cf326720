import js from "@eslint/js";
import globals from "globals";

// What the player gives enhancers, of all that a web worker has.
const enhancerGlobals = Object.fromEntries(
  `AbortController AbortSignal DOMException Headers Request Response TextDecoder TextEncoder URL URLSearchParams atob btoa clearInterval
  clearTimeout console crypto fetch imports log logError performance print printerr queueMicrotask setInterval setTimeout`
    .split(/\s+/).map((name) => [name, "readonly"]),
);

export default [
  { ignores: ["artifacts/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", curly: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["samples/**", "enhancers-js/**", "src/Clapper.Cli/Templates/**", "tests/**"], languageOptions: { globals: enhancerGlobals } },
  { files: ["enhancers-csharp/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["src/Clapper.Plugins.JavaScript/js/**"],
    languageOptions: { sourceType: "commonjs", globals: globals.commonjs },

    // URLs and headers are defined in terms of control characters.
    rules: { "no-control-regex": "off" },
  },
];
