import type { RunningSandbox, SandboxOptions } from '../../service/index.js';

export type { RunningSandbox, SandboxOptions };

/** Starts a local stand-in for Ably's service in this process, on loopback, with one ready-made app. */
export async function startSandbox(options: SandboxOptions = {}): Promise<RunningSandbox> {
  const { startStandalone } = await import('../../service/sandbox/standalone.js');
  return startStandalone(options);
}
