import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.rootProject.name = "handbook";
  settings.include("content", "theme", "site");
});
