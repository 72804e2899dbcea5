import js from "@eslint/js";
import prettier from "eslint-config-prettier";
import vue from "eslint-plugin-vue";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["**/dist/", "**/target/", "types/src/test/resources/"]),
  // These apps compile only where their tests install them.
  globalIgnores(["vue/test/apps/", "examples/newcomer/vue/src/App.vue"]),
  js.configs.recommended,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: globals.node },
  },
  {
    files: ["**/*.{ts,vue}"],
    extends: [typescript.configs.strictTypeChecked, vue.configs["flat/recommended"]],
    languageOptions: {
      globals: globals.browser,
      parserOptions: {
        parser: typescript.parser,
        projectService: true,
        extraFileExtensions: [".vue"],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // What users type must stay text.
      "vue/no-v-html": "error",
    },
  },
  {
    files: ["vue/test/*.ts"],
    rules: { "vue/one-component-per-file": "off" },
  },
  prettier,
  {
    rules: { curly: "error", eqeqeq: "error", "prefer-const": "error" },
  },
);
