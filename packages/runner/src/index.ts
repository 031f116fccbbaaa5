export * from "./api.ts";
export { basePlugin } from "./builtins/plugins/base.ts";
export { workspacePlugin } from "./builtins/plugins/workspace/plugin.ts";
