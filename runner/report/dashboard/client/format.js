const numbers = new Intl.NumberFormat('en');

/** @param {number} value */
export function figure(value) {
  return numbers.format(value);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * Rounded down, so that 100% means all.
 * @param {number} part
 * @param {number} total
 */
export function share(part, total) {
  return `${total === 0 ? 0 : Math.floor((part * 100) / total)}%`;
}

/** @param {string} iso */
export function dateTime(iso) {
  const date = new Date(iso);
  return Number.isNaN(date.getTime()) ? iso : `${date.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}
