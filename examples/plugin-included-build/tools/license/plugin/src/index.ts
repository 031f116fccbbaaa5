import fs from "node:fs";
import path from "node:path";
import { BuildError, definePlugin } from "@tsbuild/runner";

export interface License {
  /** The text that each TypeScript file must start with, without the comment marks. */
  header: string;
  sourceDir: string;
}

const SHEBANG = /^#!.*\r?\n/;

/** Adds `checkLicense` and `applyLicense`. With `basePlugin`, `check` depends on the first. */
export const licensePlugin = definePlugin({
  id: "example.license",
  project(project): License {
    const license: License = { header: "", sourceDir: "src" };
    const comment = () => `${license.header.trim().replace(/^/gm, "// ")}\n`;
    const requireHeader = () => (license.header.trim() === "" ? "The license plugin has no header." : undefined);

    function filesWithoutHeader(): string[] {
      return fs
        .readdirSync(project.file(license.sourceDir), { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name.endsWith(".ts"))
        .map((entry) => path.join(entry.parentPath, entry.name))
        .filter((file) => {
          const text = fs.readFileSync(file, "utf8").replace(SHEBANG, "").replaceAll("\r\n", "\n");
          return !text.startsWith(comment());
        });
    }

    const apply = project.tasks.register("applyLicense", (task) => {
      task.description = "Adds the licence header to the files that lack it.";
      task.validate(requireHeader);
      task.doLast(() => {
        for (const file of filesWithoutHeader()) {
          const text = fs.readFileSync(file, "utf8");
          const shebang = SHEBANG.exec(text)?.[0] ?? "";
          fs.writeFileSync(file, `${shebang}${comment()}\n${text.slice(shebang.length)}`);
        }
      });
    });

    const check = project.tasks.register("checkLicense", (task) => {
      task.group = "verification";
      task.description = "Fails if a file lacks the licence header.";
      task.mustRunAfter(apply).validate(requireHeader);
      task.doLast(() => {
        const names = filesWithoutHeader().map((file) => path.relative(project.dir, file));
        if (names.length === 0) return;
        throw new BuildError(`No licence header in ${names.join(", ")}.`, { remedy: "Run tsbuild applyLicense." });
      });
    });

    project.plugins.withId("tsbuild.base", () => project.tasks.named("check", (task) => task.dependsOn(check)));
    return license;
  },
});
