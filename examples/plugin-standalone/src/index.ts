import { definePlugin } from "@tsbuild/runner";
import { CompareSizes } from "./compare-sizes.js";

export { CompareSizes };

/** The files that `compareSizes` compares. */
export interface Sizes {
  first: string;
  second: string;
}

declare module "@tsbuild/runner" {
  interface Project {
    readonly sizes: Sizes;
  }
}

/** Adds the task `compareSizes`, and `project.sizes` to configure it. */
export const sizePlugin = definePlugin({
  id: "example.size",
  project(project): Sizes {
    const sizes: Sizes = { first: "", second: "" };
    project.extensions.add("sizes", sizes);
    project.tasks.register("compareSizes", CompareSizes, (task) => {
      task.description = "Says which of two files is larger.";
      task.first = () => sizes.first;
      task.second = () => sizes.second;
    });
    return sizes;
  },
});
