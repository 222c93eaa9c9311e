export { auditSuite } from './audit-suite.js';
export { formatAudit } from './format-audit.js';
export type { Audit } from './types.js';
