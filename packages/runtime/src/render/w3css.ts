import { type Raw, raw } from "@dyd/html";
import styleSheet from "w3-css/w3.css?raw";

let trusted: Raw | undefined;

export function w3css(): Raw {
  trusted ??= raw(styleSheet);
  return trusted;
}
