import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { onTestFinished } from "vitest";
import { REPOSITORY, sandbox, settingsScript, until } from "../support/sandbox.js";

export { printed } from "../support/graph-build.js";

export const json = JSON.stringify;

/** A script that prints `ran <package> <script>` and its arguments. It runs in any package, in any shell. */
export const SAY = `node -e "const e = process.env; console.log('ran', e.npm_package_name, e.npm_lifecycle_event, ...process.argv.slice(1))" --`;

export const WAITING = "Waiting for changes";

/** A pnpm workspace with these manifests in packages/, each named `@shop/<folder>`. `needs` lists folders. */
export function workspace(packages, { root = {}, settings = "", files = {} } = {}) {
  const manifests = Object.entries(packages).map(([folder, { needs = [], ...manifest }]) => [
    `packages/${folder}/package.json`,
    json({
      name: `@shop/${folder}`,
      dependencies: Object.fromEntries(needs.map((each) => [`@shop/${each}`, "workspace:*"])),
      scripts: { build: SAY, test: SAY },
      ...manifest,
    }),
  ]);
  return sandbox({
    "settings.ts": settingsScript(`settings.apply(workspacePlugin); ${settings}`),
    "package.json": json({ name: "shop", ...root }),
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
    ...Object.fromEntries(manifests),
    ...files,
  });
}

/** The TypeScript blocks of a page of the manual. */
export function snippetsOf(page) {
  const text = fs.readFileSync(path.join(REPOSITORY, "docs", page), "utf8");
  return Array.from(text.matchAll(/^```ts\r?\n(.*?)^```/gms), ([, code]) => code);
}

/** Starts a command that stays up. It is interrupted when the test ends, so that it takes its children with it. */
export function resident(box, args, options) {
  const running = box.start(args, options);
  running.interrupt = () => {
    running.child.kill("SIGINT");
    return running.exit;
  };
  onTestFinished(async () => void (await running.interrupt()));
  return running;
}

/** Starts `--continuous` and waits for the first build. `after` makes a change and returns the next build's output. */
export async function watching(box, args) {
  const running = resident(box, `${args} -t`);
  await running.waitFor(WAITING);
  running.after = async (change) => {
    const { length } = running.output;
    change();
    await until(
      () => running.output.includes(WAITING, length),
      () => `another build in:\n${running.output}`,
    );
    return running.output.slice(length);
  };
  /** What each build after the first was started by. */
  running.triggers = () => Array.from(running.output.matchAll(/^Changed: (.*)/gm), ([, s]) => s.replaceAll("\\", "/"));
  return running;
}

export function isAlive(pid) {
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** A listener on a free loopback port, closed when the test ends. */
export async function listener() {
  const server = net.createServer((socket) => socket.destroy());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => new Promise((resolve) => server.close(() => resolve()));
  onTestFinished(close);
  return { port: server.address().port, close };
}
