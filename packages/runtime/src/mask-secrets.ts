// Keeps secrets out of logs. The text may be a URL, or a message with URLs in it.

const MASK = "***";
/** Percent-encoding, up to four times over, as when a URL is a parameter of another: `?next=%2Fa%3Ftoken%3D…`. */
const ENCODED = "%(?:25){0,3}";
/** The start of a parameter. Its groups are the name, and the equals sign as it is spelled. */
const PARAMETER = new RegExp(
  `(?:[?&;#]|${ENCODED}(?:3F|26|23))((?:(?!${ENCODED}(?:3[FD]|2[36]))[^\\s?&;#=]){1,200})(=|${ENCODED}3D)`,
  "gi",
);
/** A value ends at its own level's `&`, at white space, or at the quote that closes a URL in a message. */
const VALUE_ENDS = ["", "|%26", "|%(?:25)?26", "|%(?:25){0,2}26", "|%(?:25){0,3}26"].map(
  (encodedAmpersand) => new RegExp(`[\\s&]|["'\`][),.:;\\]}]{0,3}(?:\\s|$)|$${encodedAmpersand}`, "g"),
);
const SECRET_NAME = /token|passw(?:or)?d|secret|signature|(?:key|code)s?(?![a-z])|(?<![a-z])(?:sig|pwd)(?![a-z])/;
/** Words that only end like a secret's name. Any other is masked, since `authcode` and `sshkey` cannot all be listed. */
const FALSE_FRIENDS =
  /(?<![a-z])(?:(?:zip|post|postal|area|country|region|currency|lang|language|locale|status|error|bar|geo|uni|en|de)[ _-]?code|(?:mon|don|tur|hoc|joc|whis|hot|sort)[ _-]?key|secretar(?:y|ies))s?(?![a-z])/g;
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,200}:)[^\s/?#]{1,500}@/g;
/** How Node prints the `searchParams` of a URL that an error holds. */
const INSPECTED_PARAMETER = /'([^\s']{1,200})' => (["'`])(?:\\.|(?!\2)[^\\\n]){1,2000}\2/g;

/** Masks the values of query parameters that are named like secrets, and the password in `scheme://user:password@`. */
export function maskSecrets(text: string): string {
  // Most URLs have no query, and each pattern needs one of these.
  if (!/[=%@]/.test(text)) return text;
  return maskParameters(text)
    .replace(URL_PASSWORD, `$1${MASK}@`)
    .replace(INSPECTED_PARAMETER, (pair, name: string) => (isSecret(name) ? `'${name}' => '${MASK}'` : pair));
}

function maskParameters(text: string): string {
  let masked = "";
  let copied = 0;
  for (const { 0: start, 1: name = "", 2: equals = "", index } of text.matchAll(PARAMETER)) {
    if (index < copied || !isSecret(name)) continue;
    const valueStart = index + start.length;
    // Each level of encoding makes the equals sign two characters longer.
    const end = VALUE_ENDS[(equals.length - 1) / 2] as RegExp;
    end.lastIndex = valueStart;
    const valueEnd = end.exec(text)?.index ?? text.length;
    if (valueEnd === valueStart) continue;
    masked += text.slice(copied, valueStart) + MASK;
    copied = valueEnd;
  }
  return masked + text.slice(copied);
}

function isSecret(name: string): boolean {
  const decoded = name.replace(/%(?:25)*([\da-f]{2})/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const words = decoded.replace(/([a-z])([A-Z])/g, "$1 $2");
  const spellings = [decoded.toLowerCase(), words.toLowerCase()];
  // `billingZipCode` shows its false friend only as words, and `ToKeN` its secret only as it is.
  const friend = spellings.find((spelling) => spelling.search(FALSE_FRIENDS) >= 0);
  if (friend) return SECRET_NAME.test(friend.replace(FALSE_FRIENDS, ""));
  return spellings.some((spelling) => SECRET_NAME.test(spelling));
}
