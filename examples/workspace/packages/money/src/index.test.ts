import assert from "node:assert/strict";
import { test } from "node:test";
import { format } from "./index.js";

test("shows two decimals", () => {
  assert.equal(format(1250), "$12.50");
});
