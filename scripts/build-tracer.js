// Compiles the tracer with the system's C compiler. Without it, tasks are observed by package, so this is never fatal,
// unless TSBUILD_STRICT_TRACER=1, which also makes warnings errors.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const runner = path.join(import.meta.dirname, "..", "packages", "runner");
const sourceDir = path.join(runner, "tracer");

/** Builds for this machine, and for the other architecture too if its cross-compiler is installed. */
export async function buildTracers() {
  if (process.platform !== "linux") return;
  const isStrict = process.env.TSBUILD_STRICT_TRACER === "1";
  const crossCompilers = { x64: "x86_64-linux-gnu-gcc", arm64: "aarch64-linux-gnu-gcc" };
  const builds = Object.entries(crossCompilers).map(async ([arch, crossCompiler]) => {
    const isNative = arch === process.arch;
    if (!isNative && !isInstalled(crossCompiler)) return;
    const problem = await compile(isNative ? process.env.CC || "cc" : crossCompiler, arch, isStrict);
    if (!problem) return;
    if (isStrict) throw new Error(`The tracer for ${arch} could not be built: ${problem}`);
    console.warn(`The tracer for ${arch} could not be built, so tasks will be observed by package there: ${problem}`);
  });
  await Promise.all(builds);
}

function isInstalled(program) {
  return (process.env.PATH ?? "").split(path.delimiter).some((dir) => fs.existsSync(path.join(dir, program)));
}

/** Returns what went wrong, if anything did. */
async function compile(compiler, arch, isStrict) {
  const program = path.join(runner, "dist", `tracer-linux-${arch}`);
  const names = fs.readdirSync(sourceDir).sort();
  const hash = createHash("sha256").update(fs.readFileSync(import.meta.filename));
  for (const name of names) hash.update(name).update(fs.readFileSync(path.join(sourceDir, name)));
  // The program holds the hash of its source, and whether that has passed without warnings.
  const stamp = hash.digest("hex") + (isStrict ? "-strict" : "");
  if (fs.existsSync(program) && fs.readFileSync(program).includes(stamp)) return undefined;

  const partial = `${program}.${process.pid}`;
  const flags = ["-std=gnu11", "-O2", "-s", "-Wall", "-Wextra", ...(isStrict ? ["-Werror"] : [])];
  const args = [...flags, `-DSOURCE_HASH="${stamp}"`, "-o", partial, ...names.filter((name) => name.endsWith(".c"))];
  const errorOf = (...more) =>
    new Promise((resolve) => execFile(compiler, [...args, ...more], { cwd: sourceDir }, resolve));
  fs.mkdirSync(path.dirname(program), { recursive: true });
  const error = (await errorOf("-static")) && (await errorOf());
  if (!error) {
    fs.renameSync(partial, program);
    return undefined;
  }
  for (const stale of [partial, program]) fs.rmSync(stale, { force: true });
  return error.code === "ENOENT" ? `there is no C compiler named ${compiler}.` : error.message;
}
