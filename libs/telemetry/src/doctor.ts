export const VERDICTS = ['ok', 'warning', 'problem'] as const;

/** What one check found. A warning is a limit that may be meant; a problem holds work up or puts it at risk. */
export interface Finding {
  subject: string;
  verdict: (typeof VERDICTS)[number];
  says: string;
  /** What to do about it, where `says` does not tell. */
  mend: string | null;
}

/** Gives one of the process's providers. */
export type Providers = <T>(type: abstract new (...dependencies: never[]) => T) => T;

/** Checks all that the installation depends on, from this process. Only the CLI knows every service, so it supplies this. */
export abstract class Doctor {
  abstract examine(get: Providers): Promise<Finding[]>;
}
