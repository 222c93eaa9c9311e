import { adapterFor } from '../ably-js/adapter.js';

export default adapterFor('ably-js-react-native');
