import type { BlobColumn } from '#libs/database';

export const BLOG_BLOBS: BlobColumn[] = [{ table: 'blogs', column: 'icon_key' }];
