export { ControlError } from './proxy/control-error.js';
export { parseActionRequest, parseRulesRequest } from './proxy/requests.js';
export type { RunningSandbox, SandboxOptions } from './sandbox/standalone.js';
export type { SandboxFlags } from './sandbox/sandbox-command.js';
