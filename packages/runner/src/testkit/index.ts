export { type CreateProjectOptions, createProject, evaluateProject } from "./create-project.ts";
export { type BuildResult, type RunBuildOptions, runBuild, type TaskResult } from "./run-build.ts";
