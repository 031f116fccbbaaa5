import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { propertiesPlugin } from "@tsbuild/properties-plugin";
import { BuildError, Copy, definePlugin, Exec, type Project, Zip } from "@tsbuild/runner";
import { post } from "./http.ts";

export interface Release {
  /** Patterns for the files to release. */
  contents: string[];
  /** Whether to post the link to the webhook. */
  announce: boolean;
}

const SIGNER = fileURLToPath(new URL("sign.js", import.meta.url));

/** Adds `release`, and a task for each of its steps. */
export const releasePlugin = definePlugin({
  id: "example.release",
  project(project): Release {
    project.apply(propertiesPlugin);
    const release: Release = { contents: ["dist/**"], announce: true };
    // Which tasks exist depends on the extension, so they are registered once the script has set it.
    project.afterEvaluate(() => registerPipeline(project, release));
    return release;
  },
});

function registerPipeline(project: Project, release: Release): void {
  const { tasks } = project;
  const title = `${project.name}-${project.version}`;
  const releaseDir = path.join(project.buildDir, "release");
  const files = {
    archive: path.join(releaseDir, `${title}.zip`),
    signature: path.join(releaseDir, `${title}.zip.sig`),
    dependencies: path.join(releaseDir, "dependencies.json"),
  };
  const linkFile = path.join(project.buildDir, "release-link.txt");

  const archive = tasks.register("archive", Zip, (task) => {
    task.from(".").include(...release.contents);
    task.archive(path.join(project.buildDir, "archive.zip"));
  });

  const rename = tasks.register("renameArchive", Copy, (task) => {
    task.from(archive).into(releaseDir);
    task.rename(() => path.basename(files.archive));
  });

  const sign = tasks.register("sign", Exec, (task) => {
    const keyFile = task.requiredProperty("signingKeyFile");
    task.command("node", SIGNER, keyFile, files.archive, files.signature);
    task.inputs.files(rename).file(SIGNER).file(keyFile);
    task.outputs.file(files.signature);
  });

  const record = tasks.register("recordDependencies", (task) => {
    task.inputs.file("package.json");
    task.outputs.file(files.dependencies);
    task.doLast(() => {
      const { dependencies = {} } = JSON.parse(fs.readFileSync(project.file("package.json"), "utf8"));
      fs.writeFileSync(files.dependencies, `${JSON.stringify(dependencies, null, 2)}\n`);
    });
  });

  // It has an output, so the same release is not uploaded twice.
  const upload = tasks.register("upload", (task) => {
    const url = task.requiredProperty("uploadUrl");
    const token = task.requiredProperty("uploadToken");
    task.inputs.files(rename, sign, record);
    task.outputs.file(linkFile);
    task.timeout = 120_000;
    task.doLast(async ({ signal }) => {
      const body = new FormData();
      for (const [field, file] of Object.entries(files))
        body.set(field, await fs.openAsBlob(file), path.basename(file));
      const headers = { authorization: `Bearer ${token()}` };
      const response = await post("upload server", url(), { body, headers, signal });
      const { link } = (await response.json()) as { link?: unknown };
      if (typeof link !== "string") throw new BuildError("The upload server returned no link.");
      fs.writeFileSync(linkFile, link);
    });
  });

  if (release.announce) {
    tasks.register("announce", (task) => {
      const url = task.requiredProperty("webhookUrl");
      task.dependsOn(upload);
      task.timeout = 30_000;
      task.doLast(async ({ signal }) => {
        const body = JSON.stringify({ text: `Released ${title}: ${fs.readFileSync(linkFile, "utf8")}` });
        await post("webhook", url(), { body, headers: { "content-type": "application/json" }, signal });
      });
    });
  }

  tasks.register("release", (task) => {
    task.group = "publishing";
    task.description = "Archives, signs and uploads the package.";
    task.dependsOn(release.announce ? "announce" : upload);
  });
}
