import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished, test } from "vitest";
import { readTrace } from "../../packages/runner/src/system/tracing/trace.ts";
import { findTracer, tracedCommand } from "../../packages/runner/src/system/tracing/tracer.ts";
import { testWith } from "../support/programs.js";
import { REPOSITORY } from "../support/sandbox.js";

export const TRACER = path.join(REPOSITORY, "packages", "runner", "dist", `tracer-linux-${process.arch}`);

const { problem } = findTracer(TRACER);
if (problem && process.env.TSBUILD_STRICT_TRACER === "1" && !problem.includes("itself being traced"))
  throw new Error(`The tracer must work, but ${problem}.`);
if (problem) console.warn(`Skipping tests of the tracer, because ${problem}.`);

/** `test`, if the tracer works and these programs are installed. */
export const tracerTestWith = (...names) => (problem ? test.skip : testWith(...names));
export const tracerTest = tracerTestWith();

/** A temporary folder with these files, by its real path. */
export function folder(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-tracing-")));
  onTestFinished(() => fs.rmSync(dir, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
    fs.writeFileSync(path.join(dir, name), text);
  }
  return dir;
}

export const node = (code) => ({ program: process.execPath, args: ["-e", code] });

/** Starts a line or a command as the runner does. The log is read at the very moment that its exit is seen. */
export function start(dir, command, { mayListen, ...options } = {}) {
  const log = path.join(folder(), "log");
  const { program, args } = tracedCommand(
    TRACER,
    log,
    typeof command === "string" ? { line: command } : command,
    mayListen,
  );
  const child = spawn(program, args, { cwd: dir, detached: true, stdio: ["ignore", "pipe", "pipe"], ...options });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const exited = new Promise((resolve) => child.on("exit", () => resolve(readTrace([log]))));
  const done = Promise.all([exited, once(child, "close")]).then(([trace, [code, signal]]) => ({
    ...trace,
    uses: summarize(trace, dir),
    code,
    signal,
    output,
    log,
  }));
  return { pid: child.pid, output: () => output, done };
}

export const trace = (dir, command, options) => start(dir, command, options).done;

/** What happened below `dir`, as in `{ "src/a": "file content" }`. */
export function summarize({ paths }, dir) {
  const describe = ({ before, read, listed, changed }) =>
    [before, read, listed && "listed", changed && "changed"].filter(Boolean).join(" ");
  const below = [...paths].filter(([file]) => file.startsWith(`${dir}/`));
  return Object.fromEntries(below.map(([file, use]) => [path.relative(dir, file), describe(use)]));
}

/** Compiles the body of a C `main`. */
export async function compiled(body) {
  const headers =
    "fcntl linux/filter linux/seccomp signal stdio string sys/ioctl sys/prctl sys/stat sys/syscall sys/time unistd"
      .split(" ")
      .map((name) => `#include <${name}.h>\n`);
  const dir = folder({
    "main.c": `#define _GNU_SOURCE\n${headers.join("")}int main(int argc, char **argv) { ${body} }\n`,
  });
  await once(spawn("cc", ["-w", "main.c", "-o", "main"], { cwd: dir, stdio: "inherit" }), "exit");
  return { program: path.join(dir, "main"), args: [] };
}

/** Runs `program` under a seccomp notifier that hears of every `openat`, and lets it through. */
export const underNotifier = (program) =>
  compiled(`
    struct sock_filter code[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ, SYS_openat, 0, 1),
      BPF_STMT(BPF_RET, SECCOMP_RET_USER_NOTIF), BPF_STMT(BPF_RET, SECCOMP_RET_ALLOW)};
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    int listener = syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_NEW_LISTENER, &(struct sock_fprog){4, code});
    if (listener < 0) return 1;
    if (fork()) return execv("${program}", argv);
    prctl(PR_SET_PDEATHSIG, 9);
    for (struct seccomp_notif call;;) {
      memset(&call, 0, sizeof call);
      if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &call)) return 0;
      ioctl(listener, SECCOMP_IOCTL_NOTIF_SEND, &(struct seccomp_notif_resp){call.id, 0, 0, SECCOMP_USER_NOTIF_FLAG_CONTINUE});
    }`);
