import Ably from 'ably';

export const connect = (clientId) => new Ably.Realtime({ key: process.env.ABLY_KEY, endpoint: 'localhost', clientId });

/** The first event for which `wanted` holds, of those that `subscribe` gives its listener. */
export const next = (subscribe, wanted = () => true) =>
  new Promise((resolve) => subscribe((event) => wanted(event) && resolve(event)));
