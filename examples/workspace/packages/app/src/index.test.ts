import assert from "node:assert/strict";
import { test } from "node:test";
import { receipt } from "./index.js";

test("lists the items above the total", () => {
  assert.equal(receipt([{ name: "tea", price: 350, quantity: 2 }]), "2 x tea\nTotal: $7.00");
});
