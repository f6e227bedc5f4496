import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

export interface AlertRule {
  alert: string;
  expr: string;
  labels: Record<string, string>;
  annotations: Record<string, string>;
}

/** The PrometheusRule's `spec`, which is a Prometheus rules file. */
export const rulesFile: { groups: { rules: AlertRule[] }[] } = parse(
  readFileSync(new URL('../../k8s/components/monitoring/alerts.yaml', import.meta.url), 'utf8'),
).spec;

export const alertRules = rulesFile.groups.flatMap(({ rules }) => rules);
