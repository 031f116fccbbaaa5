import fs from "node:fs";
import path from "node:path";
import { type Build, BuildError, type Project, type ProjectDescriptor } from "@tsbuild/runner";
import { type Choice, PLUGIN_ID } from "./choice.ts";
import { environmentOfDotenv } from "./dotenv/files.ts";

/** Gradle's spelling first, so that ours wins. */
export function filesNamed(name: string, dir: string): string[] {
  return ["gradle", "tsbuild"].map((prefix) => path.join(dir, `${prefix}-${name}.properties`));
}

const ENCRYPTED_TYPES = ["properties", "env", "json", "yml", "yaml"];

export function encryptedFilesNamed(name: string, dir: string): string[] {
  return ENCRYPTED_TYPES.map((type) => path.join(dir, `tsbuild-${name}.sops.${type}`));
}

export function environmentDirOf(descriptor: ProjectDescriptor, { dir }: Choice): string {
  return dir ? path.resolve(descriptor.dir, dir.value) : descriptor.dir;
}

/** A file, and the environment or user that it is for, exactly as its name spells them. */
export interface NamedFile {
  name: string;
  file: string;
}

export function propertyFilesIn(dir: string): NamedFile[] {
  const pattern = /^tsbuild-(.+)\.sops\.(?:properties|env|json|ya?ml)$|^(?:tsbuild|gradle)-(.+)\.properties$/;
  return filesIn(dir, (entry) => pattern.exec(entry.name)?.slice(1).join(""));
}

export function dotenvFilesIn(dir: string): NamedFile[] {
  return filesIn(dir, (entry) => (entry.isDirectory() ? undefined : environmentOfDotenv(entry.name)));
}

export function environmentFilesOf(descriptor: ProjectDescriptor, choice: Choice): NamedFile[] {
  const files = propertyFilesIn(environmentDirOf(descriptor, choice));
  return choice.readsDotenv ? files.concat(dotenvFilesIn(descriptor.dir)) : files;
}

function filesIn(dir: string, nameOf: (entry: fs.Dirent) => string | undefined): NamedFile[] {
  try {
    return fs.readdirSync(dir, { withFileTypes: true }).flatMap((entry) => {
      const name = nameOf(entry);
      return name === undefined ? [] : { name, file: path.join(dir, entry.name) };
    });
  } catch (error) {
    if (/^(?:ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw new BuildError(`Cannot read the folder ${dir}: ${(error as Error).message}`, {
      remedy: "Check its permissions.",
    });
  }
}

/** The environments that have a file in any project of the build. */
export function findEnvironments({ build }: Project, choice: Choice): string[] {
  watchFolders(build, choice);
  const files = build.projects.flatMap((descriptor) => environmentFilesOf(descriptor, choice));
  return [...new Set(files.map(({ name }) => name))].sort();
}

/** Whether any project has a file for this environment. If so, the answer rests on that file alone. */
export function hasEnvironment(build: Build, name: string, choice: Choice): boolean {
  for (const descriptor of build.projects) {
    const found = environmentFilesOf(descriptor, choice).find((each) => each.name === name);
    if (!found) continue;
    build.watch(found.file);
    return true;
  }
  for (const descriptor of build.projects)
    for (const file of filesNamed(name, environmentDirOf(descriptor, choice))) build.watch(file);
  return false;
}

/** The environments to apply, in order. A comma separates them, unless a file has it in its name. */
export function chosenEnvironments(build: Build, choice: Choice): string[] {
  const { environment } = choice;
  if (!environment.includes(",")) return [environment];
  const key = JSON.stringify([PLUGIN_ID, environment, choice.dir?.value, build.projects.length]);
  if (build.once(key, () => hasEnvironment(build, environment, choice))) return [environment];
  const names = environment.split(",").map((name) => name.trim());
  if (!names.includes("")) return names;
  throw new BuildError(`${choice.environmentProperty} is '${environment}', in which a name is missing.`, {
    remedy: "Put a comma only between two environments, as in prod,eu.",
  });
}

function watchFolders(build: Build, choice: Choice): void {
  for (const descriptor of build.projects) {
    build.watch(environmentDirOf(descriptor, choice));
    if (choice.readsDotenv) build.watch(descriptor.dir);
  }
}

export function relativeTo({ rootDir }: { rootDir: string }, file: string): string {
  const relative = path.relative(rootDir, file);
  return relative.startsWith("..") || path.isAbsolute(relative) ? file : relative.replaceAll(path.sep, "/");
}
