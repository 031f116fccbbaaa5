import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.rootProject.name = "tsbuild";
  settings.include("packages:runner", "packages:properties-plugin", "packages:temporal-plugin");
});
