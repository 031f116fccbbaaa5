import { propertiesPlugin } from "@tsbuild/properties-plugin";
import { defineSettings } from "@tsbuild/runner";

export default defineSettings((settings) => {
  settings.rootProject.name = "orders-service";
  settings.apply(propertiesPlugin);
});
