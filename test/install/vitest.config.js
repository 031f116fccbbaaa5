import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/install/*.test.js"],
    globalSetup: "test/install/setup.js",
    testTimeout: 900_000,
    pool: "threads",
    // Much of an install is waiting for the registry.
    sequence: { concurrent: true },
    maxConcurrency: 3,
  },
});
