import assert from "node:assert/strict";
import { test } from "node:test";
import { total } from "./index.js";

test("counts each item as often as it was ordered", () => {
  assert.equal(total([{ name: "tea", price: 350, quantity: 2 }]), "$7.00");
});
