import fs from "node:fs";
import path from "node:path";
import type { Build, LayerSpec, ProjectDescriptor, PropertyFormat } from "@tsbuild/runner";
import { parseDotenv } from "./parser.ts";

const DOTENV: PropertyFormat = {
  id: "dotenv",
  skipsProducts: true,
  readsPipes: true,
  parse: ({ text, warn }) => parseDotenv(text, warn),
};

/** Samples, backups, and other tools' own files. */
const NO_ENVIRONMENT =
  /(?:^|[._-])(?:examples?|samples?|template|tmpl|tpl|dist|defaults|schema|bak|backup|old|orig|swp|vault|keys|enc|encrypted|gpg|age|sops)$|^me$|~$|\.(?:[cm]?[jt]s|json|ya?ml|md|txt|in)$/i;

/** The environment that a file of this name belongs to, if any. */
export function environmentOfDotenv(fileName: string): string | undefined {
  const name = /^\.env\.(.+?)(?:\.local)?$/.exec(fileName)?.[1];
  return name === undefined || NO_ENVIRONMENT.test(name) ? undefined : name;
}

export function isDotenvFile(file: string | undefined): boolean {
  return /(?:^|[\\/])\.env(?:\.[^\\/]+)?$/.test(file ?? "");
}

export function dotenvNamesOf(environment: string): string[] {
  return [`.env.${environment}`, `.env.${environment}.local`].filter(
    (name) => environmentOfDotenv(name) === environment,
  );
}

export function dotenvLayers(project: ProjectDescriptor, names: readonly string[], build: Build): LayerSpec[] {
  return names.flatMap((name) => {
    const file = path.join(project.dir, name);
    build.watch(file);
    // Python's virtual environments go by this name too.
    return fs.existsSync(file) && fs.statSync(file).isDirectory() ? [] : { after: project, file, format: DOTENV };
  });
}
