import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { outputOf, STRICT_TSCONFIG, typeErrors, withTools } from "../plugins/tools.js";
import { sandbox } from "../support/sandbox.js";
import { isWalkthrough, MANUAL, read } from "./pages.js";

/** A fenced block, and the file name with which the paragraph before it ends, if it does. */
const BLOCK = /(?:`([^`\s]+)`:\n\n)?^```(\w+)\n(.*?)^```$/gms;

/**
 * Does what a reader would: writes each named block to its file, and types each `$` line of a console block. The lines
 * below a command must appear in its output, in order. What has been written by then must type-check.
 */
async function follow(text) {
  const box = withTools(sandbox({ "tsconfig.json": STRICT_TSCONFIG })).install("zod");
  let cwd = ".";
  let isChecked = true;

  async function type(line, isToFail) {
    const [program, ...args] = line.split(" ");
    if (program === "tsbuild") return (await box[isToFail ? "fails" : "succeeds"](args, { cwd })).output;
    if (program === "npm") return outputOf(box, program, args, cwd);
    if (program === "cd") cwd = path.join(cwd, args[0]);
    else if (program === "mkdir") fs.mkdirSync(box.path(path.join(cwd, args[0])));
    else throw new Error(`Cannot run: ${line}`);
    return "";
  }

  for (const [, file, language, body] of text.matchAll(BLOCK)) {
    if (language !== "console") {
      expect(file, `the file name of:\n${body}`).toBeDefined();
      if (language === "json") JSON.parse(body);
      if (language === "ts") isChecked = false;
      box.write({ [path.join(cwd, file)]: body });
      continue;
    }
    for (const step of body.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = step.trimEnd().split("\n");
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
