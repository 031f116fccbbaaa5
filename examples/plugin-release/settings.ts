import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.rootProject.name = "shop";
});
