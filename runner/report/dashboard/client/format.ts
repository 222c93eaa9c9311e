const numbers = new Intl.NumberFormat('en');

export function figure(value: number): string {
  return numbers.format(value);
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Rounded down, so that 100% means all. */
export function share(part: number, total: number): string {
  return `${total === 0 ? 0 : Math.floor((part * 100) / total)}%`;
}

export function dateTime(iso: string): string {
  const date = new Date(iso);
  return Number.isNaN(date.getTime()) ? iso : `${date.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
