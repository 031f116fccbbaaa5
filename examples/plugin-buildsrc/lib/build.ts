import { defineBuild } from "@tsbuild/runner";
import { conventionsPlugin } from "../buildSrc/conventions.ts";

export default defineBuild((project) => {
  project.apply(conventionsPlugin);
});
