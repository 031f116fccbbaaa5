/** Holds a `TestKitRequest`, as JSON, for the command that `runBuild` starts. */
export const TEST_KIT_VARIABLE = "TSBUILD_TEST_KIT";

export interface TestKitRequest {
  /** Where to write each task's path and outcome. */
  resultsFile: string;
  packages: Record<string, string>;
}
