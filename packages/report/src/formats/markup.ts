/** HTML that is safe to embed as it is. */
export class Markup {
  constructor(readonly text: string) {}
}

type Part = Markup | string | null | false | Part[];

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (Array.isArray(part)) return part.map(textOf).join('');
  return (part || '').replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template in which every string is escaped, so that users' text stays text. */
export function html(literals: TemplateStringsArray, ...parts: Part[]): Markup {
  const pieces = literals.map(
    (literal, at) => literal.replace(/\s+/g, ' ') + textOf(parts[at] ?? null),
  );
  return new Markup(pieces.join(''));
}
