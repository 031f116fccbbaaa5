import picomatch from "picomatch";

export const isAsset = picomatch("assets/**/*.{css,png,svg}");
