import { propertiesPlugin } from "@tsbuild/properties-plugin";
import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.rootProject.name = "shop";
  settings.apply(propertiesPlugin);
});
