import path from "node:path";
import { escapeJson } from "../../../support/quoting.ts";

const ROOT = "<root>";

/** Takes the checkout's path out of JSON, so that it is the same in every checkout. */
export function withoutRoot(json: string, rootDir: string): string {
  return path.dirname(rootDir) === rootDir ? json : json.replaceAll(escapeJson(rootDir), ROOT);
}

export function withRoot(json: string, rootDir: string): string {
  return json.replaceAll(ROOT, () => escapeJson(rootDir));
}
