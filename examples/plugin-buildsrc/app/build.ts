import { defineBuild } from "@tsbuild/runner";
import { conventionsPlugin } from "../buildSrc/conventions.ts";
import { lineCounterPlugin } from "../buildSrc/line-counter.ts";

export default defineBuild((project) => {
  project.apply(conventionsPlugin);
  project.apply(lineCounterPlugin, ({ filter }) => {
    filter.extensions.push("css");
    filter.skipBlankLines = false;
  });
});
