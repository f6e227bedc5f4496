// Released migrations are made of these, so they never change.

export const ROW = `
  id uuid PRIMARY KEY,
  created_at timestamptz NOT NULL DEFAULT now()`;

export const WORK_ROW = `${ROW},
  state text NOT NULL DEFAULT 'waiting',
  attempts integer NOT NULL DEFAULT 0,
  due_at timestamptz DEFAULT now(),
  priority integer NOT NULL DEFAULT 0,
  source text NOT NULL,
  trace_id uuid,
  last_error text,
  lost_claims integer NOT NULL DEFAULT 0,
  failing_since timestamptz,
  finished_at timestamptz`;

/** For the sweeper, for a source's backlog, for a mail's trace, and for finding parked work. */
export function workIndexes(table: string): string {
  return `
    CREATE INDEX ON ${table} (due_at) WHERE due_at IS NOT NULL;
    CREATE INDEX ON ${table} (source) WHERE due_at IS NOT NULL;
    CREATE INDEX ON ${table} (trace_id);
    CREATE INDEX ON ${table} (id) WHERE state = 'parked';`;
}
