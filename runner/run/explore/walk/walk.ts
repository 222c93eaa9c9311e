/** How a walk's client is made. */
export interface Setup {
  client: 'realtime' | 'rest';
  /** A key, an authCallback that answers at once, an authUrl that the walk answers, or a token with no renewal. */
  auth: 'key' | 'callback' | 'url' | 'token';
  clientId: string | null;
  binary: boolean;
  queueMessages: boolean;
  echoMessages: boolean;
  fallbackHosts: number;
  /** Every time limit is set to something other than its default. */
  ownTimeouts: boolean;
  channel: string;
  /** The first channel asks for params and modes. */
  channelOptions: boolean;
  secondChannel: boolean;
}

export interface Step {
  do: string;
  /** 1 for the second channel. */
  channel: number;
  /** Which of its variants the step takes at each choice. Zero is the plainest. */
  picks: number[];
  /** For a call: the next step, if it is a call too, follows with nothing in between. */
  backToBack?: boolean;
  /** For a call: it is made inside the listener for this state of the connection or the channel. */
  inside?: { of: 'connection' | 'channel'; state: string };
}

/** A step that is not possible when its turn comes is skipped, so any part of a walk is a walk. */
export interface Walk {
  setup: Setup;
  steps: Step[];
}

export const plainSetup: Omit<Setup, 'client'> = {
  auth: 'key',
  clientId: 'me',
  binary: false,
  queueMessages: true,
  echoMessages: true,
  fallbackHosts: 0,
  ownTimeouts: false,
  channel: 'room',
  channelOptions: false,
  secondChannel: false,
};
