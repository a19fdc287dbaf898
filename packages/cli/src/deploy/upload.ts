import { posix } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { failure } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { type Chunk, chunksOf, FOOTER, indexOf, type Piece, parseIndex, piecesOf, sha256 } from "./chunks.ts";
import type { Connection } from "./connection.ts";
import { quote } from "./shell.ts";

/** Parts of this size are compressed side by side. gzip reads them as one stream. */
const GZIP_PART_BYTES = 4 * 1024 * 1024;
const WRITE_BYTES = 64 * 1024;
/** Over ten times the index of the largest executable. */
const MAX_INDEX_BYTES = 4e6;

/**
 * Puts `executable` on the server beside `installed`, whose bytes it reuses. Afterwards the shell's `$upload` names it,
 * verified, and only root can read or run it. It is removed when the shell ends.
 */
export async function upload(
  connection: Connection,
  executable: Buffer,
  installed: string,
  terminal: Terminal,
): Promise<void> {
  const chunks = chunksOf(executable);
  const file = Buffer.concat([executable, indexOf(chunks)]);
  const hash = sha256(file).toString("hex");
  const attempt = async (old: Chunk[]): Promise<string> => {
    const pieces = piecesOf(chunks, file.length, old);
    const payload = await compress(file, pieces);
    await connection.ask(receiveScript(pieces, payload.length, hash));
    await send(connection, payload, file.length, terminal);
    return await connection.answer();
  };

  const old = parseIndex(Buffer.from(await connection.ask(prepareScript(installed)), "base64"));
  let result = await attempt(old);
  if (result === "differs" && old.length > 0) {
    terminal.warn(`${installed} has been changed on the server, so the whole executable is sent`);
    result = await attempt([]);
  }
  if (result === "verified") return;
  const problem =
    result === "differs"
      ? "what arrived has another SHA-256"
      : `its ${megabytes(file.length)} could not be written to ${posix.dirname(installed)} (${result.replace(/^unwritten /, "")})`;
  throw failure(
    "DYD_UPLOAD",
    `The executable did not reach ${connection.destination}: ${problem}. Nothing was changed.`,
  );
}

/**
 * Removes the uploads of shells that were killed, or whose connection has gone silent, and says the installed version's
 * index. That version is held open, since another deploy may replace it.
 */
function prepareScript(installed: string): string {
  return `cd /; umask 077
folder=${quote(posix.dirname(installed))} installed=${quote(installed)}
(umask 022; mkdir -p "$folder")
for file in "$folder"/.dyd-upload-*; do
  [ -f "$file" ] || continue
  idle=$(( $(date +%s) - $(stat -c %Y "$file" 2>/dev/null || echo 0) ))
  if [ -x "$file" ]; then limit=86400; else limit=120; fi
  if [ ! -d "/proc/\${file##*-}" ] || [ $idle -gt $limit ]; then rm -f "$file"; fi
done
upload=$folder/.dyd-upload-$$
trap 'rm -f "$upload"' EXIT
trap 'exit 1' HUP INT TERM PIPE
index=
if [ -f "$installed" ]; then
  exec 4<"$installed"
  length=$(tail -c ${FOOTER.bytes} /dev/fd/4 | tr -cd 'a-z0-9-' | sed -n 's/^0*\\([0-9][0-9]*\\)${FOOTER.magic}$/\\1/p')
  if [ "\${length:-0}" -le ${MAX_INDEX_BYTES} ]; then index=$(tail -c "\${length:-0}" /dev/fd/4 | base64 -w 0); fi
fi
say "$index"`;
}

/** Says "send", reads `payloadBytes`, and says how it went. After a failure it still reads them all. */
function receiveScript(pieces: Piece[], payloadBytes: number, hash: string): string {
  const steps = pieces.map(({ isSent, start, length }) => (isSent ? `take ${length}` : `reuse ${start} ${length}`));
  return `take() { dd bs=64K iflag=fullblock,count_bytes count=$1 status=none || exit; }
reuse() { dd if=/dev/fd/4 bs=1M iflag=skip_bytes,count_bytes skip=$1 count=$2 status=none || exit; }
assemble() (
${steps.join("\n")}
)
rm -f "$upload"
say send
if ! cause=$(exec 2>&1; head -c ${payloadBytes} | { gzip -dc 2>/dev/null | assemble >"$upload"; status=$?; cat >/dev/null; exit $status; })
then say unwritten "$(echo "$cause" | head -n 1)"
elif [ "$(sha256sum <"$upload")" = '${hash}  -' ] && chmod 700 "$upload"; then say verified
else say differs; fi`;
}

async function compress(file: Buffer, pieces: Piece[]): Promise<Buffer> {
  const sent = Buffer.concat(
    pieces.filter(({ isSent }) => isSent).map(({ start, length }) => file.subarray(start, start + length)),
  );
  const parts: Promise<Buffer>[] = [];
  for (let at = 0; at < sent.length; at += GZIP_PART_BYTES)
    parts.push(promisify(gzip)(sent.subarray(at, at + GZIP_PART_BYTES), { level: 4, chunkSize: 1024 * 1024 }));
  return Buffer.concat(await Promise.all(parts));
}

async function send(connection: Connection, payload: Buffer, fileBytes: number, terminal: Terminal): Promise<void> {
  const progress = terminal.progress(
    `sending ${megabytes(payload.length)} for an executable of ${megabytes(fileBytes)}`,
  );
  for (let at = 0; at < payload.length; at += WRITE_BYTES) {
    if (!(await connection.write(payload.subarray(at, at + WRITE_BYTES)))) break;
    progress.show(Math.min(1, (at + WRITE_BYTES) / payload.length));
  }
  progress.end();
}

function megabytes(bytes: number): string {
  return `${Math.max(0.1, bytes / 1e6).toFixed(1)} MB`;
}
