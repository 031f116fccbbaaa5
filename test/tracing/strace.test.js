import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { TOOL_MODULES } from "../support/programs.js";
import { REPOSITORY } from "../support/sandbox.js";
import { folder, trace, tracerTestWith } from "./support.js";

const PROJECT = {
  "package.json": '{ "type": "module" }',
  "tsconfig.json":
    '{ "compilerOptions": { "outDir": "dist", "rootDir": "src", "lib": ["es5"], "types": [] }, "include": ["src"] }',
  "index.html": '<script type="module" src="/src/main.ts"></script>',
  "src/main.ts": 'import { one } from "./one"; export const two = one + 1;',
  "src/one.ts": "export const one = 1;",
  "eslint.config.js": "export default [{}];",
  "one.test.js": 'import { one } from "./src/one"; test("one", () => expect(one).toBe(1));',
};

const own = (name) => path.join(REPOSITORY, "node_modules", ".bin", name);
const tool = (name) => path.join(TOOL_MODULES, ".bin", name);

const TOOLS = [
  ["esbuild", [], own("esbuild"), ["src/main.ts", "--bundle", "--outdir=dist"]],
  ["tsc 7", [], own("tsc"), ["-p", "."]],
  ["tsc 5", ["npm:typescript"], tool("tsc"), ["-p", "."]],
  ["vite", ["npm:vite"], tool("vite"), ["build"]],
  ["vitest", [], own("vitest"), ["run", "--globals"]],
  ["eslint", ["npm:eslint"], tool("eslint"), ["."]],
];

/** The first path of each call in strace's output, and whether the call opened a file for reading or for writing. */
function* accesses(output, cwd) {
  for (const [, call, base, name, rest] of output.matchAll(/^\d+ +(\w+)\((?:\w+<([^>]*)>, )?"([^"]+)"(.*)/gm)) {
    const flags = call.startsWith("open") && !/O_DIRECTORY|O_PATH/.test(rest) ? rest : "";
    if (call === "getcwd") continue;
    yield { file: path.resolve(base ?? cwd, name), reads: /O_RDONLY/.test(flags), writes: /O_CREAT/.test(flags) };
  }
}

/** Resolves the links in the folders of a path, as far as those exist. */
function withRealFolders(file) {
  const dir = path.dirname(file);
  return path.join(fs.existsSync(dir) ? fs.realpathSync(dir) : withRealFolders(dir), path.basename(file));
}

for (const [name, needs, program, args] of TOOLS) {
  tracerTestWith("strace", ...needs)(`sees all that strace sees of ${name}`, async () => {
    const dir = folder();
    const [cwd, scratch, output] = ["project", "tmp", "strace"].map((each) => path.join(dir, each));
    const env = { PATH: process.env.PATH, HOME: scratch, TMPDIR: scratch, NODE_DISABLE_COMPILE_CACHE: "1" };
    const reset = () => {
      for (const each of [cwd, scratch]) fs.rmSync(each, { recursive: true, force: true });
      fs.cpSync(folder(PROJECT), cwd, { recursive: true });
      fs.mkdirSync(scratch);
    };
    reset();
    const flags = ["-f", "-y", "--seccomp-bpf", "-e", "trace=%file", "-o", output];
    await promisify(execFile)("strace", [...flags, program, ...args], { cwd, env });
    reset();
    const { paths, whyIncomplete, code } = await trace(cwd, { program, args }, { env });
    expect({ whyIncomplete, code }).toEqual({ whyIncomplete: [], code: 0 });

    // Temporary files have other names in each run.
    const isComparable = ({ file }) =>
      !/^\/(proc|sys|dev)\b|\.timestamp-|\/\.vite\/lock\//.test(file) && !file.startsWith(`${scratch}/`);
    const expected = [...accesses(fs.readFileSync(output, "utf8"), cwd)].filter(isComparable);
    const missed = expected.filter(({ file, reads, writes }) => {
      const use = paths.get(withRealFolders(file));
      return !use || (writes && !use.changed) || (reads && use.before === "file" && use.read !== "content");
    });
    expect(missed).toEqual([]);
    expect(expected.map(({ file }) => file)).toContain(
      path.join(cwd, name === "eslint" ? "one.test.js" : "src/one.ts"),
    );
  });
}
