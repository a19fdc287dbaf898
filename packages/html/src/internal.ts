export { formatVerbs } from "./format/parse.ts";
export { type Literal, literal } from "./literal.ts";
export { fragment } from "./markup.ts";
export { Output } from "./output.ts";
export { isTextPosition, type State, TEXT } from "./state.ts";
