export { ControlError } from './proxy/control-error.js';
export { parseActionRequest, parseRulesRequest } from './proxy/requests.js';
