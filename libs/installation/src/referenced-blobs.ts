import { BLOG_BLOBS } from '#libs/blogs';
import { appliedMigrations, type BlobColumn, type Database, MIGRATION_NAMES } from '#libs/database';
import { MAIL_BLOBS } from '#libs/mails';
import { NOTICE_BLOBS } from '#libs/notices';
import { POST_BLOBS } from '#libs/posts';

export const BLOB_COLUMNS: BlobColumn[] = [...BLOG_BLOBS, ...MAIL_BLOBS, ...POST_BLOBS, ...NOTICE_BLOBS];

/** A query for the key of every blob that a row names. */
export const REFERENCED_KEYS = `
  SELECT DISTINCT key FROM (${BLOB_COLUMNS.map(selectKeys).join(' UNION ALL ')}) named WHERE key ~ '^[0-9a-f]{32}$'`;

function selectKeys({ table, column, jsonPath }: BlobColumn): string {
  const key = jsonPath ? `jsonb_path_query(${column}, '${jsonPath}') #>> '{}'` : column;
  return `SELECT ${key} AS key FROM ${table}`;
}

/** A later release may name blobs in columns that this one does not know, during an upgrade or after a rollback. */
export async function hasLaterSchema(database: Database): Promise<boolean> {
  return (await appliedMigrations(database)).some((name) => !MIGRATION_NAMES.includes(name));
}
