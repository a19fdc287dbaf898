/** `text` as one word for a POSIX shell. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** One line of ASCII, which `printf %b` turns back into `content`. */
export function escapeBytes(content: string | Uint8Array): string {
  return Buffer.from(content)
    .toString("latin1")
    .replace(/[^ -[\]-~]/g, (byte) => `\\0${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

/**
 * A command that runs each line of its input that starts with `token`, and ends at any other. So neither a line that was cut
 * off nor a file's bytes can be run. It has nothing that fish or csh would change within single quotes.
 */
export function commandLoop(token: string): string {
  const loop = `while read -r tag line && [ "$tag" = ${token} ]; do eval "$(printf %b "$line")"; done`;
  return `sh -c 'echo; echo ${token} ready; ${loop}'`;
}
