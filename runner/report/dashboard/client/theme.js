import { h } from './dom.js';

const themes = ['auto', 'light', 'dark'];
const key = 'uts-theme';

/** A button that steps through the themes, and remembers the choice where the browser allows. */
export function themeButton() {
  const button = h('button', { type: 'button', class: 'theme' });
  /** @param {string} theme */
  const apply = (theme) => {
    document.documentElement.dataset.theme = theme;
    button.textContent = `Theme: ${theme}`;
  };
  apply(themes.find((theme) => theme === withStorage((storage) => storage.getItem(key))) ?? 'auto');
  button.addEventListener('click', () => {
    const next = themes[themes.indexOf(document.documentElement.dataset.theme ?? '') + 1] ?? 'auto';
    apply(next);
    withStorage((storage) => storage.setItem(key, next));
  });
  return button;
}

/**
 * Some browsers deny storage to a page opened from disk.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
