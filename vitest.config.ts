import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { embedCore } from "./scripts/lib/embed.mjs";

const source = (path: string): string => fileURLToPath(new URL(`web/lib/${path}`, import.meta.url));

const suite = (name: string, timeout: number, fileParallelism: boolean) => ({
  extends: true as const,
  test: {
    name,
    include: [`tests/${name}/**/*.test.{ts,tsx,js,mjs}`],
    testTimeout: timeout,
    hookTimeout: timeout,
    fileParallelism,
  },
});

export default defineConfig({
  plugins: [embedCore()],
  resolve: {
    alias: [
      { find: /^bnnw$/, replacement: source("index.ts") },
      { find: /^bnnw\/(plot|simulate)$/, replacement: source("$1/index.ts") },
    ],
  },
  test: {
    projects: [
      suite("lib", 120_000, true),
      suite("browser", 180_000, false),
      suite("package", 300_000, false),
    ],
  },
});
