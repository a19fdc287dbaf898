import { posix } from "node:path";

const SERVED_EXTENSIONS: ReadonlySet<string> = new Set(
  [
    "css js mjs wasm pdf txt webmanifest",
    "xml xhtml xsl xslt rss atom",
    "apng avif bmp cur gif heic heif ico jfif jpe jpeg jpg jxl png svg svgz tif tiff webp",
    "eot otf ttc ttf woff woff2",
    "aac aif aiff flac m4a m4b mid midi mp3 oga ogg opus wav weba",
    "3gp avi flv m3u8 m4s m4v mkv mov mp4 mpd mpeg mpg ogv webm wmv",
    "ass srt ssa ttml vtt",
  ].flatMap((group) => group.split(" ").map((extension) => `.${extension}`)),
);

const PROJECT_FILES: readonly RegExp[] = [
  /^(readme|licen[cs]e|copying|notice|authors|changelog|contributing)([._-].*)?$/i,
  /^(package|package-lock|npm-shrinkwrap|[tj]sconfig(\..+)?|biome|turbo|deno)\.jsonc?$/,
  /^(pnpm-(lock|workspace)\.yaml|(docker-)?compose\.ya?ml|.+\.(lockb?|tsbuildinfo))$/,
  /^(Dockerfile|Containerfile|Makefile|Procfile|CNAME)$/,
];

export function isHtml(source: string): boolean {
  return /\.html?$/i.test(source);
}

export function isTypeScript(source: string): boolean {
  return /\.([cm]?ts|tsx)$/.test(source);
}

export function isJavaScript(source: string): boolean {
  return /\.([cm]?js|jsx)$/.test(source);
}

/** Whether it is of a type that browsers load, and so is served from anywhere in the folder. */
export function isServedType(source: string): boolean {
  return SERVED_EXTENSIONS.has(posix.extname(source).toLowerCase()) || posix.basename(source) === "manifest.json";
}

export function isDatabase(source: string): boolean {
  return /\.(db3?|s3db|sqlite3?)(-(wal|shm|journal))?$/i.test(source);
}

export function isToolConfiguration(source: string): boolean {
  return /(\.config|(^|\/)(gulp|grunt)file)\.[cm]?js$/i.test(source);
}

/** Whether it belongs to the project rather than the site, so that nobody expects it to be served. */
export function isProjectFile(source: string): boolean {
  const name = posix.basename(source);
  return PROJECT_FILES.some((pattern) => pattern.test(name));
}

export function isTestOrDeclaration(source: string): boolean {
  return /(\.d|[._]test|\.spec)\.([cm]?ts|tsx)$|(^|\/)__tests__\//.test(source);
}

export function isMigration(source: string): boolean {
  return /^migrations\/[^/]+\.sql$/i.test(source);
}

/** Whether its author meant it as a guard, even if it is misspelled. */
export function looksLikeGuard(source: string): boolean {
  return /(^|\/)guard_\.[cm]?[jt]sx?$/i.test(source);
}

export function isPublic(source: string): boolean {
  return source.startsWith("public/");
}

/** Whether it lies where every type of file is served. */
export function isPublished(source: string): boolean {
  return isPublic(source) || source.startsWith(".well-known/");
}

/** `name_.ext`, or anything under `name_/`. */
export function isPrivate(source: string): boolean {
  return !isPublished(source) && /_(\/|$|\.[^/]*$)/.test(source);
}
