import fs from "node:fs";
import type * as Os from "node:os";
import path from "node:path";
import type * as Esbuild from "esbuild";
import { loadLibrary } from "../support/installation.ts";

export interface Input {
  text: string;
  loader: "ts" | "tsx" | "js" | "jsx";
}

export interface Output {
  code: string;
  sourceMap: string;
  /** What the input looked like to esbuild. */
  format: "esm" | "cjs" | undefined;
  imports: Esbuild.Metafile["outputs"][string]["imports"];
}

export type Result = Output | { errors: Esbuild.Message[] };

export type Options = Pick<Esbuild.BuildOptions, "format" | "keepNames" | "tsconfigRaw">;

/** esbuild holds about a quarter of a megabyte for each input of a call. */
const MOST_IN_A_CALL = 200;

/** Transforms each input by itself, many in a call. The errors of one do not spoil the others. */
export function transformAll(inputs: readonly Input[], options: Options): Result[] {
  if (inputs.length > MOST_IN_A_CALL)
    return [inputs.slice(0, MOST_IN_A_CALL), inputs.slice(MOST_IN_A_CALL)].flatMap((some) =>
      transformAll(some, options),
    );
  if (inputs.length > 1) {
    try {
      return transformCopies(inputs, options);
    } catch {
      // With no temporary folder, it just takes longer.
    }
  }
  return inputs.map((input) => transform(input, options));
}

export function transform({ text, loader }: Input, options: Options): Result {
  try {
    return build({ ...options, stdin: { contents: text, loader } })("<stdin>", "stdin");
  } catch (error) {
    return { errors: errorsOf(error) };
  }
}

/** Given the real files, esbuild would read them a second time, and would heed the package.json files around them. */
function transformCopies(inputs: readonly Input[], options: Options): Result[] {
  const dir = fs.mkdtempSync(path.join(loadLibrary<typeof Os>("node:os").tmpdir(), "tsbuild-scripts-"));
  try {
    fs.writeFileSync(path.join(dir, "package.json"), "{}");
    const names = inputs.map(({ text, loader }, index) => {
      fs.writeFileSync(path.join(dir, `${index}.${loader}`), text);
      return `${index}.${loader}`;
    });
    const failed = new Map<string, Result>();
    for (;;) {
      try {
        const outputOf = build({ ...options, absWorkingDir: dir, entryPoints: names.filter((n) => !failed.has(n)) });
        return names.map((name, index) => failed.get(name) ?? outputOf(name, String(index)));
      } catch (error) {
        const all = errorsOf(error);
        for (const { location } of all) {
          if (!location || !names.includes(location.file)) throw error;
          failed.set(location.file, { errors: all.filter((each) => each.location?.file === location.file) });
        }
      }
    }
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

function build(options: Esbuild.BuildOptions): (input: string, output: string) => Output {
  const { outputFiles, metafile } = loadEsbuild().buildSync({
    tsconfigRaw: {},
    ...options,
    platform: "neutral",
    target: `node${process.versions.node}`,
    define: { "import.meta": "__meta" },
    outdir: "out",
    write: false,
    metafile: true,
    sourcemap: "external",
    sourcesContent: false,
    legalComments: "none",
    logLevel: "silent",
  });
  const files = new Map(outputFiles.map((file) => [path.basename(file.path), file.text]));
  const outputs = new Map(Object.entries(metafile.outputs).map(([file, about]) => [path.basename(file), about]));
  return (input, output) => ({
    code: files.get(`${output}.js`) ?? "",
    sourceMap: files.get(`${output}.js.map`) ?? "",
    format: metafile.inputs[input]?.format,
    imports: outputs.get(`${output}.js`)?.imports ?? [],
  });
}

/** Its worker thread would take longer to start than the few calls of a build take without it. */
function loadEsbuild(): typeof Esbuild {
  const saved = process.env.ESBUILD_WORKER_THREADS;
  process.env.ESBUILD_WORKER_THREADS = "0";
  try {
    return loadLibrary("esbuild");
  } finally {
    if (saved === undefined) delete process.env.ESBUILD_WORKER_THREADS;
    else process.env.ESBUILD_WORKER_THREADS = saved;
  }
}

function errorsOf(error: unknown): Esbuild.Message[] {
  const { errors } = error as Partial<Esbuild.BuildFailure>;
  if (!errors?.length) throw error;
  return errors;
}
