// Declarations under `http:` that contradict themselves. They concern only optional fields, so a
// registry that uses none of those never fails them.
import { VERDICTS } from '../../protocol/provider/http-request.ts';
import { isObject } from '../../values/json.ts';
import type { Command } from '../command.ts';
import type { HttpDeclaration } from '../compile/http.ts';
import { HTTP_READING } from '../format/http.ts';
import { below, type Report } from '../problem.ts';

const RESERVED_HEADER =
  /^(accept|authorization|connection|content-\w+|expect|host|keep-alive|transfer-encoding|upgrade)$/i;

function checkOutcome(outcome: NonNullable<HttpDeclaration['outcome']>, report: Report): void {
  const listsValues = VERDICTS.some((verdict) => outcome[verdict]);
  if (outcome.field === undefined && (listsValues || outcome.no_status !== 'succeeded'))
    report([], 'needs the path of the status; add field, such as field: data.status');
  else if (outcome.field !== undefined && !listsValues)
    report([], 'lists no status; add succeeded, pending and failed');
  const meanings = new Map<string, string>();
  for (const verdict of VERDICTS) {
    outcome[verdict]?.map(String).forEach((value, index) => {
      const earlier = meanings.get(value) ?? verdict;
      meanings.set(value, earlier);
      if (earlier !== verdict) report([verdict, index], `is under ${earlier} too; keep one`);
    });
  }
}

export function checkHttp(command: Command, http: HttpDeclaration, report: Report): void {
  if (command.class === 'I0') {
    for (const field of Object.keys(HTTP_READING).filter((name) => name in http))
      report([field], 'is for an I3 command; remove it');
    return;
  }
  if (http.outcome) checkOutcome(http.outcome, below(report, 'outcome'));
  if (http.encoding === 'form' && http.body !== undefined && !isObject(http.body))
    report(['body'], 'a form has named fields; write a map of names and values');
  if (RESERVED_HEADER.test(http.key_header ?? ''))
    report(['key_header'], "has another use in HTTP; name the provider's idempotency header");
  for (const list of ['errors', 'lookup_errors'] as const) {
    http[list]?.forEach(({ status, field, is, contains }, index) => {
      if (is !== undefined && field === undefined)
        report([list, index], 'is compares one field of the body; add field');
      else if (status === undefined && is === undefined && contains === undefined)
        report([list, index], 'would fit every error; add status, is or contains');
    });
  }
}
