import type { Rule } from '../types.js';
import { apiRules } from './api.js';
import { authRules } from './auth.js';
import { checkRules } from './checks.js';
import { dataRules } from './data.js';
import { languageRules } from './language.js';
import { linkRules } from './links.js';
import { mockRules } from './mocks.js';
import { proxyRules } from './proxy.js';
import { scenarioRules } from './scenarios.js';
import { specPointRules } from './spec-points.js';
import { structureRules } from './structure.js';
import { valueRules } from './values.js';
import { wireRules } from './wire.js';

export const rules: Rule[] = [
  ...structureRules,
  ...linkRules,
  ...specPointRules,
  ...languageRules,
  ...checkRules,
  ...apiRules,
  ...valueRules,
  ...mockRules,
  ...wireRules,
  ...authRules,
  ...scenarioRules,
  ...dataRules,
  ...proxyRules,
];

export const ruleNames = rules.map(({ name }) => name);
