import type { Diagnostic, ScanOptions, Site } from "@dyd/codegen";
import type { Invocation } from "@dyd/host/internal/command-line";
import { stop } from "esbuild";
import type { Asset } from "../assets/asset.ts";
import { AssetBuilder } from "../assets/asset-builder.ts";
import { Failure } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { type Bundle, Bundler } from "./bundler.ts";
import type { BundleMode } from "./entry.ts";
import { readSite, routesOf } from "./read-site.ts";
import type { SiteRun } from "./run-site.ts";

export interface CompiledSite {
  site: Site;
  bundle: Bundle;
  assets: Asset[];
  /** Notices from the bundler and from building the assets. */
  notices: Diagnostic[];
}

/** The one pipeline behind `serve`, `dev` and `build`: folder, then modules, then bundle. */
export async function compileWith(
  bundler: Bundler,
  builder: AssetBuilder,
  folder: string,
  scan: ScanOptions,
): Promise<CompiledSite> {
  const { site, bundle } = await bundled(bundler, folder, scan);
  const { assets, notices } = await builder.prepare(site, async () => bundle.siteFiles);
  return { site, bundle, assets, notices: [...bundle.notices, ...notices] };
}

/** For building assets without the server: it is bundled only if they ask. One that does not compile has no files. */
export function serverFilesOf(site: Site): () => Promise<string[]> {
  let found: Promise<string[]> | undefined;
  const find = async (): Promise<string[]> => {
    const bundler = new Bundler({ mode: "function" });
    try {
      return (await bundler.bundle(site)).siteFiles;
    } catch (error) {
      if (error instanceof Failure) return [];
      throw error;
    } finally {
      await bundler.dispose();
    }
  };
  return () => (found ??= find());
}

export function runOf({ site, bundle, assets }: CompiledSite, invocation: Invocation): SiteRun {
  const { code, deferred, sourceMap } = bundle;
  return { root: site.root, code, deferred, sourceMap, assets, invocation };
}

async function bundled(
  bundler: Bundler,
  folder: string,
  scan: ScanOptions,
): Promise<Pick<CompiledSite, "site" | "bundle">> {
  const site = readSite(folder, scan);
  const bundle = await bundler.bundle(site);
  // The scan follows relative imports; only the bundler sees those behind an alias or a pattern.
  const imported = new Set(bundle.siteFiles);
  const leaks = site.entries.some(
    ({ kind, source, urls }) =>
      kind === "file" && urls.length > 0 && imported.has(source) && !source.startsWith("public/"),
  );
  if (!leaks) return { site, bundle };
  const withheld = readSite(folder, { ...scan, imported: bundle.siteFiles });
  return { site: withheld, bundle: await bundler.bundle(withheld) };
}

/** Compiles once, reports the notices, and stops esbuild's process. */
export async function compileSite(
  folder: string,
  options: BundleMode & ScanOptions,
  terminal: Terminal,
): Promise<CompiledSite> {
  const bundler = new Bundler(options);
  try {
    const compiled = await terminal.step(`compiling ${folder}`, () =>
      compileWith(bundler, new AssetBuilder(false), folder, options),
    );
    terminal.report([...compiled.site.diagnostics, ...compiled.notices]);
    if (terminal.verbose) for (const [url, source] of routesOf(compiled.site)) terminal.detail(`  ${url} <- ${source}`);
    return compiled;
  } finally {
    await bundler.dispose();
    await stop();
  }
}
