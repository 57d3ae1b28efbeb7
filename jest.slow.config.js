import quick from './jest.config.js';
import { entriesOf } from './test/support/groups.js';

// These tests start processes of their own, which need the cores too.
export default { ...quick, testMatch: entriesOf('slow'), maxWorkers: '100%' };
