import os from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    exclude: ["test/install/**", "test/tools/**"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    pool: "threads",
    // One more than there are cores, because many tests wait for a server or a timeout.
    maxWorkers: os.availableParallelism() + 1,
  },
  // Unit tests import the sources, in which the bundler fills these in.
  define: { TSBUILD_VERSION: '"test"', TSBUILD_SOURCE_HASH: '"test"' },
});
