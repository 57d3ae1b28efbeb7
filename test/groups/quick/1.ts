import { loadGroup } from '../../support/groups.js';

await loadGroup('quick', 1);
