import { z } from 'zod';
import { loadTenant } from '../../../access/tenants.ts';
import { COUNTRY, homeOf } from '../../../people/sync/phone.ts';
import { previewOnThread } from '../../../people/sync/sheet/preview.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { ok } from '../../answer.ts';
import { ID } from '../../input.ts';
import { Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const MOST_ROWS = 200_000;

const read = route(
  {
    route: 'POST /v1/actors/read-csv',
    summary:
      'Read a CSV or an .xlsx into the items of a batch, as `actors import` does. It changes nothing',
    needs: SCOPES.syncActors,
    body: z.strictObject({
      name: ID.default('The file'),
      base64: z.string().describe("The file's bytes"),
      country: COUNTRY.optional(),
      label: ID.optional().describe('For Google Contacts: read only those with this label'),
      roles: z
        .array(ID)
        .max(100)
        .optional()
        .describe('For Google Contacts: the roles that each gains'),
    }),
    isBulk: () => true,
    answers: {
      200: z.strictObject({
        rows: z.array(
          z.strictObject({
            line: z.int(),
            item: z.looseObject({}).optional(),
            phone: z.string().optional().describe("How the item's phone is read"),
            remark: z.string().optional(),
            problem: z.string().optional(),
          }),
        ),
        ignored: z.array(z.string()).describe('The columns that are not read'),
        notes: z.array(z.string()),
        country: z.string().nullable().describe('The one by which phones with no + are read'),
        labels: z.array(z.string()).optional().describe('Only a file of Google Contacts has this'),
      }),
    },
    refusals: { 422: ['invalid_csv'] },
  },
  async ({ db }, { tenantId, body: { name, base64, country, ...choices } }) => {
    const home = homeOf((await loadTenant(db, tenantId)).time_zone, country);
    const options = { ...choices, file: name, maxRows: MOST_ROWS };
    try {
      return ok(await previewOnThread(tenantId, base64, options, home));
    } catch (error) {
      throw error instanceof ExplainedError
        ? new Problem(422, 'invalid_csv', error.message)
        : error;
    }
  },
);

export const SHEET_ROUTES: readonly Route[] = [read];
