import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { alertRules, rulesFile } from '#test/alert-rules';
import { tempFolder } from '#test/folders';
import { needs, programPath } from '#test/needs';

type Series = Record<string, string>;

const outcomes = (outcome: string) => `mailroll_step_outcomes_total{step="notice",outcome="${outcome}"}`;
const notices = (le: string) => `mailroll_mail_to_notice_seconds_bucket{le="${le}"}`;

/** An hour of an installation that is busy and has its small troubles, a value a minute. */
const HEALTHY: Series = {
  'up{service="web",pod="a"}': '1x60',
  'up{service="web",pod="b"}': '0x60',
  'mailroll_queue_depth{queue="mail"}': '500x60',
  'mailroll_queue_oldest_seconds{queue="mail"}': '60x60',
  'mailroll_queue_failing_seconds{queue="notice"}': '600x60',
  'mailroll_queue_parked{queue="delivery",pod="a"}': '0x60',
  'mailroll_mailboxes{state="locked-out"}': '0x60',
  'mailroll_mailboxes{state="failing"}': '0x45 1x14',
  'mailroll_mailboxes{state="paused"}': '3x60',
  [outcomes('done')]: '0+10x60',
  [outcomes('failed')]: '0+1x60',
  [outcomes('postponed')]: '0+100x60',
  [notices('300')]: '0+9x60',
  [notices('900')]: '0+10x60',
  [notices('+Inf')]: '0+10x60',
};

/** For each alert, what differs from that hour, and the labels that it then has. */
const TROUBLES: Record<string, [Series, string?]> = {
  MailrollServiceDown: [{ 'up{service="web",pod="a"}': '0x60' }, 'service="web"'],
  MailrollQueuesUnseen: [{ 'mailroll_queue_depth{queue="mail"}': '500x10' }, 'job="mailroll"'],
  MailrollNoFetcher: [
    Object.fromEntries(
      ['locked-out', 'failing', 'paused'].map((state) => [`mailroll_mailboxes{state="${state}"}`, '0']),
    ),
    'job="mailroll"',
  ],
  MailrollQueueStalled: [{ 'mailroll_queue_oldest_seconds{queue="mail"}': '0+60x60' }, 'queue="mail"'],
  MailrollStepFailing: [{ [outcomes('failed')]: '0+20x60' }, 'step="notice"'],
  MailrollWorkFailing: [{ 'mailroll_queue_failing_seconds{queue="notice"}': '3000+60x60' }, 'queue="notice"'],
  MailrollWorkParked: [
    Object.fromEntries(['a', 'b'].map((pod) => [`mailroll_queue_parked{queue="delivery",pod="${pod}"}`, '1x60'])),
    'queue="delivery"',
  ],
  MailrollMailboxesLockedOut: [{ 'mailroll_mailboxes{state="locked-out"}': '1x60' }],
  MailrollMailboxesUnread: [{ 'mailroll_mailboxes{state="failing"}': '1x60' }, 'state="failing"'],
  MailrollNoticesSlow: [{ [notices('300')]: '0+1x60' }],
};

/** After an hour of these series, just these alerts fire. */
function caseOf(name: string, changes: Series, firing: string[]) {
  return {
    name,
    interval: '1m',
    input_series: Object.entries({ ...HEALTHY, ...changes }).map(([series, values]) => ({
      series: series.replace('{', '{job="mailroll",'),
      values,
    })),
    promql_expr_test: [
      {
        expr: 'count without (alertstate, severity) (ALERTS{alertstate="firing"})',
        eval_time: '60m',
        exp_samples: firing.map((labels) => ({ labels: `{${labels}}`, value: 1 })),
      },
    ],
  };
}

needs('promtool')('the alert rules', () => {
  const folder = tempFolder('alerts');
  writeFileSync(join(folder, 'rules.yaml'), stringify(rulesFile));

  function promtool(...args: string[]): void {
    const { status, stdout, stderr } = spawnSync(programPath('promtool'), args, { cwd: folder, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  }

  it('pass promtool’s check', () => promtool('check', 'rules', '--lint-fatal', 'rules.yaml'));

  it('are silent while all is well, and each fires alone on its own trouble', () => {
    expect(Object.keys(TROUBLES)).toEqual(alertRules.map(({ alert }) => alert));
    const troubles = Object.entries(TROUBLES).map(([alert, [changes, labels = '']]) =>
      caseOf(alert, changes, [`alertname="${alert}",${labels}`]),
    );
    const rareFailure = { [outcomes('done')]: '0x60', [outcomes('failed')]: '0+0.2x60' };
    const tests = [caseOf('healthy', {}, []), caseOf('one row that fails', rareFailure, []), ...troubles];
    writeFileSync(join(folder, 'tests.yaml'), stringify({ rule_files: ['rules.yaml'], tests }));
    promtool('test', 'rules', 'tests.yaml');
  });
});
