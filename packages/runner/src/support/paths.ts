import path from "node:path";
import { fileURLToPath } from "node:url";
import { escapeJson } from "./quoting.ts";

export const toPosix: (file: string) => string =
  path.sep === "/" ? (file) => file : (file) => file.replaceAll(path.sep, "/");

/** Whether `file` is `dir` or lies below it. Both are absolute and normalized. */
export function isWithin(dir: string, file: string): boolean {
  return (
    file.startsWith(dir) && (file.length === dir.length || file[dir.length] === path.sep || dir.endsWith(path.sep))
  );
}

export function overlaps(a: string, b: string): boolean {
  return isWithin(a, b) || isWithin(b, a);
}

/** `path.relative` with forward slashes, and quick for a file below `dir`. */
export function relativePath(dir: string, file: string): string {
  return toPosix(
    file[dir.length] === path.sep && file.startsWith(dir) ? file.slice(dir.length + 1) : path.relative(dir, file),
  );
}

/** Finds a segment that is empty, `.` or `..`. */
const NOT_PLAIN = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** `path.resolve` from an absolute and normalized `dir`, and quick for a plain path. The inverse of `relativePath`. */
export function absolutePath(dir: string, file: string): string {
  if (file === "." || file === "") return dir;
  const start = file.startsWith("./") ? 2 : file.startsWith("/") ? 1 : 0;
  const name = file.slice(start);
  if (path.sep !== "/" || dir === "/" || NOT_PLAIN.test(name)) return path.resolve(dir, file);
  return start === 1 ? file : `${dir}/${name}`;
}

/** A path for a message: short inside the build, in full outside it. */
export function displayPath(rootDir: string, file: string): string {
  return isWithin(rootDir, file) ? relativePath(rootDir, file) || "." : file;
}

/** `start` and every folder above it, nearest first. */
export function upwards(start: string): string[] {
  const dirs = [start];
  for (let dir = path.dirname(start); dir !== dirs.at(-1); dir = path.dirname(dir)) dirs.push(dir);
  return dirs;
}

/** Every folder that holds one of these files, at any depth. */
export function foldersAbove(files: Iterable<string>, into = new Set<string>()): Set<string> {
  for (const file of files) for (let dir = path.dirname(file); !into.has(dir); dir = path.dirname(dir)) into.add(dir);
  return into;
}

const ROOT = "<root>";

/** Takes the checkout's path out of JSON, so that it is the same in every checkout. */
export function withoutRoot(json: string, rootDir: string): string {
  return path.dirname(rootDir) === rootDir ? json : json.replaceAll(escapeJson(rootDir), ROOT);
}

/** As `withoutRoot`, and the same on every system. It cannot be undone. */
export function portableJson(json: string, rootDir: string): string {
  const [first = "", ...rest] = withoutRoot(json, rootDir).split(ROOT);
  const withSlashes = (text: string): string => text.replace(/^[^"]*/, (tail) => tail.replaceAll("\\\\", "/"));
  return [first, ...(path.sep === "/" ? rest : rest.map(withSlashes))].join(ROOT);
}

export function withRoot(json: string, rootDir: string): string {
  return json.replaceAll(ROOT, () => escapeJson(rootDir));
}

/** The file behind a module's name, which is a URL, or a path to which tsx may have added a query. */
export function moduleFile(name: string): string {
  return name.startsWith("file:///") ? fileURLToPath(name) : name.replace(/\?namespace=.*/, "");
}
