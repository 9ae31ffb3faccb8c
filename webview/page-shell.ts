import { DATA_ELEMENT, type PageData } from './page-data';

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

interface Shell {
  title: string;
  policy: string[];
  style: string;
  script: string;
  data: PageData;
}

/** The HTML around the panel, with a policy that allows nothing but what `policy` names. */
export function shell({ title, policy, style, script, data }: Shell): string {
  const directives = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    'worker-src blob:',
    'font-src data:',
    // A figure becomes a PNG by way of an image.
    'img-src blob:',
  ];
  // With no `<` in it, no name can end the element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${escapeHtml([...directives, ...policy].join('; '))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
${style}
</head>
<body>
<div id="root"></div>
<script type="application/json" id="${DATA_ELEMENT}">${json}</script>
${script}
</body>
</html>
`;
}
