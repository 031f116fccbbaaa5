// A real import(), which neither a bundler nor the script loader rewrites.
module.exports = (url) => import(url);
