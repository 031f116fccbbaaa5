import { defineConfig } from "vitest/config";
import all from "./vitest.config.js";

/** `npm run test:quick`: the unit tests, and one file of real builds for each part. It takes under a minute on two cores. */
const include = [
  "architecture",
  "cli/launcher",
  "conformance/properties-syntax",
  "escaping/formats",
  "files/shortcuts",
  "graph/scheduler",
  "incremental/files",
  "ownership/rule",
  "tasks/copy",
  "tracing/reader",
].map((name) => `test/${name}.test.js`);

export default defineConfig({ ...all, test: { ...all.test, include } });
