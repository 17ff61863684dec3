/** What the pages of the side views share. */

export interface Assets {
  style: string;
  script?: string;
  /** The origin of both, for the content security policy. */
  origin: string;
}

export function renderPage(body: string, { style, script, origin }: Assets): string {
  const allowed = escape(origin);
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src ${allowed}; script-src ${allowed}">
<link rel="stylesheet" href="${escape(style)}">
${script ? `<script defer src="${escape(script)}"></script>` : ""}
</head>
<body>
${body}
</body>
</html>`;
}

/** The server's messages put code between backquotes. */
export function renderProse(text: string): string {
  return escape(text).replace(/`([^`]+)`/g, "<code>$1</code>");
}

export function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
