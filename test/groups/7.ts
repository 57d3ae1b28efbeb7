import { loadGroup } from '../support/groups.js';

await loadGroup(7);
