import type { Value } from '../../values/value.js';

interface View {
  values: Value[];
  refresh(): void;
}

/** A mock's lists as a spec sees them. Each goes on growing, also when the spec keeps it in a variable. */
export class Views {
  private readonly views = new Map<object, View>();

  of<Item>(items: Item[], valueOf: (item: Item) => Value): Value[] {
    let view = this.views.get(items);
    if (!view) {
      const values: Value[] = [];
      let shown: Item[] = [];
      const refresh = (): void => {
        // The mock was reset.
        if (shown.length > 0 && items[shown.length - 1] !== shown.at(-1)) [shown, values.length] = [[], 0];
        for (const item of items.slice(shown.length)) {
          shown.push(item);
          values.push(valueOf(item));
        }
      };
      this.views.set(items, (view = { values, refresh }));
    }
    view.refresh();
    return view.values;
  }

  refresh(): void {
    for (const view of this.views.values()) view.refresh();
  }

  has(list: Value): boolean {
    return [...this.views.values()].some(({ values }) => values === list);
  }
}
