import type { Money } from 'onceward';

export const dollars = (cents: number): Money => ({ currency: 'USD', minor: cents });
