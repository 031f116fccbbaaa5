import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { outputOf, STRICT_TSCONFIG, typeErrors, withTools } from "../plugins/tools.js";
import { startTurborepoCache } from "../support/cache-servers.js";
import { sandbox } from "../support/sandbox.js";
import { isWalkthrough, MANUAL, read } from "./pages.js";

/** A fenced block, and the file name with which the paragraph before it ends, if it does. */
const BLOCK = /(?:`([^`\s]+)`:\n\n)?^```(\w+)\n(.*?)^```$/gms;

/** Where a page says that its cache server listens. The test's own server takes a free port instead. */
const CACHE_ADDRESS = "http://127.0.0.1:3000";
const GIT_IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.com"];

/** Splits a command into its words and the variables before them. */
function parse(command) {
  const words = command.split(/ +/);
  const start = words.findIndex((word) => !/^\w+=/.test(word));
  const env = Object.fromEntries(words.slice(0, start).map((word) => word.split(/=(.*)/, 2)));
  return { env, program: words[start], args: words.slice(start + 1) };
}

/**
 * Does what a reader would: writes each named block to its file, and types each `$` line of a console block. The lines
 * below a command must appear in its output, in order. What has been written by then must type-check. `options` are
 * added to every tsbuild command.
 */
async function follow(text, options = []) {
  const box = withTools(sandbox({ "tsconfig.json": STRICT_TSCONFIG })).install("zod");
  let cwd = ".";
  let isChecked = true;
  let cacheUrl;

  async function type(line, isToFail) {
    const { env, program, args } = parse(line);
    if (program === "tsbuild")
      return (await box[isToFail ? "fails" : "succeeds"]([...options, ...args], { cwd, env })).output;
    if (program === "npm") return outputOf(box, program, args, cwd);
    if (program === "git") return outputOf(box, program, [...GIT_IDENTITY, ...args], cwd);
    if (program === "cd") cwd = path.join(cwd, args[0]);
    else if (program === "mkdir") fs.mkdirSync(box.path(path.join(cwd, args[0])));
    else if (args.includes("turborepo-remote-cache")) cacheUrl = await startTurborepoCache(env.TURBO_TOKEN);
    else throw new Error(`Cannot run: ${line}`);
    return "";
  }

  for (const [, file, language, body] of text.matchAll(BLOCK)) {
    if (language !== "console") {
      expect(file, `the file name of:\n${body}`).toBeDefined();
      if (language === "json") JSON.parse(body);
      if (language === "ts") isChecked = false;
      box.write({ [path.join(cwd, file)]: cacheUrl ? body.replaceAll(CACHE_ADDRESS, cacheUrl) : body });
      continue;
    }
    for (const step of body.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = step.replaceAll(" \\\n", " ").trimEnd().split("\n");
      let output = await type(command, lines.includes("BUILD FAILED"));
      for (const line of lines) {
        expect(output, command).toContain(line);
        output = output.slice(output.indexOf(line) + line.length);
      }
    }
    if (!isChecked) expect(await typeErrors(box)).toBe("");
    isChecked = true;
  }
  expect(isChecked, "every TypeScript block is followed by a command").toBe(true);
}

/** Each section of these pages starts in an empty folder. */
const HAS_SEPARATE_SECTIONS = /plugin-api|guides\/plugins/;

const walkthroughs = MANUAL.filter(isWalkthrough).flatMap((page) => {
  if (!HAS_SEPARATE_SECTIONS.test(page)) return [[page, read(page)]];
  const sections = read(page).split(/^## /m);
  return sections.filter((text) => text.includes("```")).map((text) => [`${page}: ${text.split("\n")[0]}`, text]);
});

test.each(walkthroughs)("%s", (_, text) => follow(text));

test("docs/tutorials/monorepo.md, in package mode", () =>
  follow(read("docs/tutorials/monorepo.md"), ["-Ptsbuild.observe.mode=package"]));
