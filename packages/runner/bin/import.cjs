// A real import(), which the bundle cannot make: it runs as a vm.Script, so that V8 can cache its code.
module.exports = (url) => import(url);
