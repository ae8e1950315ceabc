/** The items of a list that the user typed. Commas part them, or blanks, into which PowerShell turns commas. */
export const splitList = (text: string): string[] => text.trim().split(/\s*,\s*|\s+/);
