import type { Diagnostic, Site } from "@dyd/codegen";
import { callsOf } from "../check/calls.ts";
import { mistakesIn } from "../check/mistakes.ts";
import { withProgram } from "../check/program.ts";
import { sourcesOf } from "../check/sources.ts";
import { typeErrors } from "../check/type-errors.ts";
import type { Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { counted } from "../common/counted.ts";
import { Failure } from "../common/failure.ts";
import type { Invocation } from "../common/flags.ts";
import { readSite, siteFolder } from "../compile/read-site.ts";

export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  const site = readSite(siteFolder(invocation));
  terminal.report(site.diagnostics);
  const { files, errors } = await terminal.step(`checking ${site.root}`, () => checkSite(site));
  const place = ({ file = "", line = 0, column = 0 }: Diagnostic): string => `${file} ${line} ${column}`;
  if (errors.length > 0)
    throw new Failure(errors.sort((a, b) => place(a).localeCompare(place(b), "en", { numeric: true })));
  terminal.print(`checked ${counted(files, "file")}: no errors`);
  return "done";
}

function checkSite(site: Site): Promise<{ files: number; errors: Diagnostic[] }> {
  return withProgram(site, async (program) => {
    const { checker } = program.project;
    const sources = await sourcesOf(site, program.project);
    const ofTypes = await typeErrors(site, program, sources);
    const ofUse = await mistakesIn(site, await callsOf(sources, checker), checker);
    return { files: sources.length, errors: [...ofTypes, ...ofUse] };
  });
}
