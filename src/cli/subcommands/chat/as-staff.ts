// The staff's side of a takeover, for the terminal chat.
import type { Page } from '../../../store/page.ts';
import { request } from '../../shared/api-client.ts';
import type { DevAddress } from '../../shared/dev-address.ts';

/** Answers this phone, or with no text hands its conversation back. False if it has none. */
export async function actAsStaff(
  { api }: DevAddress,
  phone: string,
  text?: string,
): Promise<boolean> {
  const { items } = await request<Page<{ actor_id: string }>>(
    api,
    `/v1/conversations?phone=${encodeURIComponent(phone)}`,
  );
  const [found] = items;
  const action = text === undefined ? 'hand-back' : 'messages';
  if (found) await request(api, `/v1/conversations/${found.actor_id}/${action}`, { text });
  return found !== undefined;
}
