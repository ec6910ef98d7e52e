// A webpack loader that compiles TypeScript and keeps the map that it is given.

const { transformSync } = require("esbuild");

module.exports = function (code, map) {
  const data = map && Buffer.from(JSON.stringify(map)).toString("base64");
  const result = transformSync(
    map ? `${code}\n//# sourceMappingURL=data:application/json;base64,${data}` : code,
    { loader: "ts", sourcefile: this.resourcePath, sourcemap: "external" },
  );
  this.callback(null, result.code, JSON.parse(result.map));
};
