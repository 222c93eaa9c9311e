export { auditSuite } from './audit-suite.js';
export { formatAudit } from './format-audit.js';
export type { Audit, AuditedTest, Place } from './types.js';
