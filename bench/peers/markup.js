// The two pages without a template engine.
export function helloPage(name, escaped) {
  return `<!doctype html><title>Hello</title><h1>Hello, ${escaped(name ?? "world")}!</h1>\n`;
}

export function notesPage(notes, escaped) {
  let rows = "";
  for (const { id, body } of notes) rows += `<tr><td>${id}</td><td>${escaped(body)}</td></tr>`;
  return `<!doctype html><title>Notes</title><table>${rows}</table>\n`;
}
