import type { Addition } from '../notation.js';

const activate =
  '(registerCallback?: Fn<DeviceDetails,Answer>, updateFailedCallback?@RSH3e3a: Fn<ErrorInfo>, ' +
  'updatedCallback?@RSH3e2c: Fn<ErrorInfo>) io';

export const platformAdditions: Addition[] = [
  {
    reason: 'A registrar of a spec returns its outcome or raises, and an activation that fails raises.',
    types: {
      Push: { members: { '~activate': activate, '~deactivate': '(deregisterCallback?: Fn<String,Answer>) io' } },
    },
  },
  {
    reason: 'A platform gives a token, and an app passes on a new one (RSH8g), in a form that the IDL leaves open.',
    types: {
      PushDeviceToken: { data: true, members: { '!transportType': 'String', '!token': 'String' } },
      Push: { members: { '~updateToken': '(token: PushDeviceToken) io' } },
    },
  },
  {
    reason: 'In a browser a client may keep its recovery key in storage, and ask whether to use it after a reload.',
    types: {
      BrowserPage: { internal: true, members: { '~reload': '() io' } },
      ClientOptions: { members: { recover: 'String|Fn<Json,Answer>' } },
    },
  },
];
