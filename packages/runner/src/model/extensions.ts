import { BuildError } from "../support/errors.ts";
import type { Host } from "./host.ts";
import { expectString } from "./scope.ts";

/** Adds members to a project, a task or the settings. */
export interface Extensions<Owner> {
  /**
   * Adds a read-only member. Give it a type by module augmentation:
   *
   * ```ts
   * declare module "@tsbuild/runner" {
   *   interface Project { greeting: { message: string } }
   * }
   * ```
   */
  add<Name extends string>(name: Name, value: Name extends keyof Owner ? Owner[Name] : unknown): void;
}

/** Members that came after the first release. A plugin may already use these names, and then its own take their place. */
const YIELDING_MEMBERS: ReadonlySet<string> = new Set([
  ...["observe", "configureTasks", "distributeWith", "provideProperty"],
  ...["observed", "terminal", "with", "filesMatching", "expand", "fileMode"],
  ...["portable", "lock", "retries", "outputLogs", "ignoreConnections"],
]);

/** Something that plugins can add members to. */
export abstract class Extensible {
  readonly #host: Host;

  /** @internal */
  constructor(host: Host) {
    this.#host = host;
  }

  /** @internal */
  addExtension(name: string, value: unknown): void {
    this.assertOpen("add an extension to");
    const isOurs = expectString("An extension's name", name) in this && !YIELDING_MEMBERS.has(name);
    if (isOurs || Object.hasOwn(this, name)) {
      throw new BuildError(`Cannot add the extension '${name}': ${this} already has a member of that name.`, {
        remedy: "Choose another name.",
      });
    }
    Object.defineProperty(this, name, { value, enumerable: true });
  }

  /** @internal Throws unless the code that is running may make a `change`, such as "add a task to", now. */
  abstract assertOpen(change: string): void;

  static {
    // Only a name that nothing else has gets as far as the end of the prototype chain.
    const explainMissingMember: ProxyHandler<object> = {
      get(target, name, receiver: object) {
        const isPlainMiss = typeof name === "string" && name !== "then" && !(name in target) && #host in receiver;
        const plugin = isPlainMiss ? receiver.#host.pluginFor(name) : undefined;
        if (!plugin) return Reflect.get(target, name, receiver);
        throw new BuildError(
          `'${String(name)}' comes from ${plugin.exportName}, which is not applied to ${receiver}.`,
          {
            remedy: [
              "Apply it in settings.ts:",
              `  import { ${plugin.exportName} } from "${plugin.packageName}";`,
              `  settings.apply(${plugin.exportName});`,
              `Or call project.apply(${plugin.exportName}) at the start of this project's script.`,
              `If it is applied already, check whether '${String(name)}' belongs to a task, a project or the settings.`,
            ].join("\n"),
          },
        );
      },
    };
    Object.setPrototypeOf(Extensible.prototype, new Proxy({}, explainMissingMember));
  }
}
