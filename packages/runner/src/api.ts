export type { TaskOutcome } from "./events/events.ts";
export type { EscapeFormat } from "./filters/escapers.ts";
export type { Filter, MissingToken, ReplaceTokensOptions, TokenFilter } from "./filters/filter.ts";
export type { Build } from "./model/build.ts";
export type { Action, CopySpec, ExecOptions, ExecResult, TaskContext } from "./model/context.ts";
export {
  type BuildScript,
  defineBuild,
  definePlugin,
  defineSettings,
  type Plugin,
  type SettingsScript,
} from "./model/definitions.ts";
export type { ProjectDescriptor } from "./model/descriptor.ts";
export type { Logger } from "./model/logger.ts";
export type { Project, TaskGraph } from "./model/project.ts";
export type { LayerSpec, Properties } from "./model/properties.ts";
export type { RemoteCacheSettings, Settings } from "./model/settings.ts";
export { type Problem, Task, type TaskReference } from "./model/task.ts";
export type { TaskHandle, TaskType } from "./model/task-handle.ts";
export type { OptionSpec } from "./model/task-options.ts";
export type { PropertyLayer, PropertyValue } from "./properties/layer.ts";
export { BuildError } from "./support/errors.ts";
export type { Lazy } from "./support/lazy.ts";
export { didYouMean } from "./support/suggest.ts";
export { Tar, Zip } from "./tasks/archives.ts";
export { Copy } from "./tasks/copy.ts";
export { CopyingTask } from "./tasks/copying/copying-task.ts";
export { replaceTokens } from "./tasks/copying/token-replacement.ts";
export { Delete } from "./tasks/delete.ts";
export { Exec } from "./tasks/exec.ts";
export { Service } from "./tasks/service.ts";
export { Sync } from "./tasks/sync.ts";
