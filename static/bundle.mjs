// Builds everything that pages link to into one flat folder. Each file is named `stem.HASH.extension`
// and has `.br` and `.gz` beside it. The server's build script runs this, and so does `npm run assets`.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { FLOOR } from "./floor.mjs";

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const { TXLAB_WASM: reused = "" } = process.env;
const { values: options } = parseArgs({
  options: {
    release: { type: "boolean", default: false },
    packages: { type: "string", default: root },
    modules: { type: "string", default: existsSync(reused) ? reused : join(root, "target/debug/browser/modules") },
    out: { type: "string", default: join(root, "target/assets") },
  },
});

/** @type {typeof import("esbuild")} */
const esbuild = createRequire(resolve(options.packages, "package.json"))("esbuild");

const LANGUAGES = ["bsl", "php", "sql"];
/** The plain forms serve browsers below the floor too, so the styles are lowered as far as esbuild can. */
const READERS = ["chrome49", "firefox52"];
const ASSET_NAME = /\.\w{8,}\.\w+(\.br|\.gz)?$/;

/** @satisfies {import("esbuild").BuildOptions} */
const common = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  charset: "utf8",
  format: "esm",
  target: Object.entries(FLOOR).map(([browser, version]) => browser + version),
  nodePaths: [resolve(options.packages, "node_modules")],
  outdir: resolve(options.out),
  write: false,
};

/**
 * Writes a file whose name already holds its hash, and returns its address.
 * @param {string} name
 * @param {string | Uint8Array} content
 */
function write(name, content) {
  const path = join(options.out, name);
  const params = { [constants.BROTLI_PARAM_QUALITY]: options.release ? 11 : 1 };
  writeFileSync(path, content);
  writeFileSync(`${path}.br`, brotliCompressSync(content, { params }));
  writeFileSync(`${path}.gz`, gzipSync(content, { level: options.release ? 9 : 1 }));
  return `/assets/${name}`;
}

/**
 * @param {string} name
 * @param {string | Uint8Array} content
 */
function writeHashed(name, content) {
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 12);
  return write(`${basename(name, extname(name))}.${hash}${extname(name)}`, content);
}

/** @param {string} folder */
function filesIn(folder) {
  const files = readdirSync(join(root, folder), { withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((entry) => join(root, folder, entry.name)).sort();
}

/** @param {string[]} files */
function joined(files) {
  return files.map((file) => readFileSync(file, "utf8")).join("\n");
}

function clearOutput() {
  mkdirSync(options.out, { recursive: true });
  for (const name of readdirSync(options.out)) {
    if (ASSET_NAME.test(name)) rmSync(join(options.out, name));
  }
}

async function styles() {
  const sheet = joined([...filesIn("static/css"), ...filesIn("static/css/widgets")]);
  const { code } = await esbuild.transform(sheet, { loader: "css", minify: true, charset: "utf8", target: READERS });
  writeHashed("app.css", code);
}

/**
 * The string literals that may be message keys in a folder's sources.
 * @param {string} folder
 * @param {RegExp} sources
 */
function keysIn(folder, sources) {
  const files = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  const text = joined(files.filter((file) => sources.test(file)).map((file) => join(root, folder, file)));
  return new Set(text.match(/(?<=")[a-z]+(-[a-z\d]+)+(?=")/g));
}

/** The browser gets each file that the engine speaks from, and from the others what the scripts say. */
function catalogues() {
  const [ofEngine, ofScripts] = [keysIn("engine", /src.*\.rs$/), keysIn("static/src", /\.ts$/)];
  /** @type {(keys: Set<string>) => (entry: string) => boolean} */
  const among = (keys) => (entry) => keys.has(entry.split(/[\s=]/, 1)[0] ?? "");
  for (const lang of readdirSync(join(root, "locales"))) {
    const entries = filesIn(`locales/${lang}`).flatMap((file) => {
      const all = `${readFileSync(file, "utf8")}\n`.replace(/^#.*\n/gm, "").split(/^(?=[a-z-])/m);
      return all.some(among(ofEngine)) ? all : all.filter(among(ofScripts));
    });
    writeHashed(`messages-${lang}.ftl`, entries.join(""));
  }
}

/**
 * A module and the worker that holds its bindings.
 * @param {string} name
 */
async function engine(name) {
  const folder = resolve(options.modules, name);
  const { outputFiles } = await esbuild.build({
    ...common,
    entryPoints: ["static/src/engine/worker.ts"],
    alias: { "txlab-wasm": join(folder, "engine.js") },
  });
  return {
    worker: writeHashed(`worker-${name}.js`, outputFiles.map((file) => file.text).join("")),
    wasm: writeHashed(`engine-${name}.wasm`, readFileSync(join(folder, "engine_bg.wasm"))),
  };
}

/** Each language's module. A debug build has one for all. */
async function engines() {
  const shared = existsSync(join(options.modules, "all")) ? await engine("all") : undefined;
  return Object.fromEntries(await Promise.all(LANGUAGES.map(async (name) => [name, shared ?? (await engine(name))])));
}

async function scripts() {
  const { outputFiles } = await esbuild.build({
    ...common,
    entryPoints: ["static/src/app.ts"],
    splitting: true,
    entryNames: "[name].[hash]",
    chunkNames: "[name].[hash]",
    define: { ENGINE_FILES: JSON.stringify(await engines()) },
  });
  for (const file of outputFiles) write(basename(file.path), file.contents);
}

clearOutput();
for (const file of filesIn("static/files")) writeHashed(basename(file), readFileSync(file));
catalogues();
await Promise.all([styles(), scripts()]);
