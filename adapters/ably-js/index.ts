import { adapterFor } from './adapter.js';

export default adapterFor('ably-js');
