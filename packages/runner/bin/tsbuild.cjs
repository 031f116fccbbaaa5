#!/usr/bin/env node
require("../dist/tsbuild.cjs");
