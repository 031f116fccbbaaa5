import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support/sandbox.js";

export const read = (page) => fs.readFileSync(path.resolve(REPOSITORY, page), "utf8");

export const MANUAL = fs
  .readdirSync(path.join(REPOSITORY, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name.replaceAll(path.sep, "/")}`);

/** A page with commands to type is followed from top to bottom. The scripts on any other page are only loaded. */
export const isWalkthrough = (page) => read(page).includes("```console");
