import { clientAdditions } from './clients.js';
import { dataAdditions } from './data.js';
import { objectsAdditions } from './objects.js';
import { platformAdditions } from './platforms.js';

export { addedEnums } from './enums.js';
export { memberAliases, typeAliases } from './names.js';

/** What the IDL lacks or gets wrong. Several entries may add to one type. */
export const additions = [...clientAdditions, ...dataAdditions, ...objectsAdditions, ...platformAdditions];
