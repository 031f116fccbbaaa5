import path from "node:path";
import { checkedFileMode } from "../../model/copy/file-rules.ts";
import { callback, lazy } from "../../model/scope.ts";
import { BUILT_IN, type TaskKind } from "../../model/task/state.ts";
import { Task } from "../../model/task/task.ts";
import { BuildError } from "../../support/errors.ts";
import { evaluate, type Lazy } from "../../support/lazy.ts";
import { displayPath } from "../../support/paths.ts";
import { formatData } from "../../text/data-formats.ts";

/** Text or bytes, which are written as they are, or data, which is written in the format of the file's extension. */
export type GeneratedContent = string | Uint8Array | number | boolean | null | object;

interface GeneratedFile {
  path: Lazy<string>;
  content: Lazy<unknown>;
  mode: number;
}

/**
 * Writes files from data that the script computes. It runs again when a property that it read changes.
 *
 * ```ts
 * task.file("out/values.yaml", () => ({ hosts: project.property("hosts").split(",") }));
 * ```
 */
export class Generate extends Task {
  /** @internal */
  static override readonly [BUILT_IN]: TaskKind = "generate";

  readonly #files: GeneratedFile[] = [];

  constructor() {
    super();
    const state = Task.stateOf(this);
    state.flags.keepsOutputs = true;
    state.scriptCode.filters = true;
    state.outputs.push(() => this.plannedFiles().map((root) => ({ kind: "managed", query: { root } })));
    this.validate(() =>
      this.#files.length > 0
        ? undefined
        : { message: "There is nothing to generate.", remedy: 'Call file("out/name.json", () => data).' },
    );
  }

  /**
   * Adds a file. Data is written as JSON, YAML, TOML, .env or .properties, by the file's extension, and a string is
   * written as it is. A function may be async. `mode` sets the permissions, such as `0o600`.
   */
  file(file: Lazy<string>, content: Lazy<GeneratedContent>, { mode = 0o644 }: { mode?: number } = {}): this {
    this.assertOpen("add a file to");
    this.#files.push({
      path: lazy(file),
      content: typeof content === "function" ? callback("file", content as () => unknown) : content,
      mode: checkedFileMode(mode),
    });
    return this;
  }

  /** Computes every file without writing it, and gives the bytes by absolute path. It throws where a run would. */
  async render(): Promise<Map<string, Uint8Array>> {
    const rendered = new Map<string, Uint8Array>();
    for (const { path: target, content } of this.#files) {
      const file = this.project.file(target);
      const name = displayPath(this.project.rootDir, file);
      if (rendered.has(file))
        throw new BuildError(`${name} would be generated twice.`, { remedy: "Call file() once for each path." });
      const value = await evaluate(content);
      if (value instanceof Uint8Array) rendered.set(file, value);
      else rendered.set(file, Buffer.from(typeof value === "string" ? value : formatData(value, name)));
    }
    return rendered;
  }

  override async run(): Promise<void> {
    const effects = Task.stateOf(this).writing;
    const rendered = [...(await this.render())];
    const batch = effects.beginBatch(path.dirname(this.plannedFiles()[0] ?? ""));
    try {
      batch.remove(effects.outputFilesOtherThan(new Set(this.plannedFiles())));
      for (const [index, [file, bytes]] of rendered.entries())
        batch.addFile(file, (this.#files[index] as GeneratedFile).mode, bytes);
      batch.commit();
    } finally {
      batch.discard();
    }
  }

  /** @internal */
  override plannedFiles(): string[] {
    return this.#files.map((file) => this.project.file(file.path));
  }
}
