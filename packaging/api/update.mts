// Rewrites the API reports from the built package.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { entryPoints } from '../built-package.mts';
import { apiReport, reportPath, REPORTS } from './api-report.mts';

const entries = entryPoints();
rmSync(REPORTS, { recursive: true, force: true });
mkdirSync(REPORTS);
for (const entry of entries) writeFileSync(reportPath(entry), await apiReport(entry));
