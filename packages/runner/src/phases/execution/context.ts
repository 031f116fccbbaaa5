import path from "node:path";
import type { Host } from "../../model/host.ts";
import type { TaskEffects } from "../../model/task/effects.ts";
import type { History } from "../../storage/history/history.ts";
import { KeptFiles } from "../../storage/kept-files.ts";
import type { StateDir } from "../../storage/state-dir.ts";
import { Git } from "../../system/git-status.ts";
import { Processes } from "../../system/processes/processes.ts";
import type { FileSystemView } from "../file-system/file-system-view.ts";
import type { Plan } from "../planning/plan.ts";
import type { ListenToTask } from "./actions/captured-log.ts";
import { Commands } from "./actions/commands.ts";
import { Caches } from "./caching/caches.ts";
import { Lockfiles } from "./fingerprint/lockfile.ts";
import { ProjectSources } from "./fingerprint/project-sources.ts";
import { Observer } from "./observation/observer.ts";
import type { ExecutionOptions, Scripts, Supervision } from "./options.ts";
import { Owners } from "./outputs/owners.ts";
import { Results } from "./results.ts";
import { Services } from "./services/services.ts";

/** What the earlier phases hand to execution. */
export interface ExecutionSetup {
  plan: Plan;
  scripts: Scripts;
  options: ExecutionOptions;
  supervision: Supervision;
  files: FileSystemView;
  stateDir: StateDir;
  history: History;
  listenToTask: ListenToTask;
  openAgent: TaskEffects["openAgent"];
}

/** Everything that the tasks of one build share. Each step reaches it as `task.context`. */
export interface ExecutionContext extends ExecutionSetup {
  rootDir: string;
  host: Host;
  git: Git;
  keptFiles: KeptFiles;
  owners: Owners;
  projectSources: ProjectSources;
  lockfiles: Lockfiles;
  results: Results;
  observer: Observer;
  caches: Caches;
  processes: Processes;
  commands: Commands;
  services: Services;
}

export function createContext(setup: ExecutionSetup): ExecutionContext {
  const { plan, scripts, options, supervision, files, stateDir, history } = setup;
  const { host, rootDir, userHome } = scripts.build;
  const git = new Git(
    rootDir,
    () => stateDir.emptyRepository(),
    () => files.remember("ignored files", () => new Map()),
  );
  const owners = new Owners(history, rootDir);
  const projectSources = new ProjectSources(history, git, rootDir, files);
  const processes = new Processes(path.join(stateDir.locks, `${process.pid}-${Date.now()}.killed`));
  const commands = new Commands(processes, host.inputs.env, host.emit, supervision.keyboard);
  return {
    ...setup,
    rootDir,
    host,
    git,
    keptFiles: new KeptFiles(userHome, options.keepLimits),
    owners,
    projectSources,
    lockfiles: new Lockfiles(files, stateDir),
    results: new Results(plan, history, owners, projectSources, rootDir),
    observer: new Observer(scripts.build, options.observeMode, stateDir.dir, owners, files),
    caches: new Caches(plan, scripts, options, supervision.interrupt),
    processes,
    commands,
    services: new Services(plan, commands, supervision.services),
  };
}
