export function listSome(items: string[], most: number): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Rounded down, so that 100% means all. */
export function percent(part: number, total: number): string {
  return `${total === 0 ? 0 : Math.floor((part * 100) / total)}%`;
}

export function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1).replace(/[\ud800-\udbff]$/, '')}…` : text;
}
