import type { BlogRepository } from '#libs/blogs';
import { storedEnglish } from '#libs/i18n';
import type { Settings } from '#libs/settings';
import type { Storage } from '#libs/storage';
import { type DeliveryRepository, SITE_KIND, type Target, type TargetRepository } from '#libs/targets';
import { runCheck, runChecks, type Finding, ok, problem, type CheckResult, warning } from '#libs/telemetry';
import { allRows } from './all-rows.js';

export async function checkTargets(
  blogs: BlogRepository,
  repository: TargetRepository,
  deliveries: DeliveryRepository,
  storage: Storage,
  settings: Settings,
): Promise<Finding[]> {
  const targets: { target: Target; route: string }[] = [];
  for (const { id, slug, deleteAt } of await allRows((cursor) => blogs.list({ limit: 1000, cursor }))) {
    if (deleteAt) continue;
    const own = await allRows((cursor) => repository.list(id, { limit: 1000, cursor }));
    targets.push(...own.map((target) => ({ target, route: `/api/v1/blogs/${slug}/targets/${target.id}` })));
  }

  return runChecks('Target', targets, async ({ target, route }) => {
    const mend = `Mend the target, or its settings by PATCH ${route}. POST ${route}/resume then retries at once.`;
    const findings = await runCheck('Target', mend, async (): Promise<CheckResult> => {
      if (target.paused)
        return warning(`It is paused. ${storedEnglish(target.lastError ?? '')}`.trim(), `POST ${route}/resume`);
      if (!(await repository.mayHavePosts(target.id))) {
        if (target.kind === SITE_KIND) {
          const says =
            `It may have no posts, because the blog is private. ${storedEnglish(target.lastError ?? '')}`.trim();
          return warning(says, 'Make the blog public or unlisted to bring it back.');
        }
        const waiting = `Deliveries held back: ${await deliveries.countHeldBack(target.id)}.`;
        const allow = `To send them all the same, PATCH ${route} with {"allowPrivate": true}.`;
        return warning(`It gets no posts, because the blog is private. ${waiting}`, allow);
      }
      const surroundings = { storage, privateHosts: settings.targetPrivateHosts, signal: AbortSignal.timeout(20_000) };
      const says = await repository.open(target, surroundings).check();
      return target.failingSince
        ? problem(`It answers, but its last delivery failed: ${storedEnglish(target.lastError)}`, mend)
        : ok(says);
    });
    return findings.map((finding) => ({ ...finding, says: `${target.kind} at ${target.place}: ${finding.says}` }));
  });
}
