import fs from "node:fs";
import path from "node:path";
import { RUNNER_DIR, VERSION } from "../../support/installation.ts";
import { relativePath } from "../../support/paths.ts";
import { findFiles } from "../../system/files/query.ts";
import { readPropertyFile } from "../../text/properties/property-files.ts";

/** Templates end in `.template`, so that npm packs them all and no tool takes them for its own. */
export function templateFiles(type: string, dir: string): [name: string, text: string][] {
  const root = path.join(RUNNER_DIR, "templates", type);
  const values: Record<string, string> = {
    name:
      path
        .basename(dir)
        .toLowerCase()
        .replace(/[^a-z\d]+/g, "-")
        .replace(/^-|-$/g, "") || "app",
    version: VERSION,
  };
  return findFiles({ root }, { followLinks: true }).map(({ path: file }) => {
    const name = relativePath(root, file).replace(/\.template$/, "");
    const text = fs.readFileSync(file, "utf8").replace(/\{\{(\w+)\}\}/g, (_, key: string) => values[key] ?? "");
    return [name, withoutSetProperties(dir, name, text)];
  });
}

/** A sample value must not override a real one in the files of a Gradle build. */
function withoutSetProperties(dir: string, name: string, text: string): string {
  if (!/^tsbuild.*\.properties$/.test(name)) return text;
  const real = ["gradle.properties", name.replace("tsbuild", "gradle")].map((each) =>
    readPropertyFile(path.join(dir, each), each, () => {}),
  );
  return text.replace(/^(\w+)=.*\n/gm, (line, key: string) => (real.some((values) => values.has(key)) ? "" : line));
}
