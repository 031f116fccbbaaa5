import fs from "node:fs";
import path from "node:path";
import { findInstalledPackage, RUNNER } from "../../scripts/packages.ts";
import { findWithPlugNPlay } from "../../scripts/plug-n-play.ts";
import { StateDir } from "../../storage/state-dir.ts";
import { RUNNER_DIR } from "../../support/installation.ts";
import { upwards } from "../../support/paths.ts";
import { lstatOptional } from "../../system/files/reading.ts";

/**
 * A global install runs scripts without these links, but an editor finds types only in `node_modules`. Gives the
 * packages that it linked, and notes them for `restoreEditorLinks`.
 */
export function linkForEditors(dir: string, names: readonly string[], needsInstall: boolean): string[] {
  // A first `npm install` would copy a link's target into the lockfile, so the build after it makes the links.
  const isPostponed = needsInstall && !fs.existsSync(path.join(dir, "node_modules"));
  const linked = isPostponed ? [] : [...new Set(names)].filter((name) => link(dir, name));
  if (linked.length === 0 && !isPostponed) return [];
  const note = noteFileOf(dir);
  const all = new Set([...notedIn(dir), ...(isPostponed ? names : linked)]);
  new StateDir(path.dirname(note)).write(note, () => fs.writeFileSync(note, [...all].join("\n")));
  return linked;
}

/** An install removes the links, so each build puts them back. No build needs them, so none fails for them. */
export function restoreEditorLinks(rootDir: string): void {
  try {
    for (const name of notedIn(rootDir)) link(rootDir, name);
  } catch {}
}

function noteFileOf(dir: string): string {
  return path.join(dir, ".tsbuild", "editor-links");
}

function notedIn(dir: string): string[] {
  const note = noteFileOf(dir);
  return (fs.existsSync(note) && fs.readFileSync(note, "utf8").match(/^@tsbuild\/[\w-]+$/gm)) || [];
}

function link(dir: string, name: string): boolean {
  if (findWithPlugNPlay(name, dir)) return false;
  if (upwards(dir).some((each) => fs.existsSync(path.join(each, "node_modules", name)))) return false;
  const target = name === RUNNER ? RUNNER_DIR : findInstalledPackage(name, dir);
  if (!target) return false;
  const file = path.join(dir, "node_modules", name);
  // It dangles if tsbuild has moved, as it does with a new version of Node.
  if (lstatOptional(file)?.isSymbolicLink()) fs.unlinkSync(file);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.symlinkSync(target, file, "junction");
    return true;
  } catch {
    return false; // Some disks have no links.
  }
}
