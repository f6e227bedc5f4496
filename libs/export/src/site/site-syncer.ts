import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { BlogRepository, blogStateOf, blogUrl, mintExportPass } from '#libs/blogs';
import { message } from '#libs/i18n';
import { Settings, UnknownSecretError, Vault } from '#libs/settings';
import { Storage } from '#libs/storage';
import {
  type SiteSync,
  SiteSyncRepository,
  type Target,
  targetFailureReason,
  TargetRefusedError,
  TargetRepository,
  TargetUnavailableError,
} from '#libs/targets';
import { log } from '#libs/telemetry';
import { type Claim, ClaimLostError, isOutage, NeedsOperatorError, RetryAfterError, WorkRepository } from '#libs/work';
import { SiteReader } from './site-reader.js';
import { type SiteSource, siteSourceOf } from './site-source.js';
import { syncSite } from './sync-site.js';

/** How long a process that is stopping waits for a sync. The next one carries on. */
const GRACE_MS = 3000;

/** Something that the sync may have read is no longer for the public, or the target was changed. */
class WithdrawnError extends Error {}

/** Brings one `site` target up to date, or takes it down while its blog is private, suspended or deleted. */
@Injectable()
export class SiteSyncer implements OnModuleDestroy {
  private readonly stopping = new AbortController();

  constructor(
    private readonly syncs: SiteSyncRepository,
    private readonly targets: TargetRepository,
    private readonly blogs: BlogRepository,
    private readonly workRepository: WorkRepository,
    private readonly storage: Storage,
    private readonly settings: Settings,
    private readonly vault: Vault,
  ) {
    setMaxListeners(0, this.stopping.signal);
  }

  /** `webUrl` is where this process reaches `web`. */
  async run(claim: Claim<SiteSync>, webUrl: string): Promise<void> {
    const { blogId, targetId } = claim.row;
    const target = await this.targets.find(blogId, targetId);
    if (!target) throw new ClaimLostError();
    try {
      await this.sync(claim.row, target, webUrl);
    } catch (error) {
      return this.fail(claim, error);
    }
    await claim.finish(() => this.syncs.saveDone(claim.row));
  }

  onModuleDestroy(): void {
    setTimeout(() => this.stopping.abort(), GRACE_MS).unref();
  }

  private async sync(row: SiteSync, target: Target, webUrl: string): Promise<void> {
    const { blogId, rewrite } = row;
    const context = {
      storage: this.storage,
      privateHosts: this.settings.targetPrivateHosts,
      signal: this.stopping.signal,
    };
    const host = this.targets.open(target, context);
    if (!('withPlace' in host)) throw new TargetRefusedError(`A ${target.kind} target takes no site.`);
    const isOpen = await this.targets.mayHavePosts(target.id);
    const isUp = isOpen && !host.offline && !(await this.isStopped(blogId));
    const seen = isUp ? await this.syncs.publishedIds(blogId) : new Set<string>();
    const showsWithdrawn = row.shownIds.some((id) => !seen.has(id));
    // A pause must not keep a private blog in public, nor what was unpublished.
    if (target.paused && isUp && !showsWithdrawn) return;

    const source = isUp ? await this.sourceOf(blogId, host.siteUrl, webUrl) : null;
    const assertStillWanted = isUp
      ? await this.watch(row, target, seen)
      : async () => void (await this.syncs.lastChange(row));
    const onCommitted = (): Promise<void> => this.syncs.saveShown(row, seen);
    const request = { blogId, source, rewrite, showsWithdrawn, assertStillWanted, onCommitted };
    const counts = await host.withPlace((place) => syncSite(place, request));
    log.info(counts, isUp ? 'A site is up to date' : 'A site is taken down');
    await this.targets.recordSuccess(target.id);
    if (!isOpen && !host.offline) await this.targets.recordFailure(target.id, message('cause.siteDown'), null);
  }

  private async isStopped(blogId: string): Promise<boolean> {
    return blogStateOf(await this.blogs.get(blogId)) !== 'active';
  }

  private async sourceOf(blogId: string, siteUrl: string, webUrl: string): Promise<SiteSource> {
    const { slug } = await this.blogs.get(blogId);
    const { pathname } = new URL(blogUrl(this.settings.publicUrl, { slug, domain: null }));
    const reader = new SiteReader(
      siteUrl,
      () => mintExportPass(this.vault, blogId),
      (path, init) => fetch(webUrl + pathname + path, { ...init, signal: this.stopping.signal }),
    );
    return siteSourceOf(reader);
  }

  /** A new post or comment does not stop a sync, or that of a busy blog would never end. It waits for the next. */
  private async watch(row: SiteSync, target: Target, seen: Set<string>): Promise<() => Promise<void>> {
    const noteSeen = (): Promise<void> => this.syncs.saveShown(row, new Set([...row.shownIds, ...seen]));
    await noteSeen();
    const configOf = (one: Target | null): string => JSON.stringify([one?.settings, one?.sealedSecrets, one?.paused]);
    let checkedChange = row.changeId;
    return async () => {
      const change = await this.syncs.lastChange(row);
      if (change === checkedChange) return;
      const before = [...seen];
      const published = await this.syncs.publishedIds(row.blogId);
      const isWanted =
        before.every((id) => published.has(id)) &&
        configOf(await this.targets.find(row.blogId, target.id)) === configOf(target) &&
        (await this.targets.mayHavePosts(target.id)) &&
        !(await this.isStopped(row.blogId));
      if (!isWanted) throw new WithdrawnError();
      for (const id of published) seen.add(id);
      await noteSeen();
      checkedChange = change;
    };
  }

  /** Ends the claim, or throws what the retry policy should go by. */
  private async fail(claim: Claim<SiteSync>, error: unknown): Promise<void> {
    const { row } = claim;
    const again = (): Promise<void> => claim.postpone(0, async () => this.workRepository.wake('site', row));
    if (error instanceof ClaimLostError || isOutage(error)) throw error;
    if (error instanceof WithdrawnError || this.stopping.signal.aborted) return again();

    const reason = targetFailureReason(error);
    await this.targets.recordFailure(row.targetId, reason, null);
    if ((await this.syncs.lastChange(row)) !== row.changeId) return again();
    if (error instanceof TargetRefusedError || error instanceof UnknownSecretError)
      throw new NeedsOperatorError(reason);
    throw error instanceof TargetUnavailableError ? new RetryAfterError(reason, error.retryAfterMs ?? 0) : error;
  }
}
