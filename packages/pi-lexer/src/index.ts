export type { LexDiagnostic, LexOptions, LexResult, Token } from "./lex.ts";
export { lex } from "./lex.ts";
