import { Injectable } from '@nestjs/common';
import { replyKeysIn } from '#libs/notices';
import { MissingBlobError, Storage } from '#libs/storage';
import { ErasureRepository, type StoredCopy } from './erasure.repository.js';
import { mentionPattern, readingsOf } from './mentions.js';
import type { Person } from './person.repository.js';

/** Headers and text come first in a mail, and photos need not be read. */
const SEARCHED_BYTES = 2 ** 20;

/** Ids of mails and notices. */
export interface Quotes {
  toDrop: string[];
  /** They name the person, but hold their writers' own words. */
  toKeep: string[];
}

/**
 * Finds a person in the stored mail of others. Such a mail is never rewritten, since its signature and its hash are of
 * its bytes. It is dropped only if a machine wrote it, or if it answers something of the person's that is erased.
 */
@Injectable()
export class QuoteFinder {
  constructor(
    private readonly erasure: ErasureRepository,
    private readonly storage: Storage,
  ) {}

  /** Call it while the person's posts and comments are still there. */
  async find(person: Person): Promise<Quotes> {
    const mention = new RegExp(mentionPattern(person.addresses), 'i');
    const quotes: Quotes = { toDrop: [], toKeep: [] };
    for (const copy of await this.erasure.copiesOfOthers(person)) {
      const readings = readingsOf(await this.startOf(copy.key));
      const namesThem = readings.some((text) => mention.test(text));
      if (await this.goesWithThem(person, copy, readings, namesThem)) quotes.toDrop.push(copy.id);
      else if (namesThem) quotes.toKeep.push(copy.id);
    }
    return quotes;
  }

  private async goesWithThem(
    person: Person,
    copy: StoredCopy,
    readings: string[],
    namesThem: boolean,
  ): Promise<boolean> {
    if (copy.kind === 'post' || !copy.isSettled) return false;
    if (copy.kind !== 'reply' && namesThem) return true;
    // By its keys, since two posts can have one title.
    return this.erasure.answersTheirWords(person, copy.id, readings.flatMap(replyKeysIn));
  }

  private async startOf(key: string): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let bytes = 0;
    try {
      for await (const chunk of (await this.storage.read(key)) as AsyncIterable<Buffer>) {
        chunks.push(chunk);
        bytes += chunk.length;
        if (bytes >= SEARCHED_BYTES) break;
      }
    } catch (error) {
      if (!(error instanceof MissingBlobError)) throw error;
    }
    return Buffer.concat(chunks, Math.min(bytes, SEARCHED_BYTES));
  }
}
