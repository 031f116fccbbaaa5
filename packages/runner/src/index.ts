export * from "./api.ts";
export { basePlugin } from "./plugins/base.ts";
export { workspacePlugin } from "./plugins/workspace/plugin.ts";
