import type { TaskState } from "../../model/task/state.ts";
import { BuildError } from "../../support/errors.ts";
import { memoize } from "../../support/lazy.ts";
import type { OpenBuild } from "../open-build.ts";
import type { Plan, TaskNode } from "../planning/plan.ts";
import type { Configuring } from "./configure.ts";
import { definitionOf } from "./definition.ts";
import type { Outline } from "./outline.ts";

/** Keeps from the console what scripts print, since that has been replayed already. */
type Silently = (work: () => Promise<void>) => Promise<void>;

/** Puts real tasks in the place of stand-ins, running no more scripts than that takes. */
export class Revival {
  /** The scripts that have run, if any have. */
  opened: OpenBuild | undefined;
  readonly #plan: Plan;
  readonly #outline: Outline;
  readonly #configuring: Configuring;
  readonly #silently: Silently;
  readonly #shared = memoize(() => this.#configuring.open());
  /** Scripts never interleave. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(plan: Plan, outline: Outline, configuring: Configuring, silently: Silently) {
    this.#plan = plan;
    this.#outline = outline;
    this.#configuring = configuring;
    this.#silently = silently;
  }

  revive(node: TaskNode): Promise<void> {
    const revived = this.#queue.then(() =>
      this.#silently(async () => {
        if (!node.state.standIn) return;
        if (!(await this.#reviveAlone(node))) await this.#reviveAll();
      }),
    );
    this.#queue = revived.catch(() => {});
    return revived;
  }

  async #reviveAlone(node: TaskNode): Promise<boolean> {
    const { project, handle } = node.state;
    const definition = this.#outline.tasks[node.index]?.definition;
    if (definition === undefined || project.build.prefix !== "") return false;
    const opened = await this.#shared();
    const real = await opened.configurator.project(opened.build.settings.project(project.path));
    const state = real.tasks.find(handle.name)?.state;
    if (!state) return false;
    state.isSealed = true;
    if (definitionOf(state) !== definition) return false;
    if (project.declarations.upstream) real.declarations.upstream = project.declarations.upstream;
    this.opened = opened;
    node.state = state;
    return true;
  }

  async #reviveAll(): Promise<void> {
    const opened = await this.#configuring.open();
    const { plan } = await this.#configuring.plan(opened);
    const states = new Map(plan.map(({ state }) => [state.id, state]));
    if (plan.length !== this.#plan.length || !this.#plan.every(({ state }) => states.has(state.id)))
      throw new BuildError("The build's scripts changed while it was running.", { remedy: "Run it again." });
    for (const node of this.#plan) node.state = states.get(node.state.id) as TaskState;
    this.opened = opened;
  }
}
