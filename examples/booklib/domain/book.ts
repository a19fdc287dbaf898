export interface NewBook {
  title: string;
  author: string;
}

export interface Book extends NewBook {
  id: number;
}

export class InvalidBook extends Error {}

const MAX_LENGTH = 200;

export function parseNewBook(input: unknown): NewBook {
  const { title, author } = Object(input);
  return { title: requiredText("title", title), author: requiredText("author", author) };
}

function requiredText(field: string, value: unknown): string {
  const text = typeof value === "string" ? value.trim() : "";
  if (text !== "" && text.length <= MAX_LENGTH && !/\p{Cc}/u.test(text)) return text;
  throw new InvalidBook(`${field} must be one line of text, of up to ${MAX_LENGTH} characters.`);
}
