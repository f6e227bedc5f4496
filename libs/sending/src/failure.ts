/** Why a mail did not leave. It is permanent only if this mail can never leave, whatever the operator mends. */
export class SendFailure extends Error {
  override readonly name = 'SendFailure';
  readonly permanent: boolean;

  constructor(message: string, { permanent }: { permanent: boolean }) {
    super(message);
    this.permanent = permanent;
  }
}

/** The server asks for this mail again later, as one that greylists does. Nothing needs mending. */
export class SendDeferral extends SendFailure {
  constructor(message: string) {
    super(message, { permanent: false });
  }
}

/** Another program's words as one short line, fit for a log and a notice's row. */
export function quoteReply(reply: string): string {
  const line = reply.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return `"${line.length > 400 ? `${line.slice(0, 400)}…` : line}"`;
}
