packages:
  - packages/*
  # Its SDK is larger than everything else together. .ci/run installs it.
  - "!packages/temporal-plugin"

# npm installs the root package from git and does not know "workspace:", so package.json says "file:".
overrides:
  "@tsbuild/properties-plugin": "workspace:*"
  "@tsbuild/runner": "workspace:*"

# esbuild's binary comes as an optional dependency; its install script only checks it.
ignoredBuiltDependencies:
  - esbuild
