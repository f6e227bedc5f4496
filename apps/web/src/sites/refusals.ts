import type { Site } from './site.js';

/** The visitor has not given this blog's password. */
export class Locked extends Error {
  constructor(readonly site: Site) {
    super('This blog is private.');
  }
}

/** The blog is there, but this page of it is not. */
export class NoSuchPage extends Error {
  constructor(readonly site: Site) {
    super('There is no such page.');
  }
}

export class Moved extends Error {
  constructor(readonly url: string) {
    super('This blog has another address.');
  }
}
