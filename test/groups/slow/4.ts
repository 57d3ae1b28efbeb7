import { loadGroup } from '../../support/groups.js';

await loadGroup('slow', 4);
