export type { Lexeme } from "./code-scanner.ts";
export { CodeScanner } from "./code-scanner.ts";
export { findTag } from "./lex.ts";
