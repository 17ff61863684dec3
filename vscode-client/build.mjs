import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const shared = { bundle: true, minify: true, target: "es2022", outdir: "dist" };

await build({ ...shared, entryPoints: ["src/run/stepper.ts"] });
const { metafile } = await build({
  ...shared,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  metafile: true,
});

// The bundle holds other packages' code, so their licences travel with it.
const bundled = new Set(
  Object.keys(metafile.inputs).flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
  ),
);
const licences = ["..", ...bundled].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const owner = folder === ".." ? "consequent" : folder.split("node_modules/").at(-1);
  return `${owner}\n\n${readFileSync(join(folder, file), "utf8")}`;
});
writeFileSync("dist/LICENSES.txt", licences.join("\n\n"));
