import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const PHASES = path.join(import.meta.dirname, "..", "packages", "runner", "src", "phases");

/** One cycle in a graph, as the list of its nodes, or nothing. */
function findCycle(edges) {
  const done = new Set();
  const visit = (node, trail) => {
    if (trail.includes(node)) return trail.slice(trail.indexOf(node));
    if (done.has(node)) return undefined;
    done.add(node);
    return edges.get(node)?.reduce((found, next) => found ?? visit(next, [...trail, node]), undefined);
  };
  return [...edges.keys()].reduce((found, node) => found ?? visit(node, []), undefined);
}

test("the search finds a cycle", () => {
  expect(findCycle(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] })))).toEqual(["b", "c"]);
});

test("the files of phases/ have no cycle, even through types or import()", () => {
  const files = fs.readdirSync(PHASES, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const importsOf = (name) =>
    Array.from(fs.readFileSync(path.join(PHASES, name), "utf8").matchAll(/"(\.[^"]*\.ts)"/g), ([, specifier]) =>
      path.join(name, "..", specifier),
    );
  expect(files.length).toBeGreaterThan(50);
  expect(findCycle(new Map(files.map((name) => [name, importsOf(name)])))).toBeUndefined();
});
