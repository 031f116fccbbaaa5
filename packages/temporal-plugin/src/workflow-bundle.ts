import { hash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundleWorkflowCode, Runtime } from "@temporalio/worker";

/** The workflows, bundled with the installed SDK. That takes seconds, so the result is kept beside the package. */
export async function workflowBundle(): Promise<{ code: string }> {
  const workflowsPath = path.join(import.meta.dirname, "workflows.js");
  const { version } = createRequire(workflowsPath)("@temporalio/worker/package.json") as { version: string };
  const name = `workflows-${version}-${hash("sha256", fs.readFileSync(workflowsPath)).slice(0, 16)}.js`;
  const file = path.join(import.meta.dirname, "..", ".cache", name);
  if (fs.existsSync(file)) return { code: fs.readFileSync(file, "utf8") };

  const { code } = await bundleWorkflowCode({ workflowsPath, logger: Runtime.instance().logger });
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(`${file}.${process.pid}`, code);
    fs.renameSync(`${file}.${process.pid}`, file);
  } catch {
    // A read-only installation bundles at each start.
  }
  return { code };
}
