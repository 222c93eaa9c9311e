import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestors, type Checkout, isFolder, isInside, markdownFiles } from '../../spec/index.js';
import type { Document } from '../context/types.js';
import type { Rule } from '../types.js';

const personalPath = /(?<![\w./:-])(?:\/(?:Users|home)\/[\w.-]+\/|[A-Z]:\\Users\\)[^\s`"')]*/g;

function decoded(target: string): string {
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}

function linkIsDead({ file, checkout: { root } }: Document, target: string): boolean {
  if (/^(?:[a-z][\w+.-]*:|\/\/)/i.test(target)) return false;
  const path = join(root, target.startsWith('/') ? '' : dirname(file), decoded(target));
  return isInside(root, path) && !existsSync(path);
}

const trees = new WeakMap<Checkout, string[]>();

/** Specs name each other loosely, so a path may start at any folder above the spec, or be the end of a longer one. */
function mentionIsDead({ file, checkout }: Document, mention: string): boolean {
  const { root } = checkout;
  const folders = ancestors(dirname(join(root, file))).filter((folder) => isInside(root, folder));
  if (mention.startsWith('.')) return !existsSync(join(root, dirname(file), mention));
  // Specs that are kept elsewhere still refer to upstream's files.
  if (!isFolder(join(root, 'uts')) || checkout.features.length === 0) return false;
  if (folders.some((folder) => existsSync(join(folder, mention)))) return false;
  const paths = trees.get(checkout) ?? [...markdownFiles(join(root, 'uts')), ...checkout.features];
  trees.set(checkout, paths);
  return !paths.some((path) => path.replaceAll('\\', '/').endsWith(`/${mention}`));
}

export const linkRules: Rule[] = [
  {
    name: 'dead-link',
    severity: 'warning',
    summary: 'A link to a file that does not exist, or a spec that names one',
    fix: 'Give the path that the file has now.',
    *document(document) {
      for (const { line, text } of document.prose) {
        const links = text
          .replace(/`[^`]*`/g, '')
          .matchAll(/\]\(<?([^\s()<>#?]+)|^ {0,3}\[[^\]^]+\]: +([^\s#?]+\.\w+)/g);
        const mentions = document.spec ? text.matchAll(/(?<!\[)`(?!\/)([\w./-]+\.md)(?:#[\w-]*)?`/g) : [];
        const dead = [
          ...[...links].map(([, inline, defined]) => inline ?? defined ?? '').filter((to) => linkIsDead(document, to)),
          ...[...mentions].map(([, path = '']) => path).filter((path) => mentionIsDead(document, path)),
        ];
        for (const path of dead) yield { at: line, message: `${path} does not exist.` };
      }
    },
  },
  {
    name: 'personal-path',
    severity: 'warning',
    summary: "A path in someone's home folder",
    fix: 'Give the path from the root of the checkout.',
    *document({ prose }) {
      for (const { line, text } of prose)
        for (const [path] of text.matchAll(personalPath))
          yield { at: line, message: `${path} exists only on its author's machine.` };
    },
  },
];
