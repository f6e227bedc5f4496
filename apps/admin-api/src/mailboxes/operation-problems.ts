import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import { type FailureKind, OperationFailed } from '#libs/mailboxes';
import { sendProblem } from '../http/problems.js';

const STATUSES: Record<FailureKind, number> = {
  'not-allowed': 403,
  'not-found': 404,
  impossible: 409,
  server: 502,
  'no-fetcher': 503,
  'no-answer': 504,
};

@Catch(OperationFailed)
export class OperationProblems implements ExceptionFilter {
  catch({ kind, message }: OperationFailed, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse(), { status: STATUSES[kind], detail: message });
  }
}
