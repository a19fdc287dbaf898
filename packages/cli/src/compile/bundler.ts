import { join } from "node:path";
import type { Diagnostic, Site } from "@dyd/codegen";
import { type BuildContext, type BuildFailure, type BuildResult, context, type OutputFile } from "esbuild";
import { Failure } from "../command-line/outcome.ts";
import type { Externals } from "../packages/carry.ts";
import { externalPlugin, isStub } from "../packages/external-plugin.ts";
import { manifestOf } from "../packages/installed.ts";
import { dataFilesPlugin } from "./data-files.ts";
import { deferredCode, deferredPlugin } from "./deferred.ts";
import { type BundleMode, ENTRY_NAME, loaderPathOf, type PackageImport, preludeOf } from "./entry.ts";
import { COMPUTED_IMPORTS, diagnosticOf } from "./esbuild-messages.ts";
import { envDefinitions, starredNamesPlugin } from "./import-meta.ts";
import { type Inputs, inputsOf, siteSourceMap } from "./inputs.ts";
import { librariesPlugin } from "./libraries.ts";
import { PackageAnalysis } from "./package-analysis.ts";
import { builtinsPlugin, ownPackageAliases } from "./resolution-plugins.ts";
import { sitePlugin } from "./site-plugin.ts";

/** A site, its packages and dyd's runtime as one script. */
export interface Bundle {
  code: string;
  /** The code of dyd's that the script compiles on first use. */
  deferred: string;
  sourceMap: string;
  /** The files that it was made of, apart from dyd's own, relative to the site. */
  siteFiles: string[];
  notices: Diagnostic[];
  /** The packages that stay out of the script, and are loaded at run time. */
  externals: Externals;
  packageImports: PackageImport[];
}

type Options = { metafile: true; write: false };

/** Bundles a site. Later calls reuse what has not changed. */
export class Bundler {
  private readonly options: BundleMode;
  private readonly isDev: boolean;
  private site: Site | undefined;
  private context: BuildContext<Options> | undefined;
  private analysis: PackageAnalysis | undefined;
  private manifest = "";

  constructor(options: BundleMode, isDev = false) {
    this.isDev = isDev;
    this.options = options;
  }

  async bundle(site: Site): Promise<Bundle> {
    this.site = site;
    const analysis = await this.analysisOf(site.root);
    const [{ metafile, outputFiles, warnings }, inputs] = await this.buildUntilSettled(site, analysis);
    const refusals = ownAddons(inputs);
    // These work while the files are on disk, and would fail in an executable.
    const computed = warnings
      .filter(({ id, location }) => COMPUTED_IMPORTS.includes(id) && !inputs.own.has(location?.file ?? ""))
      .map((message) => diagnosticOf(message, site));
    if (this.options.mode !== "function") refusals.push(...computed);
    if (refusals.length > 0) throw new Failure(refusals);

    const fromPlugins: Diagnostic[] = warnings.flatMap(({ detail }) => (detail?.severity ? detail : []));
    const [map, code] = outputFiles as [OutputFile, OutputFile];
    return {
      code: code.text,
      deferred: deferredCode(),
      sourceMap: siteSourceMap(map.text, inputs.own),
      siteFiles: analysis.serverFiles(inputs),
      externals: analysis.externals(metafile, inputs),
      packageImports: analysis.imports,
      notices: [...computed, ...fromPlugins].map((diagnostic) => ({ ...diagnostic, severity: "notice" })),
    };
  }

  async dispose(): Promise<void> {
    await this.context?.dispose();
  }

  /** Reuses the analysis of the site's packages until its package.json changes. */
  private async analysisOf(root: string): Promise<PackageAnalysis> {
    const manifest = JSON.stringify(manifestOf(root));
    if (this.analysis && manifest === this.manifest) return this.analysis;
    await this.dispose();
    this.context = undefined;
    this.analysis = new PackageAnalysis(root);
    this.manifest = manifest;
    return this.analysis;
  }

  /** Bundles repeatedly, since each pass may find another package that must be external. */
  private async buildUntilSettled(site: Site, analysis: PackageAnalysis): Promise<[BuildResult<Options>, Inputs]> {
    const opened = await this.open(site.root, analysis);
    for (;;) {
      const before = analysis.state;
      try {
        const result = await opened.rebuild();
        const inputs = inputsOf(result.metafile);
        analysis.learnFromInputs(site, inputs);
        if (this.options.mode !== "function") analysis.listImports(result.metafile, inputs);
        if (analysis.state === before) return [result, inputs];
      } catch (error) {
        const { errors } = error as BuildFailure;
        if (!errors) throw error;
        analysis.learnFromErrors(errors);
        if (analysis.state === before) throw new Failure(errors.map((message) => diagnosticOf(message, site)));
      }
    }
  }

  private async open(root: string, analysis: PackageAnalysis): Promise<BuildContext<Options>> {
    if (this.context) return this.context;
    // esbuild's process starts here and inherits GOGC. With Go's default, garbage collection takes a third of a
    // rebuild.
    const unset = process.env.GOGC === undefined;
    process.env.GOGC ??= "400";
    this.context = await context({
      absWorkingDir: root,
      entryPoints: [ENTRY_NAME],
      outfile: join(root, "site.js"),
      write: false,
      bundle: true,
      metafile: true,
      sourcemap: "external",
      platform: "node",
      target: "node20.19",
      // Only this format allows top-level await. No import or export is left in the output, so it also runs as a script.
      format: "esm",
      banner: { js: preludeOf(this.options) },
      define: {
        "import.meta": "dydMeta",
        __dirname: "dydMeta.dirname",
        __filename: "dydMeta.filename",
        ...envDefinitions(this.isDev),
      },
      alias: ownPackageAliases(),
      // An optional addon of the PostgreSQL driver, which dyd never asks for.
      external: ["pg-native"],
      logLevel: "silent",
      logOverride: Object.fromEntries(COMPUTED_IMPORTS.map((id) => [id, "warning" as const])),
      plugins: [
        builtinsPlugin,
        starredNamesPlugin,
        librariesPlugin(this.options.mode !== "function"),
        deferredPlugin,
        sitePlugin(() => this.site as Site, this.options, analysis, this.isDev),
        externalPlugin(analysis.externalPackages, analysis.entries, loaderPathOf(this.options)),
        dataFilesPlugin(root),
      ],
    });
    if (unset) delete process.env.GOGC;
    return this.context;
  }
}

/** Refuses native addons in the site's own code. An addon is loaded from disk, so it must be in an external package. */
function ownAddons({ site }: Inputs): Diagnostic[] {
  return [...site].flatMap(([path, importer]) => {
    if (!path.endsWith(".node") || isStub(path)) return [];
    const message = `${path} is a native addon. Put it in a package, and import that by its name.`;
    return [{ severity: "error", code: "DYD_CANNOT_BUNDLE", message, file: importer }];
  });
}
