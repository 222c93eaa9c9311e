import { h } from './dom.js';

const themes = ['auto', 'light', 'dark'];
const key = 'uts-theme';

/** A button that steps through the themes, and remembers the choice where the browser allows. */
export function themeButton(): HTMLElement {
  const button = h('button', { type: 'button', class: 'theme' });
  const apply = (theme: string): void => {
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

/** Some browsers deny storage to a page opened from disk. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}
