import fs from "node:fs";
import path from "node:path";
import { BuildError, type Project, type ProjectDescriptor } from "@tsbuild/runner";
import type { Choice } from "./choice.ts";

/** Gradle's spelling first, so that ours wins. */
export function filesNamed(name: string, dir: string): string[] {
  return ["gradle", "tsbuild"].map((prefix) => path.join(dir, `${prefix}-${name}.properties`));
}

export function environmentDirOf(descriptor: ProjectDescriptor, { dir }: Choice): string {
  return dir ? path.resolve(descriptor.dir, dir.value) : descriptor.dir;
}

/** The names of the environments or users that have a file in a folder, exactly as they are spelt there. */
export function namesIn(dir: string): string[] {
  try {
    return fs.readdirSync(dir).flatMap((file) => /^(?:tsbuild|gradle)-(.+)\.properties$/.exec(file)?.[1] ?? []);
  } catch (error) {
    if (/^(?:ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw new BuildError(`Cannot read the folder ${dir}: ${(error as Error).message}`, {
      remedy: "Check its permissions.",
    });
  }
}

/** The environments that have a file in any project of the build. */
export function findEnvironments({ build }: Project, choice: Choice): string[] {
  const dirs = build.projects.map((descriptor) => environmentDirOf(descriptor, choice));
  for (const dir of dirs) build.watch(dir);
  return [...new Set(dirs.flatMap(namesIn))].sort();
}

export function relativeTo({ rootDir }: { rootDir: string }, file: string): string {
  const relative = path.relative(rootDir, file);
  return relative.startsWith("..") || path.isAbsolute(relative) ? file : relative.replaceAll(path.sep, "/");
}
