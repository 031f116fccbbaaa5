export { Tar, Zip } from "./builtins/tasks/archives.ts";
export { Copy } from "./builtins/tasks/copy.ts";
export { CopyingTask } from "./builtins/tasks/copying-task.ts";
export { Delete } from "./builtins/tasks/delete.ts";
export { Exec } from "./builtins/tasks/exec.ts";
export { Generate, type GeneratedContent } from "./builtins/tasks/generate.ts";
export { Service } from "./builtins/tasks/service.ts";
export { Sync } from "./builtins/tasks/sync.ts";
export type { TaskOutcome } from "./events/events.ts";
export { replaceTokens } from "./model/copy/token-filters.ts";
export {
  type BuildScript,
  defineBuild,
  definePlugin,
  defineSettings,
  type Plugin,
  type SettingsScript,
} from "./model/definitions.ts";
export type { Logger } from "./model/logger.ts";
export type { Project, TaskGraph } from "./model/project/project.ts";
export type { Derivation } from "./model/properties/derivation.ts";
export type { LayerSpec, Properties } from "./model/properties/properties.ts";
export type { Build } from "./model/settings/build.ts";
export type { ProjectDescriptor } from "./model/settings/descriptor.ts";
export type {
  Agent,
  Assignment,
  Dispatcher,
  DispatchOptions,
  Distributor,
  Receipt,
} from "./model/settings/distribution.ts";
export type { RemoteCacheSettings, Settings } from "./model/settings/settings.ts";
export type { Action, CopySpec, ExecOptions, ExecResult, FileSpec, TaskContext } from "./model/task/context.ts";
export type { TaskHandle, TaskType } from "./model/task/handle.ts";
export type { OptionSpec } from "./model/task/options.ts";
export { type Problem, Task, type TaskReference } from "./model/task/task.ts";
export { BuildError } from "./support/errors.ts";
export type { Lazy } from "./support/lazy.ts";
export { didYouMean } from "./support/suggest.ts";
export type { EscapeFormat } from "./text/escaping/escapers.ts";
export type { PropertyEntry, PropertyFile, PropertyFormat } from "./text/properties/format.ts";
export type { PropertyLayer, PropertyValue } from "./text/properties/layer.ts";
export type {
  EscapeFunction,
  ExpandOptions,
  ExpandValues,
  Filter,
  MissingToken,
  ReplaceTokensOptions,
  TokenFilter,
  TokenValue,
} from "./text/tokens/filter.ts";
