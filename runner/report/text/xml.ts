import { printable } from '../../support/index.js';

const entities: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;', "'": '&apos;' };

const plain = /^[\w ./-]*$/;

/** XML 1.0 has no way to write control characters, lone surrogates, U+FFFE or U+FFFF, so they are spelled out. */
export function xmlText(text: string): string {
  if (plain.test(text)) return text;
  return printable(text)
    .replace(/[\p{Surrogate}\ufffe\uffff]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`)
    .replace(/[<>&"']/g, (character) => entities[character]!);
}

/** An element whose content is XML already. An undefined attribute is left out. */
export function xmlElement(
  name: string,
  attributes: Record<string, string | number | undefined>,
  content = '',
): string {
  let tag = name;
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) tag += ` ${key}="${typeof value === 'number' ? value : attributeText(value)}"`;
  }
  return content ? `<${tag}>${content}</${name}>` : `<${tag}/>`;
}

function attributeText(text: string): string {
  return xmlText(text).replace(/[\n\t]/g, (space) => `&#${space.charCodeAt(0)};`);
}
