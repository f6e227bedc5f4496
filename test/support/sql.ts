import pg from 'pg';

/** One statement on an installation's real Postgres, for a state that would take days to reach. */
export async function sql(databaseUrl: string | undefined, text: string, values: unknown[] = []) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}
