import fs from "node:fs";
import { createRequire } from "node:module";
import { BuildError, type PropertyFile } from "@tsbuild/runner";

/** What sops calls the form that a file is in, and the form that it is to print. */
export interface Forms {
  input: "dotenv" | "json" | "yaml" | "binary";
  output: "dotenv" | "json" | "yaml" | "binary";
}

/** This machine lacks sops or a key. Nothing is known to be wrong with the file. */
export class LockedError extends BuildError {}

const NO_KEY_STATUS = 128;
const MAX_OUTPUT = 32 * 1024 * 1024;

/** The clear text, which only ever passes through a pipe. */
export function decrypt({ path, name, text }: PropertyFile, { input, output }: Forms): Buffer {
  // Loaded here, because most builds start no process at all.
  const { spawnSync }: typeof import("node:child_process") = createRequire(path)("node:child_process");
  // sops refuses a file to which git or an editor has given CRLF or a byte-order mark. Only from 3.10 on does it read a pipe.
  const plain = text.replaceAll("\r\n", "\n");
  const isAsWritten = fs.readFileSync(path, "utf8") === plain;
  const args = ["--decrypt", "--input-type", input, "--output-type", output];
  const { error, status, stdout, stderr } = spawnSync(
    "sops",
    isAsWritten ? [...args, path] : ["decrypt", ...args.slice(1)],
    { input: isAsWritten ? "" : plain, maxBuffer: MAX_OUTPUT, windowsHide: true },
  );
  if (status === 0) return stdout;

  if (status === null && error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new LockedError(`Cannot decrypt ${name}: ${isMissing ? "sops is not installed" : error.message}.`, {
      remedy: "Install sops (https://getsops.io) on the PATH, or pass the values that you need with -P.",
    });
  }
  const said = stderr.toString().trim().replace(/^/gm, "  ");
  if (status === NO_KEY_STATUS) {
    throw new LockedError(`Cannot decrypt ${name}: sops has no key for it.\n${said}`, {
      remedy: "Give sops a key, as with SOPS_AGE_KEY_FILE, or pass the values that you need with -P.",
    });
  }
  throw new BuildError(`Cannot decrypt ${name}: it is damaged, or was changed without sops.\n${said}`, {
    remedy: "Restore it from version control, and make changes with 'sops edit'.",
  });
}
