import architecture from "../../docs/architecture.md";
import assets from "../../docs/assets.md";
import backups from "../../docs/backups.md";
import building from "../../docs/building.md";
import checking from "../../docs/check.md";
import choosing from "../../docs/choosing.md";
import comingFrom from "../../docs/coming-from.md";
import commands from "../../docs/commands.md";
import components from "../../docs/components.md";
import context from "../../docs/context.md";
import data from "../../docs/data.md";
import deployment from "../../docs/deployment.md";
import editors from "../../docs/editors.md";
import errors from "../../docs/errors.md";
import files from "../../docs/files.md";
import forms from "../../docs/forms.md";
import https from "../../docs/https.md";
import jobs from "../../docs/jobs.md";
import jsonRoutes from "../../docs/json-routes.md";
import limits from "../../docs/limits.md";
import live from "../../docs/live.md";
import middleware from "../../docs/middleware.md";
import npmPackages from "../../docs/npm-packages.md";
import operating from "../../docs/operating.md";
import pages from "../../docs/pages.md";
import performance from "../../docs/performance.md";
import postgresql from "../../docs/postgresql.md";
import recipes from "../../docs/recipes.md";
import routing from "../../docs/routing.md";
import storageFormat from "../../docs/storage-format.md";
import testing from "../../docs/testing.md";
import tutorial from "../../docs/tutorial.md";
import tracker from "../../examples/tracker/README.md";
import waitlist from "../../examples/waitlist/README.md";
import check from "../../packages/check/README.md";
import cli from "../../packages/cli/README.md";
import codegen from "../../packages/codegen/README.md";
import createDyd from "../../packages/create-dyd/README.md";
import db from "../../packages/db/README.md";
import storedFiles from "../../packages/files/README.md";
import format from "../../packages/format/README.md";
import host from "../../packages/host/README.md";
import html from "../../packages/html/README.md";
import queue from "../../packages/jobs/README.md";
import kv from "../../packages/kv/README.md";
import languageServer from "../../packages/language-server/README.md";
import nameEncoder from "../../packages/name-encoder/README.md";
import piLexer from "../../packages/pi-lexer/README.md";
import runtime from "../../packages/runtime/README.md";
import readme from "../../README.md";

/** The menu: for each group, the Markdown of its pages by their paths in the repository. */
export const MENU: Record<string, Record<string, string>> = {
  "Start here": {
    "README.md": readme,
    "docs/tutorial.md": tutorial,
    "docs/pages.md": pages,
    "docs/routing.md": routing,
    "docs/data.md": data,
    "docs/deployment.md": deployment,
  },
  Pages: {
    "docs/context.md": context,
    "docs/components.md": components,
    "docs/assets.md": assets,
    "docs/npm-packages.md": npmPackages,
    "docs/recipes.md": recipes,
    "docs/editors.md": editors,
  },
  Applications: {
    "docs/forms.md": forms,
    "docs/json-routes.md": jsonRoutes,
    "docs/middleware.md": middleware,
    "docs/files.md": files,
    "docs/jobs.md": jobs,
    "docs/live.md": live,
    "docs/testing.md": testing,
  },
  "On a server": {
    "docs/building.md": building,
    "docs/https.md": https,
    "docs/operating.md": operating,
    "docs/errors.md": errors,
    "docs/backups.md": backups,
    "docs/postgresql.md": postgresql,
  },
  Reference: {
    "docs/commands.md": commands,
    "docs/check.md": checking,
    "docs/limits.md": limits,
    "docs/storage-format.md": storageFormat,
    "docs/performance.md": performance,
    "docs/choosing.md": choosing,
    "docs/coming-from.md": comingFrom,
    "docs/architecture.md": architecture,
  },
  Packages: {
    "packages/cli/README.md": cli,
    "packages/create-dyd/README.md": createDyd,
    "packages/runtime/README.md": runtime,
    "packages/host/README.md": host,
    "packages/db/README.md": db,
    "packages/kv/README.md": kv,
    "packages/jobs/README.md": queue,
    "packages/files/README.md": storedFiles,
    "packages/html/README.md": html,
    "packages/check/README.md": check,
    "packages/format/README.md": format,
    "packages/language-server/README.md": languageServer,
    "packages/codegen/README.md": codegen,
    "packages/pi-lexer/README.md": piLexer,
    "packages/name-encoder/README.md": nameEncoder,
  },
  Examples: {
    "examples/tracker/README.md": tracker,
    "examples/waitlist/README.md": waitlist,
  },
};

export const SOURCES: Record<string, string> = Object.assign({}, ...Object.values(MENU));
