import fc from "fast-check";
import { expect, test } from "vitest";
import { Scheduler } from "../../packages/runner/src/phases/execution/scheduler.ts";

/** `specs` is in plan order. Relations are given by name. */
function schedule(specs, rules = {}) {
  const tasks = specs.map((spec, index) => ({ wordIndex: 0, isRequired: true, ...spec, index }));
  const named = (names = []) => names.map((name) => tasks.find((task) => task.name === name));
  for (const task of tasks) Object.assign(task, { dependencies: named(task.needs), finalizes: named(task.closes) });
  for (const task of tasks) task.finalizers = tasks.filter((other) => other.finalizes.includes(task));
  const scheduler = new Scheduler(tasks, {
    workers: 4,
    continueAfterFailure: false,
    keepsWordOrder: () => true,
    needsWorker: (task) => !task.isService,
    predecessorsOf: (task) => [...task.dependencies, ...task.finalizes],
    conflicts: (a, b) => a.folder !== undefined && a.folder === b.folder,
    onDropped() {},
    ...rules,
  });
  const take = () => {
    const next = scheduler.next();
    return next ? [next.name, ...take()] : [];
  };
  const finish = (name, succeeded = true) => {
    scheduler.finish(named([name])[0], succeeded);
    return take();
  };
  return { scheduler, take, finish };
}

test("unrelated tasks start at once, up to the number of workers, which a service does not use", () => {
  const { take, finish } = schedule([{ name: "a" }, { name: "b" }, { name: "c" }, { name: "s", isService: true }], {
    workers: 2,
  });
  expect(take()).toEqual(["s", "a", "b"]);
  expect(finish("s")).toEqual([]);
  expect(finish("b")).toEqual(["c"]);
});

test("with any order, only a Delete keeps its place among the words", () => {
  const specs = ["a", "b", "clean", "c", "d"].map((name, wordIndex) => ({ name, wordIndex }));
  const { take, finish } = schedule(specs, { keepsWordOrder: ({ name }) => name === "clean" });
  expect([take(), finish("b"), finish("a"), finish("clean")]).toEqual([["a", "b"], [], ["clean"], ["c", "d"]]);
});

test("after a failure only the finalizers of started tasks run, with what they need", () => {
  const { scheduler, take, finish } = schedule([
    { name: "test" },
    { name: "collect", isRequired: false },
    { name: "report", needs: ["collect"], closes: ["test"], isRequired: false },
    { name: "deploy", needs: ["test"] },
    { name: "notify", closes: ["deploy"], isRequired: false },
  ]);
  expect([take(), finish("test", false), finish("collect"), finish("report")]).toEqual([
    ["test"],
    ["collect"],
    ["report"],
    [],
  ]);
  expect(scheduler.isDone).toBe(true);
});

test("in any plan, every task runs once, after its dependencies and earlier words, and never beside a conflicting one", () => {
  const spec = fc.record({
    picks: fc.array(fc.nat(), { maxLength: 2 }),
    newTurn: fc.boolean(),
    folder: fc.constantFrom(undefined, "x", "y"),
  });
  fc.assert(
    fc.property(fc.array(spec, { minLength: 1, maxLength: 15 }), fc.infiniteStream(fc.nat()), (drawn, choices) => {
      let wordIndex = 0;
      const specs = drawn.map(({ picks, newTurn, folder }, name) => {
        if (newTurn) wordIndex++;
        return { name, folder, wordIndex, needs: name === 0 ? [] : picks.map((pick) => pick % name) };
      });
      const { scheduler, take, finish } = schedule(specs, { workers: 3 });
      const done = [];
      const running = take();
      while (running.length > 0) {
        expect(running.length).toBeLessThanOrEqual(3);
        for (const { name, needs, wordIndex: own, folder } of running.map((each) => specs[each])) {
          expect(done).toEqual(
            expect.arrayContaining([
              ...needs,
              ...specs.filter((each) => each.wordIndex < own).map((each) => each.name),
            ]),
          );
          if (folder) expect(running.filter((each) => specs[each].folder === folder)).toEqual([name]);
        }
        done.push(...running.splice(choices.next().value % running.length, 1));
        running.push(...finish(done.at(-1)));
      }
      expect(done.toSorted((a, b) => a - b)).toEqual(specs.map(({ name }) => name));
      expect(scheduler.isDone).toBe(true);
    }),
    { seed: 6, numRuns: 300 },
  );
});

test("tasks that may leave start without a worker, by priority, and wait for one if they come back", () => {
  const remote = { most: 2, mayRunRemotely: (task) => task.priority > 0, priorityOf: (task) => task.priority };
  const specs = [{ name: "home" }, ...[1, 3, 2].map((priority) => ({ name: `p${priority}`, priority }))];
  const { scheduler } = schedule(specs, { workers: 1, remote });
  const [p3, p2, home, none] = [1, 2, 3, 4].map(() => scheduler.next());
  expect([p3.name, p2.name, home.name, none]).toEqual(["p3", "p2", "home", undefined]);

  const resumed = [];
  for (const task of [p2, p3]) scheduler.recall(task, () => resumed.push(task.name));
  expect([scheduler.next(), resumed]).toEqual([undefined, []]);
  scheduler.finish(home, true);
  expect([scheduler.next().name, resumed]).toEqual(["p1", ["p3"]]);
  scheduler.finish(p3, true);
  expect([scheduler.next(), resumed]).toEqual([undefined, ["p3", "p2"]]);
});
