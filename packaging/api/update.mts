// Rewrites the API reports from the built package.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { publicEntryPoints } from '../built-package.mts';
import { apiReport, reportPath, REPORTS } from './api-report.mts';

const entries = publicEntryPoints();
rmSync(REPORTS, { recursive: true, force: true });
mkdirSync(REPORTS);
for (const entry of entries) writeFileSync(reportPath(entry), await apiReport(entry));
