import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/install/*.test.js"], testTimeout: 900_000, hookTimeout: 900_000 },
});
