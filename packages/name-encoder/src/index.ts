export { decodeFileName } from "./decode.ts";
export { encodeFileName } from "./encode.ts";
