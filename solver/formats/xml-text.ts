const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for an XML element or a double-quoted attribute. XML cannot hold most control characters. */
export const escapeXml = (text: string): string =>
  text.replace(/[&<>"]|[^\P{Cc}\t\n]/gu, (character) => ENTITIES[character] ?? ' ');
